import stringWidth from 'string-width';

/** Text in which every character takes one column: Latin, Greek, Cyrillic, punctuation, arrows and box lines. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u21ff\u2400-\u25fc\u266d-\u266f]*$/;
const UNSAFE = /[\0-\x1f\x7f-\x9f\xad\u200b\u2028\u2029\u2060-\u2064\ufeff]|\p{Bidi_Control}|\p{Cs}/gu;
let segmenter: Intl.Segmenter | undefined;

function picture(control: string): string {
  if (control === '\n') return '↵';
  if (control === '\x7f') return '␡';
  return control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd';
}

/** Text that is safe to send to a terminal: each control character becomes a visible sign of the same length. */
export function visible(text: string): string {
  return text.replace(UNSAFE, picture);
}

export function isNarrow(text: string): boolean {
  return NARROW.test(text);
}

export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

/** What a reader takes for single characters: a letter with its accents, or a whole emoji. */
export function* graphemes(text: string): Generator<string> {
  if (NARROW.test(text)) {
    yield* text;
    return;
  }
  segmenter ??= new Intl.Segmenter();
  // In pieces, because the segmenter copies its whole input for every segment.
  for (let start = 0; start < text.length; ) {
    const piece = text.slice(start, start + 512);
    const segments = Array.from(segmenter.segment(piece), ({ segment }) => segment);
    if (start + piece.length < text.length && segments.length > 2) segments.length -= 2;
    for (const segment of segments) {
      start += segment.length;
      yield segment;
    }
  }
}

/** The longest start of the text that fits. */
export function headOf(text: string, width: number): string {
  if (NARROW.test(text)) return text.slice(0, Math.max(0, width));
  let head = '';
  let used = 0;
  for (const grapheme of graphemes(text)) {
    used += widthOf(grapheme);
    if (used > width) break;
    head += grapheme;
  }
  return head;
}

/** Visible text of at most this width, ending in an ellipsis where it was cut. */
export function clip(text: string, width: number): string {
  if (width <= 0) return '';
  const safe = visible(text.slice(0, width * 8 + 64));
  if (headOf(safe, width).length === text.length) return safe;
  return `${headOf(safe, width - 1)}…`;
}

/** Visible text of exactly this width. */
export function fit(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const clipped = clip(text, width);
  const padding = ' '.repeat(Math.max(0, width - widthOf(clipped)));
  return align === 'left' ? clipped + padding : padding + clipped;
}

/** Visible lines of at most this width, broken between words where possible. */
export function wrap(text: string, width: number, mostLines = Number.POSITIVE_INFINITY): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split('\n')) {
    let rest = visible(paragraph);
    do {
      const head = headOf(rest.slice(0, width * 8 + 64), width) || rest.slice(0, 1);
      const space = head.length < rest.length ? rest.lastIndexOf(' ', head.length) : -1;
      lines.push(space > 0 ? rest.slice(0, space) : head);
      rest = rest.slice(space > 0 ? space + 1 : head.length);
    } while (rest && lines.length <= mostLines);
  }
  if (lines.length <= mostLines) return lines;
  return [...lines.slice(0, mostLines - 1), `${headOf(lines[mostLines - 1] ?? '', width - 1)}…`];
}
