import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import { SMALLEST } from '../drawing/layout.js';
import type { Key } from '../input/key.js';
import { inputBytesFor } from './input-bytes.js';
import type { InkRenderer } from './off-screen.js';
import { renderOffScreen } from './off-screen.js';

/** A line of text that is never shown. ink-text-input takes the typing. */
export class HiddenInput {
  private value = '';
  private submitted?: string;
  private readonly renderer: InkRenderer;

  constructor(onCrash: (error: unknown) => void) {
    this.renderer = renderOffScreen(this.input(), () => SMALLEST, onCrash);
  }

  get isEmpty(): boolean {
    return this.value === '';
  }

  /** Returns the text once Enter has ended it. */
  press(key: Key): string | undefined {
    for (const character of inputBytesFor(key, this.value)) {
      if (this.submitted !== undefined) break;
      this.renderer.stdin.write(character);
      this.renderer.rerender(this.input());
    }
    return this.submitted;
  }

  close(): void {
    this.renderer.unmount();
  }

  private input(): ReactElement {
    const onChange = (value: string): void => {
      this.value = value;
    };
    const onSubmit = (value: string): void => {
      this.submitted = value;
    };
    return <TextInput value={this.value} mask="*" showCursor={false} onChange={onChange} onSubmit={onSubmit} />;
  }
}
