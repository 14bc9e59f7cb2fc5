import { untouchedBy } from '../circulation/items/works.js';
import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import { presentBuiltIn, withStartedTables } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { withChanges } from '../store/change-set.js';
import { LaterChanges } from '../store/later-changes.js';
import type { RowFault, Rule } from '../store/rule.js';
import type { Overview, Store } from '../store/store.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { sameRow, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, RECORDS } from '../tables/table.js';
import { quoted } from '../text/wording.js';
import { piecesOf } from './programme.js';
import { allConcerts, CONCERTS, concertOf, entriesWhere, isInterval, PROGRAMMES } from './tables.js';
import { fieldOfKind, keyOfEntry, Works } from './works.js';

/** A concert's entries go with it, and follow its id. No entry is left without its concert. */
async function followingConcerts(
  store: Store,
  changeSet: ChangeSet,
  concerts: Table,
  programmes: Table,
): Promise<Change[]> {
  const { changes, reverses } = changeSet;
  const ofConcerts = changes.filter(({ table }) => table === concerts.name);
  const ofEntries = changes.filter(({ table }) => table === programmes.name);
  if (ofConcerts.length + ofEntries.length === 0) return [];
  const stored = (await allConcerts(store)).map(({ id }) => Number(id));
  const moves = new Map(
    ofConcerts.flatMap(({ before, after }) =>
      before && Number(before.id) !== Number(after?.id) ? [[Number(before.id), after] as const] : [],
    ),
  );
  const ids = new Set([...stored.filter((id) => !moves.has(id)), ...ofConcerts.map(({ after }) => Number(after?.id))]);
  const stray = ofEntries.find(
    ({ before, after }) => after && concertOf(before) !== concertOf(after) && !ids.has(concertOf(after)),
  );
  if (stray)
    throw new Refusal(
      `There is no concert ${stray.after?.concert} for ${quoted(valueIn(stray.after, 'title'))}. Add the concert first.`,
    );
  const left =
    moves.size > 0
      ? untouchedBy(await entriesWhere(store, ['concert'], (entry) => moves.has(concertOf(entry))), ofEntries)
      : [];
  if (reverses !== undefined) await requireSameConcerts(store, reverses, changes, left, concerts, programmes);
  return left.flatMap((before): Change[] => {
    const concert = moves.get(concertOf(before));
    if (concert) return [{ table: programmes.name, before, after: { ...before, concert: valueIn(concert, 'id') } }];
    // A row that is replaced by another with its id keeps its programme.
    return ids.has(concertOf(before)) ? [] : [{ table: programmes.name, before }];
  });
}

/** An undo neither drops what was programmed later, nor puts an entry in another concert that has taken its id. */
async function requireSameConcerts(
  store: Store,
  undone: number,
  changes: readonly Change[],
  left: readonly Row[],
  concerts: Table,
  programmes: Table,
): Promise<void> {
  const later = await LaterChanges.since(store, undone);
  const [filled, restored] = [
    left,
    changes.flatMap(({ table, before, after }) => (table === programmes.name && after && !before ? [after] : [])),
  ].map((entries) => new Set(entries.map(concertOf)));
  const obstacle = await later.findChanging(({ table, before, after }) =>
    table === programmes.name
      ? !!after && !!filled?.has(concertOf(after))
      : table === concerts.name && !!before && before.id !== after?.id && !!restored?.has(Number(before.id)),
  );
  if (obstacle) throw later.inTheWay(obstacle);
}

function followed(works: Works, entry: Row, record: Row): Row {
  const names = works.namesOf(record);
  if (entry.kind) return { ...entry, ...names };
  return {
    ...entry,
    [COMPOSER]: valueIn(names, COMPOSER),
    title: valueIn(names, 'title'),
    arranger: entry.arranger ? valueIn(names, 'arranger') : '',
  };
}

function durationOf({ catalog }: Works, record: Row | undefined): string {
  return valueIn(record, fieldOfKind(catalog, 'duration')?.name ?? '');
}

