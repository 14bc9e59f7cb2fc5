import { wrap } from '../../model/text/display.js';

/** A message's lines. Where there are too many, its middle goes, since the cause comes first and the advice last. */
export function wrapAdvice(text: string, width: number, mostLines: number): string[] {
  const lines = wrap(text, width);
  if (lines.length <= mostLines) return lines;
  const lastSentence = wrap(text.split(/(?<=[.?!]["”)]?) (?=\p{Lu})/u).at(-1) ?? '', width);
  const ending = lastSentence.length < mostLines ? lastSentence : lines.slice(-Math.ceil(mostLines / 2));
  return [...(ending.length < mostLines ? wrap(text, width, mostLines - ending.length) : []), ...ending];
}
