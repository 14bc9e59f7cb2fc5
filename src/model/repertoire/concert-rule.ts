import { Refusal } from '../refusal.js';
import { presentBuiltIn, withStartedTables } from '../store/built-in-tables.js';
import { untouchedBy } from '../store/row-edits.js';
import type { RowFault, Rule } from '../store/rule.js';
import type { Overview } from '../store/store.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { quoted } from '../text/wording.js';
import { piecesOf } from './programme.js';
import { allConcerts, CONCERTS, concertOf, entriesWhere, PROGRAMMES } from './tables.js';

function tablesIn(tables: Pick<Overview, 'tables'>): [Table, Table] | undefined {
  const [concerts, programmes] = [CONCERTS, PROGRAMMES].map((table) => presentBuiltIn(tables, table));
  return concerts && programmes && [concerts, programmes];
}

/** Every entry has its concert, and names its work as the catalog does. */
export const CONCERT_RULE: Rule = {
  async enforce(store, changeSet) {
    const [concerts, programmes] = tablesIn(withStartedTables(await store.overview(), changeSet)) ?? [];
    const placed = changeSet.changes.flatMap(({ table, before, after }) =>
      table === programmes?.name && after && concertOf(before) !== concertOf(after) ? [after] : [],
    );
    if (placed.length === 0) return changeSet;
    const changes = changeSet.changes.filter(({ table }) => table === concerts?.name);
    const left = [...untouchedBy(await allConcerts(store), changes), ...changes.map(({ after }) => after)];
    const ids = new Set(left.map((concert) => Number(concert?.id)));
    const stray = placed.find((entry) => !ids.has(concertOf(entry)));
    if (stray)
      throw new Refusal(
        `There is no concert ${stray.concert} for ${quoted(valueIn(stray, 'title'))}. Add the concert first.`,
      );
    return changeSet;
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
