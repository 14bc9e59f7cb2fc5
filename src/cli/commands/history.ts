import type { Command } from 'commander';
import { jsonLinesText, jsonText } from '../../io/formats/common/text-rows.js';
import { loginName } from '../../io/system/login-name.js';
import { describeFields, filterHistory, type HistoryFilter } from '../../model/changes/history.js';
import { redo, undo } from '../../model/changes/undo.js';
import { shownChanges } from '../../model/links/links.js';
import type { HistoryEntry } from '../../model/store/change-set.js';
import { changedFields, type Row } from '../../model/tables/row.js';
import { declareField, type Table } from '../../model/tables/table.js';
import { visible } from '../../model/text/display.js';
import { localTime } from '../../model/text/wording.js';
import { wholeNumber } from '../common/arguments.js';
import { tableOption, withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { emit, nothingFound, reportingWaits, tell } from '../common/output.js';

interface HistoryOptions extends HistoryFilter {
  readonly limit?: number;
  readonly format: ListFormat;
}

const COLUMNS: Table = {
  name: 'history',
  fields: ['id', 'time', 'user', 'action', 'records', 'summary', 'fields'].map((name) => declareField(name)),
};

/** The entry's one row, and its changes. Only a change of one record spells out the values in `fields`. */
async function describe(entry: HistoryEntry): Promise<{ row: Row; changes: unknown[] }> {
  const { id, time, user, action, summary } = entry;
  const all = await entry.changes();
  const changes = shownChanges(all);
  const count = entry.count - all.length + changes.length;
  const [only] = changes;
  const fields =
    only && count === 1
      ? describeFields(only).join('; ')
      : [...new Set(changes.flatMap(({ before, after }) => changedFields(before, after)))].join(', ');
  return { row: { id: String(id), time, user, action, records: String(count), summary, fields }, changes };
}

async function* mapped<T>(
  entries: readonly HistoryEntry[],
  convert: (described: Awaited<ReturnType<typeof describe>>) => T,
): AsyncGenerator<T> {
  for (const entry of entries) yield convert(await describe(entry));
}

function emitHistory(entries: readonly HistoryEntry[], format: ListFormat): Promise<void> {
  if (format === 'csv' || format === 'tsv')
    return emitList(
      format,
      COLUMNS,
      mapped(entries, ({ row }) => [row]),
    );
  if (format !== 'table')
    return emit(
      (format === 'json' ? jsonText : jsonLinesText)(mapped(entries, ({ row, changes }) => [{ ...row, changes }])),
    );
  const userWidth = entries.reduce((most, { user }) => Math.max(most, user.length), 0);
  const idWidth = String(entries[0]?.id).length;
  return emit(
    mapped(entries, ({ row: { id = '', time = '', user = '', summary, fields } }) => {
      const line = [id.padStart(idWidth), localTime(time), user.padEnd(userWidth), summary, fields && `[${fields}]`];
      return `${visible(line.join('  ')).trimEnd()}\n`;
    }),
  );
}

export function addHistory(program: Command): void {
  program
    .command('history')
    .description('list the changes, newest first')
    .option('--record <query>', 'only changes to records that match this search, before or after')
    .option('--user <login>', "only this person's changes")
    .option('--since <date>', 'only changes on or after this day')
    .option('--until <date>', 'only changes on or before this day')
    .option('--limit <n>', 'list at most this many', wholeNumber)
    .addOption(formatOption())
    .addOption(tableOption())
    .addHelpText('after', examples('history --limit 20', 'history --record barcode=004211 --since 2026-01-01'))
    .action((options: HistoryOptions, command: Command) =>
      withLibrary(command, async (store) => {
        const entries: HistoryEntry[] = [];
        for await (const entry of filterHistory(store, options)) {
          if (entries.length === options.limit) break;
          entries.push(entry);
        }
        await emitHistory(entries, options.format);
        if (entries.length > 0 || options.limit === 0) return;
        if (options.record || options.user || options.since || options.until) nothingFound('No change matches.');
        else tell('Nothing has been changed yet.');
      }),
    );

  program
    .command('undo')
    .description('undo your latest change, or the one with this id')
    .argument('[id]', 'from the history', wholeNumber)
    .addHelpText('after', examples('undo', 'undo 41'))
    .action((id: number | undefined, _: unknown, command: Command) =>
      withLibrary(command, async (store) => tell(`${(await undo(store, loginName(), id, reportingWaits())).summary}.`)),
    );

  program
    .command('redo')
    .description('bring back what you last undid')
    .addHelpText('after', examples('redo'))
    .action((_: unknown, command: Command) =>
      withLibrary(command, async (store) => tell(`${(await redo(store, loginName(), reportingWaits())).summary}.`)),
    );
}
