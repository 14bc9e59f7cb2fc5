import { LINK_RULE } from '../../model/changes/link-rule.js';
import { Refusal } from '../../model/refusal.js';
import type { Table } from '../../model/tables/table.js';
import { RECORDS } from '../../model/tables/table.js';
import { applyToText } from '../store/apply-to-text.js';
import { catalogOf } from '../store/contents.js';
import { MemoryStore } from '../store/memory-store.js';
import type { Folder } from './disk/folder.js';
import type { LibraryState } from './library-state.js';
import { readTable } from './library-state.js';
import type { StateUpdate } from './write-state.js';

/** Adds, to the record of what another program did to the catalog, what that means for loans, parts and programmes. */
export async function withFollowers(folder: Folder, state: LibraryState, update: StateUpdate): Promise<StateUpdate> {
  const { changeSet: found, former = catalogOf(state) } = update;
  if (found?.changes[0]?.table !== RECORDS) return update;
  const before = new MemoryStore(folder.catalogName, { ...state, texts: new Map(state.texts).set(RECORDS, former) });
  try {
    const changeSet = await LINK_RULE.enforce(before, found, () => undefined);
    if (changeSet === found) return update;
    const followers = { ...changeSet, changes: changeSet.changes.slice(found.changes.length) };
    const sources = { history: () => [], newTable: (table: Table) => readTable(folder, table) };
    const { texts, schema, placements = [] } = await applyToText({ ...state, texts: update.texts }, followers, sources);
    return { ...update, changeSet, texts, schema, placements: new Map([...(update.placements ?? []), ...placements]) };
  } catch (error) {
    // A table that cannot be read must not keep the edit from being recorded. `check` lists the rows left behind.
    if (error instanceof Refusal) return update;
    throw error;
  }
}
