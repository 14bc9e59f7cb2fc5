import { readFile } from 'node:fs/promises';
import { Refusal } from '../../../model/refusal.js';
import { catalogTable, declareField, RECORDS, undeclaredCatalog } from '../../../model/tables/table.js';
import { applyToText } from '../../store/apply-to-text.js';
import { textOf } from '../../store/contents.js';
import type { LoggedEntry } from '../../store/logged-entry.js';
import { ifThere } from '../../system/system-error.js';
import { Columns } from '../../text/cells.js';
import { parseText } from '../../text/parse-text.js';
import { widestRecord } from '../../text/split-sections.js';
import { emptyTable } from '../../text/table-heading.js';
import { TableText } from '../../text/table-text.js';
import type { Folder } from '../disk/folder.js';
import { fingerprintOf } from '../tracking/fingerprint.js';
import { checkpointFile, type SeenTable } from '../tracking/last-seen.js';
import { readHistory } from './history-log.js';

/** A kept copy of a table's file, under the columns that it had. */
export async function textOfCopy(
  file: Buffer,
  table: string,
  names: readonly string[] | undefined,
): Promise<TableText> {
  const { sections, envelope } = await parseText(file, table);
  const fields = names?.map((name) => declareField(name));
  const declared = fields && (table === RECORDS ? catalogTable(fields) : { name: table, fields });
  return new TableText(
    sections,
    envelope,
    new Columns(declared ?? undeclaredCatalog(widestRecord(sections)), !!declared),
  );
}

/** Undefined unless the copy has exactly these bytes. */
export async function readCopy(folder: Folder, name: string, fingerprint: string): Promise<Buffer | undefined> {
  const file = await ifThere(readFile(folder.pathOf(name)));
  return file && (await fingerprintOf([file])) === fingerprint ? file : undefined;
}

/**
 * The table as the last save left it: its checkpoint, and then the history. `rewritten` where an older release has
 * since changed its fields or repaired it, which cannot be told from an outside change. `unknown` after damage.
 */
export async function formerText(
  folder: Folder,
  table: string,
  seen: SeenTable,
  seenChange: number,
): Promise<TableText | 'rewritten' | 'unknown'> {
  const entries: LoggedEntry[] = [];
  for await (const entry of readHistory(folder)) {
    if (entry.id <= seen.checkpoint.change) break;
    const rewrites = entry.action === 'repair' || entry.reshapes?.some((reshape) => reshape.table === table);
    if (entry.id > seenChange && rewrites) return 'rewritten';
    entries.unshift(entry);
  }
  const file = await readCopy(folder, checkpointFile(table), seen.checkpoint.fingerprint);
  if (!file) return 'unknown';
  let text = await textOfCopy(file, table, seen.fields);
  const sources = { history: () => readHistory(folder), newTable: emptyTable };
  for (const { action, summary, respells, reverses, changes: read } of entries) {
    const changes = (await read()).filter((change) => change.table === table);
    if (changes.length === 0) continue;
    const contents = { texts: new Map([[table, text]]), isUnused: false, lastChange: 0 };
    try {
      text = textOf(
        await applyToText(contents, { action, summary, changes, respells, placedAs: reverses }, sources),
        table,
      );
    } catch (error) {
      // An entry that damage has cut off from an earlier one. The rest still gives the nearest that can be had.
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return text;
}
