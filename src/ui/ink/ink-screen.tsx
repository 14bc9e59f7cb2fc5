import { Box } from 'ink';
import { visible, widthOf } from '../../model/text/display.js';
import type { ChoiceKey, Frame } from '../drawing/frame.js';
import type { Size } from '../drawing/layout.js';
import { lineWidth } from '../drawing/line.js';
import type { Key } from '../input/key.js';
import { ChoiceBox } from './choice-box.js';
import { inputBytesFor } from './input-bytes.js';
import { Lines } from './lines.js';
import type { InkRenderer } from './off-screen.js';
import { renderOffScreen } from './off-screen.js';

const BYTES: Readonly<Record<ChoiceKey, string>> = { up: '\x1b[A', down: '\x1b[B', enter: '\r' };

/** Lays out frames with Ink, and hands keys to the list of the popup in them. */
export class InkScreen {
  private picked?: number;
  private typed = '';

  constructor(private readonly renderer: InkRenderer) {}

  draw({ size, lines, choice, foot }: Frame, isTyping = false): string {
    this.renderer.rerender(
      <Box width={size.columns} height={size.rows}>
        <Lines y={0} lines={lines} cover={choice} />
        {choice && <ChoiceBox choice={choice} onPick={this.notePick} isTyping={isTyping} onType={this.noteTyped} />}
        <Lines y={size.rows - foot.length} lines={foot} />
      </Box>,
    );
    return this.renderer.lastFrame() ?? '';
  }

  /** Drawing first commits the key before, without which ink-select-input would act on its old highlight in a burst. */
  press(frame: Frame, key: ChoiceKey): number {
    this.draw(frame);
    this.picked = undefined;
    this.renderer.stdin.write(BYTES[key]);
    if (this.picked === undefined) throw new Error(`The list did not take the key ${key}`);
    return this.picked;
  }

  /** Returns the input's text after the key. It takes no more than fits its box. */
  type(frame: Frame, key: Key): string {
    const { choice } = frame;
    if (choice?.input === undefined) throw new Error('The popup has no input');
    const room = choice.width - lineWidth(choice.text[0] ?? []) - 5;
    this.typed = choice.input;
    for (const character of inputBytesFor(
      { ...key, text: key.text && visible(key.text.replace(/\s/g, ' ')) },
      this.typed,
    )) {
      if (key.text && widthOf(this.typed) >= room) break;
      this.draw({ ...frame, choice: { ...choice, input: this.typed } }, true);
      this.renderer.stdin.write(character);
    }
    return this.typed;
  }

  private readonly noteTyped = (text: string): void => {
    this.typed = text;
  };

  private readonly notePick = (position: number): void => {
    this.picked = position;
  };
}

export function inkScreen(size: () => Size, onCrash: (error: unknown) => void): InkScreen {
  return new InkScreen(renderOffScreen(<Box />, size, onCrash));
}
