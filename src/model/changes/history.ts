import { shownChanges } from '../links/links.js';
import type { Listing } from '../print/printout.js';
import { matches } from '../query/match.js';
import { type ParseOptions, parseQuery } from '../query/parse.js';
import { isEverything } from '../query/query.js';
import { Refusal } from '../refusal.js';
import type { Change, HistoryEntry } from '../store/change-set.js';
import { selectRows } from '../store/rows-selection.js';
import { type Overview, requireTable, type Store } from '../store/store.js';
import { changedFields, describeRow, type Row, valueIn } from '../tables/row.js';
import { declareField, RECORDS, type Table } from '../tables/table.js';
import { parseDate } from '../text/dates.js';
import { counted, localTime, quoted } from '../text/wording.js';

export interface HistoryFilter {
  /** A search that a record matches before or after the change. */
  readonly record?: string;
  readonly user?: string;
  /** Only changes to this table. Without it, `record` searches every table. */
  readonly table?: string;
  /** Local dates, both included. */
  readonly since?: string;
  readonly until?: string;
}

const MOST_DESCRIBED = 500;

/** The history as a table, so that it lists and prints as any other. */
export const HISTORY_TABLE: Table = {
  name: 'history',
  fields: [
    declareField('id', { width: 5, type: 'int' }),
    declareField('time', { width: 16 }),
    declareField('user', { label: 'Person', width: 10 }),
    declareField('summary', { label: 'Change', width: 60 }),
  ],
};

export function historyRow({ id, time, user, summary }: HistoryEntry): Row {
  return { id: String(id), time: localTime(time), user, summary };
}

function dateOf(text: string | undefined): string | undefined {
  if (!text?.trim()) return undefined;
  const checked = parseDate(text);
  if ('problem' in checked) throw new Refusal(`${quoted(text)}: ${checked.problem}.`);
  return checked.value;
}

/** The changes that pass the filter, newest first. */
export async function* filterHistory(
  store: Store,
  filter: HistoryFilter,
  options?: ParseOptions,
): AsyncGenerator<HistoryEntry> {
  const since = dateOf(filter.since);
  const until = dateOf(filter.until);
  const overview = await store.overview();
  const table = requireTable(overview, filter.table ?? RECORDS);
  const query = await parseQuery(filter.record ?? '', table, options);
  const touches = ({ table: changed, before, after }: Change): boolean =>
    (!filter.table || changed === table.name) && [before, after].some((row) => row && matches(query, row));
  for await (const entry of store.history()) {
    const day = localTime(entry.time).slice(0, 10);
    if ((since && day < since) || (until && day > until)) continue;
    if (filter.user && entry.user.toLowerCase() !== filter.user.toLowerCase()) continue;
    const isReshaped = entry.reshapes?.some((reshape) => reshape.table === table.name);
    if ((isEverything(query) && (!filter.table || isReshaped)) || shownChanges(await entry.changes()).some(touches))
      yield entry;
  }
}

/** One line for each field that the change set, cleared or altered. */
export function describeFields({ before, after }: Change, table?: Table): string[] {
  return changedFields(before, after).map((name) => {
    const label = table?.fields.find((field) => field.name === name)?.label ?? name;
    const was = valueIn(before, name);
    const is = valueIn(after, name);
    return before && after ? `${label}: ${was || '(empty)'} → ${is || '(empty)'}` : `${label}: ${was || is}`;
  });
}

/** The filtered history, with the fields that each change of a single record altered. */
export async function historyListing(store: Store, filter: HistoryFilter): Promise<Listing> {
  const { name, tables } = await store.overview();
  const table = { ...HISTORY_TABLE, fields: [...HISTORY_TABLE.fields, declareField('fields', { width: 50 })] };
  const rows: Row[] = [];
  for await (const entry of filterHistory(store, filter)) {
    // One record may have a link, which changes with it.
    const [only, other] = entry.count <= 2 ? shownChanges(await entry.changes()) : [];
    const fields =
      only && !other
        ? describeFields(
            only,
            tables.find((other) => other.name === only.table),
          )
        : [];
    rows.push({ ...historyRow(entry), fields: fields.join('; ') });
  }
  return { title: `${name}: history`, table, selection: selectRows(table, rows) };
}

/** Each changed record, with the fields that changed. `withValues` also lists those of added and deleted ones. */
export function describeChanges(all: readonly Change[], { tables, catalog }: Overview, withValues: boolean): string[] {
  const changes = shownChanges(all);
  const lines = changes.slice(0, MOST_DESCRIBED).flatMap((change) => {
    const table = tables.find(({ name }) => name === change.table) ?? catalog;
    const fields = withValues || (change.before && change.after) ? describeFields(change, table) : [];
    return [describeRow(table, change.before ?? change.after), ...fields.map((line) => `  ${line}`)];
  });
  const rest = changes.length - MOST_DESCRIBED;
  return rest > 0 ? [...lines, `… and ${counted(rest, 'more record')}.`] : lines;
}
