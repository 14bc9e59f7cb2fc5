import { combine } from '../query/query.js';
import { valueTerm } from '../query/text-terms.js';
import { LaterChanges, withPresentNames } from '../store/later-changes.js';
import { hasLikeTitle } from '../store/pair-rows.js';
import { allRows, type Selection, type Store } from '../store/store.js';
import { changedFields, type Row, rowIdentity, sameRow, valueIn } from '../tables/row.js';
import { COMPOSER, RECORDS, type Table, titleField } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';

/** A row as it was when someone began to edit it. */
export interface Snapshot {
  readonly row: Row;
  /** The id of the latest change at that moment. */
  readonly lastChange: number;
  /** The whole table at that moment, to recognize a change made in an outside editor. */
  readonly earlier?: Selection;
}

/** What became of a row: its present values, unless it was deleted, and who changed it, if the history knows. */
export interface Fate {
  readonly row?: Row;
  readonly by?: string;
}

export async function takeSnapshot(store: Store, table: Table, row: Row): Promise<Snapshot> {
  const earlier = store.select({ table: table.name });
  return { row, lastChange: (await store.overview()).lastChange, earlier };
}

async function followHistory(store: Store, table: Table, snapshot: Snapshot): Promise<Fate> {
  const later = await LaterChanges.since(store, snapshot.lastChange);
  let lastSeen = withPresentNames(snapshot.row, later.presentNames(table.name));
  let fate: Fate = { row: lastSeen };
  for (const entry of later.all) {
    const changes = (await later.changesOf(entry)).filter((change) => change.table === table.name);
    const change = changes.find(({ before, after }) =>
      fate.row ? sameRow(before, fate.row) : !before && sameRow(after, lastSeen),
    );
    if (change) fate = { row: change.after, by: entry.user };
    lastSeen = fate.row ?? lastSeen;
  }
  return fate;
}

/** Whether an outside editor is likelier to have corrected `old` into `row` than to have replaced it. */
function isCorrection(table: Table, old: Row, row: Row): boolean {
  const shared = table.fields.filter(({ name }) => valueIn(old, name) && valueIn(old, name) === valueIn(row, name));
  const codes = table.fields.filter(({ name, unique }) => unique && valueIn(old, name) && valueIn(row, name));
  if (codes.some(({ name }) => uniqueKey(valueIn(old, name)) === uniqueKey(valueIn(row, name)))) return true;
  const changed = changedFields(old, row).length;
  return hasLikeTitle(table, old, row) ? changed <= Math.max(2, shared.length) : changed === 1 && shared.length >= 3;
}

async function findCorrection(store: Store, table: Table, old: Row, earlier?: Selection): Promise<Row | undefined> {
  const clues = table.fields.filter(
    (field) =>
      valueIn(old, field.name).trim() &&
      (field.unique || field === titleField(table) || (table.name === RECORDS && field.name === COMPOSER)),
  );
  const query = combine(
    'or',
    clues.map((field) => valueTerm(valueIn(old, field.name).slice(0, 500), [field])),
  );
  const candidates = (await allRows(store.select({ table: table.name, query })))
    .filter((row) => isCorrection(table, old, row))
    .sort((a, b) => changedFields(old, a).length - changedFields(old, b).length);
  const seen = new Set<string>();
  for (const row of candidates) {
    if (seen.has(rowIdentity(row))) continue;
    seen.add(rowIdentity(row));
    // A row that was there before is a neighbour, however alike. Without that knowledge only a barcode and a
    // like title can tell, since the other works on an item have its barcode too.
    const isSuccessor = earlier
      ? (await earlier.indexOf(row)) < 0
      : hasLikeTitle(table, old, row) &&
        clues.some(({ name, unique }) => unique && valueIn(row, name) === valueIn(old, name));
    if (isSuccessor) return row;
  }
  return undefined;
}

/** Records have no id, so a changed one is traced through the history, and failing that by its likeness. */
export async function fateOf(store: Store, table: Table, snapshot: Snapshot): Promise<Fate> {
  const fate = await followHistory(store, table, snapshot);
  if (!fate.row || (await store.select({ table: table.name }).indexOf(fate.row)) >= 0) return fate;
  return { row: await findCorrection(store, table, fate.row, snapshot.earlier) };
}

export interface Merge {
  /** Both people's changes; in a field that both changed, mine. */
  readonly row: Row;
  /** The fields that both changed, differently. */
  readonly clashes: readonly string[];
}

export function mergeEdits(base: Row, mine: Row, theirs: Row): Merge {
  const changedByMe = changedFields(base, mine);
  const changedByThem = changedFields(base, theirs);
  const different = changedFields(mine, theirs);
  return {
    row: { ...theirs, ...Object.fromEntries(changedByMe.map((name) => [name, valueIn(mine, name)])) },
    clashes: changedByMe.filter((name) => changedByThem.includes(name) && different.includes(name)),
  };
}