/** It keeps what a programme or a report would have taken from its record. */
function asText(works: Works, entry: Row, record: Row): Row {
  return {
    ...entry,
    publisher: valueIn(entry, 'publisher') || valueIn(record, 'publisher'),
    duration: valueIn(entry, 'duration') || durationOf(works, record),
    kind: entry.kind ? 'deleted' : '',
  };
}

/** Entries follow their record's names, pass to another record of the work when theirs goes, and else stay as text. */
async function followingWorks(store: Store, { changes, mergedInto }: ChangeSet, programmes: Table): Promise<Change[]> {
  const works = new Works((await store.overview()).catalog);
  const altered = groupBy(
    changes.filter(
      ({ table, before, after }) =>
        table === RECORDS && before && !(after && sameRow(works.namesOf(before), works.namesOf(after))),
    ),
    ({ before = {} }) => works.keyOf(before),
  );
  if (altered.size === 0) return [];
  const concerned = await entriesWhere(store, [COMPOSER, 'title'], (entry) => altered.has(keyOfEntry(entry)));
  const entries = untouchedBy(
    concerned,
    changes.filter(({ table }) => table === programmes.name),
  ).filter((entry) => !isInterval(entry));
  const records = await works.recordsFor(store, entries);
  return entries.flatMap((before): Change[] => {
    const ofWork = records.get(keyOfEntry(before)) ?? [];
    const changesOfWork = altered.get(keyOfEntry(before)) ?? [];
    const own = works.likeliest(before, ofWork);
    if (own.length === 0 || untouchedBy(own, changesOfWork).length > 0) return [];
    const successors = changesOfWork
      .filter((change) => untouchedBy(own, [change]).length < own.length)
      .flatMap(({ before: record = {}, after = mergedInto?.get(record) }) => (after ? [after] : []));
    const stillSo = (record: Row): boolean => works.keyOf(record) === keyOfEntry(before);
    const others = [
      ...untouchedBy(ofWork, changesOfWork),
      ...changesOfWork.flatMap(({ after }) => (after && stillSo(after) ? [after] : [])),
    ];
    const successor = successors.find(stillSo) ?? successors[0] ?? works.likeliest(before, others)[0];
    const text = asText(works, before, own[0] as Row);
    const isUntimed = successors.length === 0 && !durationOf(works, successor);
    const after = successor
      ? followed(works, isUntimed ? { ...before, duration: valueIn(text, 'duration') } : before, successor)
      : text;
    return sameRow(before, after) ? [] : [{ table: programmes.name, before, after }];
  });
}

function tablesIn(tables: Pick<Overview, 'tables'>): [Table, Table] | undefined {
  const [concerts, programmes] = [CONCERTS, PROGRAMMES].map((table) => presentBuiltIn(tables, table));
  return concerts && programmes && [concerts, programmes];
}

/** Every entry has its concert, and names its work as the catalog does. */
export const CONCERT_RULE: Rule = {
  async enforce(store, planned) {
    const [concerts, programmes] = tablesIn(withStartedTables(await store.overview(), planned)) ?? [];
    if (!concerts || !programmes) return planned;
    const changeSet = withChanges(planned, await followingConcerts(store, planned, concerts, programmes));
    return withChanges(changeSet, await followingWorks(store, changeSet, programmes));
  },

  async faults(store) {
    const overview = await store.overview();
    const tables = tablesIn(overview);
    if (!tables?.every(({ name }) => isReadable(overview, name))) return [];
    const ids = new Set((await allConcerts(store)).map(({ id }) => Number(id)));
    const entries = await entriesWhere(store, []);
    const lost = (
      await piecesOf(
        store,
        entries.filter(({ kind }) => kind === 'record'),
      )
    ).filter(({ record }) => !record);
    const fault = (row: Row, problem: string): RowFault => ({
      table: tables[1].name,
      row,
      problem: `${quoted(valueIn(row, 'title'))}, in concert ${row.concert}, ${problem}`,
    });
    return [
      ...entries.flatMap((entry) =>
        ids.has(concertOf(entry)) ? [] : fault(entry, 'has no concert. Add one with that id, or delete the entry'),
      ),
      ...lost.map(({ entry }) =>
        fault(entry, 'is no longer in the catalog under that name. Give the entry its new name, or the kind deleted'),
      ),
    ];
  },
};
