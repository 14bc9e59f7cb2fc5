import type { Command } from 'commander';
import type { RowEdit } from '../../model/changes/save-row.js';
import { saveRow } from '../../model/changes/save-row.js';
import { BARCODE } from '../../model/circulation/items/barcodes.js';
import { RowChecker } from '../../model/composers/row-checker.js';
import { selectMatching } from '../../model/derived/select.js';
import { Refusal } from '../../model/refusal.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import { TakenValue, unlessEmpty } from '../../model/store/change-set.js';
import { editOf } from '../../model/store/row-edits.js';
import { Objection } from '../../model/store/rule.js';
import { allRows, type Store } from '../../model/store/store.js';
import { describeRow, type Row } from '../../model/tables/row.js';
import type { Table } from '../../model/tables/table.js';
import { RECORDS } from '../../model/tables/table.js';
import { counted } from '../../model/text/wording.js';
import { bulkDelete } from '../../model/upkeep/bulk-edit.js';
import { assignedValues } from '../common/arguments.js';
import { tableOption, withTable } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { reportingWaits, tell } from '../common/output.js';
import { latest, saveAndTell } from '../common/saving.js';
import { reportNoMatch } from './search.js';

interface EditOptions {
  readonly all?: boolean;
  readonly newComposer?: boolean;
  readonly force?: boolean;
  readonly sameItem?: boolean;
  readonly leaveItem?: boolean;
  readonly set: string[];
}

const MOST_LISTED = 5;

async function matchesOf(store: Store, table: Table, text: string, action: string, all?: boolean): Promise<Row[]> {
  if (!text.trim()) throw new Refusal(`The search is empty. Say which records to ${action}.`);
  const selection = await selectMatching(store, table, text);
  const count = await selection.count();
  if (count <= 1 || all) return allRows(selection);
  const listed = (await selection.rows(0, MOST_LISTED)).map((row) => `\n  ${describeRow(table, row)}`).join('');
  const more = count > MOST_LISTED ? '\n  …' : '';
  throw new Refusal(
    `${counted(count, 'record')} match. Narrow the search, or add --all to ${action} them all.${listed}${more}`,
  );
}

function addRow(assignments: string[], { newComposer, sameItem }: EditOptions, command: Command): Promise<void> {
  return withTable(command, async (store, table) => {
    const values = assignedValues(table, assignments);
    if (sameItem && table.name !== RECORDS) throw new Refusal('--same-item is for the catalog. Leave it out.');
    const edit: RowEdit = { table, values, allowsNewComposer: newComposer, item: sameItem ? 'join' : undefined };
    const { entry, notice } = await saveRow(store, edit, reportingWaits()).catch((error: unknown) => {
      const isItem = error instanceof TakenValue && error.claim.table === RECORDS && error.claim.field === BARCODE;
      throw isItem ? new Refusal(`${error.message} For another work on that item, add --same-item.`) : error;
    });
    tell(`${entry?.summary}.${notice}`);
  });
}

function modifyRows(
  words: string[],
  { set, all, leaveItem, newComposer = false }: EditOptions,
  command: Command,
): Promise<void> {
  return withTable(command, async (store, opened) => {
    let rows: Row[] = [];
    const plan = async (): Promise<ChangeSet | undefined> => {
      const table = await latest(store, opened);
      const checker = await RowChecker.for(store, table, newComposer);
      const values = checker.withKnownComposer(assignedValues(table, set));
      rows = await matchesOf(store, table, words.join(' '), 'modify', all);
      const edits = rows.map((before) => ({ before, after: checker.check(values, before) }));
      if (leaveItem && !(BARCODE in values))
        throw new Refusal('--leave-item needs another barcode, or none. Add it to --set.');
      return unlessEmpty({ ...editOf(table, 'modify', edits), leavesItems: leaveItem });
    };
    if (await saveAndTell(store, plan)) return;
    if (rows.length > 0) tell('Nothing to change: the values are already so.');
    else await reportNoMatch(store, await latest(store, opened), words.join(' '));
  });
}

function deleteRows(words: string[], { all, force }: EditOptions, command: Command): Promise<void> {
  return withTable(command, async (store, opened) => {
    const plan = async (): Promise<ChangeSet | undefined> => {
      const table = await latest(store, opened);
      return unlessEmpty(bulkDelete(table, await matchesOf(store, table, words.join(' '), 'delete', all)));
    };
    const isDone = await saveAndTell(store, plan, { overruled: force ? 'all' : [] }).catch((error: unknown) => {
      throw error instanceof Objection
        ? new Refusal(`${error.fact} ${error.advice}, or add --force to ${error.override}.`)
        : error;
    });
    if (!isDone) await reportNoMatch(store, await latest(store, opened), words.join(' '));
  });
}

export function addEditing(program: Command): void {
  const newComposer = ['--new-composer', 'start a section if the composer has none'] as const;
  program
    .command('add')
    .description('add a record')
    .argument('<field=value...>', 'the fields to fill in, by name or label')
    .option(...newComposer)
    .option('--same-item', 'a further work on the item that has this barcode, whose fields it takes')
    .addOption(tableOption())
    .addHelpText(
      'after',
      examples(
        `add composer="Elgar, Edward" title="Sea Pictures" location="CD 301" barcode=004301`,
        `add composer="Elgar, Edward" title=Falstaff barcode=004301 --same-item`,
      ),
    )
    .action(addRow);

  program
    .command('modify')
    .description('change fields of the record that matches')
    .argument('<query...>', 'a search')
    .requiredOption('--set <field=value...>', 'the new values')
    .option('--all', 'change every match, where there are several')
    .option('--leave-item', "give the new barcode to this work alone, and not to its item's other works")
    .option(...newComposer)
    .addOption(tableOption())
    .addHelpText('after', examples('modify barcode=004211 --set year=1961', 'modify medium=Disc --set medium=CD --all'))
    .action(modifyRows);

  program
    .command('delete')
    .description('delete the record that matches')
    .argument('<query...>', 'a search')
    .option('--all', 'delete every match, where there are several')
    .option('--force', 'also what is on loan')
    .addOption(tableOption())
    .addHelpText('after', examples('delete barcode=004211'))
    .action(deleteRows);
}
