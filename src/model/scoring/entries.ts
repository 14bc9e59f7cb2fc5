import { wordsOf } from '../text/fold.js';

/** What stands between two separators of a scoring in prose. */
export interface Entry {
  readonly words: string[];
  /** What each outermost bracket holds, by the number of words before it. */
  readonly brackets: { readonly after: number; readonly text: string }[];
  /** The separator that ends it. */
  end: string;
}

const PIECE = /[([]|[)\]]|[,;:+&"*]| [-/]+ |\. (?=[a-z]{3})|[^()[\],;:+&"* .]+|[ .]/g;
const SEPARATOR = /^(?:[,;:+&"*]| [-/]+ |\. |and|und|et|with|mit|avec|con|plus|w\/)$/;
const NUMBER_WORDS =
  'one ein eine un une uno una|two zwei deux due|three drei trois tre|four vier quatre quattro|five funf cinq cinque|six sechs sei|seven sieben sept sette|eight acht huit otto|nine|ten|eleven|twelve';
let numbers: Map<string, string> | undefined;

function withDigits(word: string): string {
  numbers ??= new Map(
    NUMBER_WORDS.split('|').flatMap((words, index) =>
      words.split(' ').map((each) => [each, String(index + 1)] as const),
    ),
  );
  // "Ten." is a tenor.
  return word === 'ten' ? word : (numbers.get(word) ?? word);
}

/** Keeps a slash, an equals sign and an ordinal as words. So does a range of numbers. */
function wordsIn(piece: string): string[] {
  if (/^\d+-\d+$/.test(piece)) return [piece];
  return piece
    .split(/([/=]|\d+(?:st|nd|rd|th)\b)/)
    .flatMap((part, index) => (index % 2 ? [part] : wordsOf(part).map(withDigits)));
}

/** Splits folded text. A bracket that is still open takes the rest. */
export function entriesOf(text: string): Entry[] {
  let entry: Entry = { words: [], brackets: [], end: '' };
  const entries = [entry];
  let depth = 0;
  let inside = '';
  const closeBracket = (): void => {
    entry.brackets.push({ after: entry.words.length, text: inside });
    inside = '';
  };
  for (const piece of text.match(PIECE) ?? []) {
    if (piece === '(' || piece === '[') inside += depth++ ? piece : '';
    else if (depth && (piece === ')' || piece === ']')) {
      if (--depth) inside += piece;
      else closeBracket();
    } else if (depth) inside += piece;
    else if (piece === '. ' && (entry.words.at(-1)?.length ?? 0) < 6) continue;
    else if (SEPARATOR.test(piece)) {
      entry.end = piece.trim();
      entry = { words: [], brackets: [], end: '' };
      entries.push(entry);
    } else entry.words.push(...wordsIn(piece));
  }
  if (depth) closeBracket();
  return entries;
}
