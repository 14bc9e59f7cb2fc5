import { isPlaceholder, peopleIn, readCredit } from '../../composers/credit.js';
import { areLifeDates, LIFE_DATES, splitLifeDates } from '../../composers/life-dates.js';
import { type Row, shownRow, valueIn } from '../../tables/row.js';
import { COMPOSER } from '../../tables/table.js';
import { wordsOf } from '../../text/fold.js';
import { isDitto } from '../rows/fill-down.js';

/** The field that says which sheet a row came from. One import of a workbook has it, and another not. */
export const SHEET = 'sheet';
/** The words that filing a credit drops. */
const JOINING = new Set(['and', 'und', 'et', 'och', 'og', 'al', 'others', 'u', 'a', 'm', 'fl']);

function wordsOfPart(part: string): string[] {
  const text = part.trim();
  if (isPlaceholder(text) || isDitto(text)) return [];
  if (areLifeDates(text)) return [wordsOf(text).join(' ')];
  const { composers, dates, arranger } = readCredit(text);
  const names = `${peopleIn(composers).join(' ')} ${splitLifeDates(arranger).name}`;
  const numbers = [...dates.split(';'), splitLifeDates(arranger).dates].flatMap(
    (life) => wordsOf(life).join(' ') || [],
  );
  const words = wordsOf(names.replaceAll('#', ' sharp '));
  // "Suite No. 1" in 2 copies is not "Suite No. 2" in 1, so numbers keep their company.
  if (/\d/.test(names)) return [words.join(' ').replace(/^(\d+) 0+$/, '$1'), ...numbers];
  return words.length > 0 || numbers.length > 0 ? [...words.filter((word) => !JOINING.has(word)), ...numbers] : [text];
}

/** What a cell says, in a form that is the same whichever field it goes to, and however a name in it is filed. */
export function wordsOfCell(cell: string): string[] {
  return cell ? cell.split(';').flatMap(wordsOfPart) : [];
}

/** A name in two cells counts once, since an artist may also have been made the composer. */
export function wordsOfCells(cells: readonly (readonly string[])[]): string[] {
  const isNumbered = (word: string): boolean => /\d/.test(word);
  const names = cells.map((words) => keyOfWords(words.filter((word) => !isNumbered(word))));
  return cells.flatMap((words, index) =>
    names.indexOf(names[index] ?? '') === index ? words : words.filter(isNumbered),
  );
}

export function wordsOfRecord(row: Row): string[] {
  const repeatsDates = valueIn(row, COMPOSER).includes(valueIn(row, LIFE_DATES.name));
  const said = Object.entries(shownRow(row)).filter(
    ([name]) => name !== SHEET && !(name === LIFE_DATES.name && repeatsDates),
  );
  return wordsOfCells(said.map(([, value]) => wordsOfCell(value)));
}

export function keyOfWords(words: readonly string[]): string {
  return words.toSorted().join('\n');
}
