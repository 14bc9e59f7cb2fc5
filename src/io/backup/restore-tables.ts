import { basename } from 'node:path';
import { startTable } from '../../model/changes/field-edits.js';
import { save } from '../../model/changes/save.js';
import { groupBy } from '../../model/multimap.js';
import { Refusal } from '../../model/refusal.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import { together } from '../../model/store/change-set.js';
import { pairedChanges } from '../../model/store/pair-rows.js';
import type { Store } from '../../model/store/store.js';
import { allRows } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import { blankRow, HIDDEN_VALUES, rowIdentity } from '../../model/tables/row.js';
import type { TableText } from '../text/table-text.js';
import { readBackup } from './read-backup.js';

/** Makes a table's rows those of the backup, and starts the table if it is not there. */
async function puttingBack(store: Store, text: TableText): Promise<ChangeSet | undefined> {
  const { name } = text.columns.table;
  const present = (await store.overview()).tables.find((table) => table.name === name);
  const table = present ?? text.columns.table;
  const blank = blankRow(table);
  const wanted = Array.from({ length: text.count }, (_, record): Row => {
    const filled = Object.entries(text.row(record)).filter(([, value]) => value);
    const [stray] = filled.find(([field]) => !Object.hasOwn(blank, field) && !HIDDEN_VALUES.includes(field)) ?? [];
    if (stray) throw new Refusal(`The backup's ${name} has a field ${stray}, and the library's has not. Add it first.`);
    return { ...blank, ...Object.fromEntries(filled) };
  });
  const surplus = groupBy(present ? await allRows(store.select({ table: name })) : [], rowIdentity);
  const lacking = wanted.filter((row) => !surplus.get(rowIdentity(row))?.pop());
  const changes = pairedChanges(table, [...surplus.values()].flat(), lacking);
  const reshapes = present ? undefined : (await startTable(store, table)).reshapes;
  return changes.length > 0 || reshapes ? { action: 'restore', summary: '', changes, reshapes } : undefined;
}

/** Puts back some tables of a backup, as one change under the usual rules. Returns what was not recognized. */
export async function restoreTables(store: Store, path: string, tables: readonly string[]): Promise<string[]> {
  const { contents, unknown } = await readBackup(path, tables);
  await save(store, async () => {
    const chosen = [...contents.texts].filter(([name]) => tables.includes(name));
    const all = together(await Promise.all(chosen.map(([, text]) => puttingBack(store, text))));
    return all && { ...all, summary: `Restored ${tables.join(', ')} from ${basename(path)}` };
  });
  return unknown;
}
