import { clip, graphemes, visible, widthOf } from '../../model/text/display.js';
import { fold } from '../../model/text/fold.js';
import type { Editor } from '../input/editor.js';
import { gap, type Line, lineWidth, span, styled } from './line.js';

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
export function fieldLine({ text, cursor, isSelected }: Editor, width: number, suggestion?: string): Line {
  const ahead = widthOf(clip(text.slice(cursor), Math.floor(width / 3)));
  const before = tailOf(text.slice(0, cursor), width - Math.max(1, ahead));
  const isGhost = cursor === text.length && suggestion !== undefined;
  const [under = ' ', ...rest] = graphemes(
    clip(isGhost ? ghostOf(text, suggestion) : text.slice(cursor), width - widthOf(before)),
  );
  const after = isGhost ? 'ghost' : 'plain';
  const line = [
    span(before, isSelected ? 'selected' : 'plain'),
    span(under, after, 'caret'),
    span(rest.join(''), after),
  ];
  return styled([...line, gap(width - lineWidth(line))], 'field');
}

export function withoutCaret(line: Line): Line {
  return line.map(({ text, styles }) => ({ text, styles: styles.filter((style) => style !== 'caret') }));
}
