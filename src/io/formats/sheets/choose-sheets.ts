import type { ReadOptions } from '../../../model/import/source/source.js';
import { Refusal } from '../../../model/refusal.js';
import { spellingKey } from '../../../model/text/fold.js';
import { quoted } from '../../../model/text/wording.js';

const MOST_NAMED = 40;

interface Named {
  readonly name: string;
  readonly isHidden?: boolean;
}

/** For a message: the first names, and an ellipsis if there are more. */
export function listOfNames(names: readonly string[]): string {
  return names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
}

function sheetCalled<T extends Named>(fileName: string, sheets: readonly T[], asked: string): T {
  const found =
    sheets.find(({ name }) => name === asked) ??
    sheets.find(({ name }) => spellingKey(name) === spellingKey(asked)) ??
    (/^\d+$/.test(asked) ? sheets[Number(asked) - 1] : undefined);
  if (found) return found;
  const names = listOfNames(sheets.map(({ name }) => name));
  throw new Refusal(`${fileName} has no sheet ${quoted(asked)}. Use one of: ${names}.`);
}

/** The sheets that were asked for, in the file's order. Undefined if the choice is left to the reader. */
export function askedSheets<T extends Named>(
  fileName: string,
  sheets: readonly T[],
  asked: ReadOptions['sheets'],
): T[] | undefined {
  if (asked === 'all') return sheets.filter(({ isHidden }) => !isHidden);
  if (!asked?.length) return undefined;
  const named = new Set(asked.map((name) => sheetCalled(fileName, sheets, name)));
  return sheets.filter((sheet) => named.has(sheet));
}
