import { groupBy } from '../multimap.js';
import { changedFields, type Row, rowIdentity, sameRow, titleOf, valueIn } from '../tables/row.js';
import { COMPOSER, RECORDS, type Table, titleField } from '../tables/table.js';
import { spellingKey, wordsOf } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import type { Change } from './change-set.js';

/** What two versions of one row are likely to share, surest first. An empty clue matches nothing. */
function cluesFor(table: Table, isStrict: boolean): ((row: Row) => string)[] {
  const keyFields = table.fields.filter((field) => field.key);
  const unique = table.fields.flatMap(({ name, unique }) => (unique || name === 'barcode' ? name : []));
  const allBut = (row: Row, name: string): string => rowIdentity({ ...row, [name]: '' });
  const title = titleField(table).name;
  const uniqueWith = (other: string): ((row: Row) => string)[] =>
    unique.map((name) => (row) => valueIn(row, name) && `${valueIn(row, name)}\n${valueIn(row, other)}`);
  return [
    (row) => keyFields.map(({ name }) => valueIn(row, name)).join('\n'),
    (row) => allBut(row, COMPOSER),
    // The works on one item share their barcode.
    ...uniqueWith(title),
    ...unique.map((name) => (row: Row) => allBut(row, name)),
    ...uniqueWith(isStrict ? COMPOSER : ''),
    ...(isStrict ? [(row: Row) => rowIdentity({ ...row, [title]: spellingKey(titleOf(table, row)) })] : []),
    (row) => allBut({ ...row, [COMPOSER]: '' }, title) && allBut(row, title),
    (row) => `${valueIn(row, COMPOSER)}\n${titleOf(table, row)}`,
  ];
}

/** More of its values were replaced than were kept. A barcode counts double, and with the title it settles the matter. */
function isAnotherWork(table: Table, before: Row, after: Row): boolean {
  const shared = Object.keys(before).filter((name) => before[name] && after[name]);
  const kept = shared.filter((name) => before[name] === after[name]);
  const hasBarcode = kept.includes('barcode');
  const replaced = shared.length - kept.length;
  return (
    replaced >= Math.max(2, kept.length + Number(hasBarcode)) && !(hasBarcode && kept.includes(titleField(table).name))
  );
}

/** Symphony 2 is no correction of Symphony 1, nor Mass in G of Mass in C. */
function keepsNumberAndKey(table: Table, before: Row, after: Row): boolean {
  const words = wordsOf(titleOf(table, after));
  return wordsOf(titleOf(table, before)).every((word) => words.includes(word) || /^\D{4}/.test(word));
}

/**
 * Lines have no ids, so a row that went and one that came count as a modification where they look like one record.
 * `isStrict` is for links, which must not follow a guess: it pairs only where no other row fits as well.
 */
export function pairedChanges(
  table: Table,
  removed: readonly Row[],
  added: readonly Row[],
  isStrict = false,
): Change[] {
  const successors = new Map<Row, Row>();
  const unpaired = new Set(added);
  const pair = (clueOf: (row: Row) => string, fits: (before: Row, after: Row) => boolean): void => {
    if (unpaired.size === 0 || successors.size === removed.length) return;
    const candidates = groupBy([...unpaired].reverse(), clueOf);
    candidates.delete('');
    const areAlike = (rows: readonly Row[]): boolean => rows.every((row) => sameRow(row, rows[0]));
    for (const [clue, rows] of groupBy(
      removed.filter((row) => !successors.has(row)),
      clueOf,
    )) {
      const others = candidates.get(clue) ?? [];
      for (const row of isStrict && !(areAlike(rows) && areAlike(others)) ? [] : rows) {
        const successor = others.pop();
        if (!successor || !fits(row, successor)) break;
        successors.set(row, successor);
        unpaired.delete(successor);
      }
    }
  };
  const fits = (before: Row, after: Row): boolean =>
    !isStrict || table.name !== RECORDS || !isAnotherWork(table, before, after);
  for (const clueOf of cluesFor(table, isStrict)) pair(clueOf, fits);
  // A record may have nothing but its title.
  if (isStrict)
    pair(
      (row) => valueIn(row, COMPOSER),
      (before, after) =>
        changedFields(before, after).length === 1 &&
        hasLikeTitle(table, before, after) &&
        keepsNumberAndKey(table, before, after),
    );
  return [
    ...removed.map((before) => ({ table: table.name, before, after: successors.get(before) })),
    ...Array.from(unpaired, (after) => ({ table: table.name, after })),
  ];
}

export function hasLikeTitle(table: Table, old: Row, row: Row): boolean {
  const was = spellingKey(titleOf(table, old));
  const is = spellingKey(titleOf(table, row));
  return Number.isFinite(misspelling(was, is)) || is.startsWith(was) || was.startsWith(is);
}
