import TextInput from 'ink-text-input';
import { type ReactElement, useContext } from 'react';
import { clip, graphemes, visible, widthOf } from '../../model/text/display.js';
import { fold } from '../../model/text/fold.js';
import type { Editor } from '../editor.js';
import { gap, type Line, lineWidth, span, styled, toAnsi } from './line.js';
import { At, Covered, Lines } from './lines.js';

interface Props {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly editor: Editor;
  /** Shown faintly after the text. */
  readonly suggestion?: string;
}

/** The end of the text that fits, after an ellipsis if it was cut. */
function tailOf(text: string, width: number): string {
  const characters = [...graphemes(visible(text.slice(-width * 8)))];
  if (widthOf(characters.join('')) <= width && text.length <= width * 8) return characters.join('');
  let tail = '';
  while (widthOf(characters.at(-1) + tail) < width && characters.length > 0) tail = characters.pop() + tail;
  return `…${tail}`;
}

function ghostOf(text: string, suggestion: string): string {
  const continues = fold(suggestion.slice(0, text.length)) === fold(text) && suggestion.length > text.length;
  return continues ? suggestion.slice(text.length) : ` → ${suggestion}`;
}

/** The part of the text around the cursor. Some of what follows the cursor always shows. */
function fieldLine({ editor: { text, cursor }, width, suggestion }: Props): Line {
  const ahead = widthOf(clip(text.slice(cursor), Math.floor(width / 3)));
  const before = tailOf(text.slice(0, cursor), width - Math.max(1, ahead));
  const isGhost = cursor === text.length && suggestion !== undefined;
  const [under = ' ', ...rest] = graphemes(
    clip(isGhost ? ghostOf(text, suggestion) : text.slice(cursor), width - widthOf(before)),
  );
  const after = isGhost ? 'ghost' : 'plain';
  const line = [span(before), span(under, after, 'caret'), span(rest.join(''), after)];
  return styled([...line, gap(width - lineWidth(line))], 'field');
}

const ignore = (): void => undefined;

/**
 * The input that has the cursor. ink-text-input only draws it: on its own it drops fast keys and splits characters, so
 * the keys go through the decoder and `edit`.
 */
export function TextField(props: Props): ReactElement {
  const { x, y } = props;
  const line = fieldLine(props);
  if (useContext(Covered)) {
    return (
      <Lines
        x={x}
        y={y}
        lines={[line.map(({ text, styles }) => ({ text, styles: styles.filter((style) => style !== 'caret') }))]}
      />
    );
  }
  return (
    <At x={x} y={y}>
      <TextInput value={toAnsi(line)} focus={false} showCursor={false} onChange={ignore} />
    </At>
  );
}
