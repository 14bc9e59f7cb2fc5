import { type Command, Option } from 'commander';
import {
  addField,
  changeField,
  FIELDS_TABLE,
  type FieldSettings,
  fieldRow,
  nameColumns,
  removeField,
  startTable,
} from '../../model/changes/field-edits.js';
import { review } from '../../model/changes/save.js';
import { isLinkTable } from '../../model/links/links.js';
import { Refusal } from '../../model/refusal.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import { isReadable, type Store } from '../../model/store/store.js';
import { declareField, storedFields, type Table } from '../../model/tables/table.js';
import { TYPE_NAMES } from '../../model/tables/types/index.js';
import { counted, quoted } from '../../model/text/wording.js';
import { wholeNumber } from '../common/arguments.js';
import { tableOption, withLibrary, withTable } from '../common/catalog-option.js';
import { confirms } from '../common/confirm.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { tell } from '../common/output.js';
import { latest, saveAndTell } from '../common/saving.js';

const TABLES: Table = {
  name: 'tables',
  fields: [declareField('table'), declareField('rows', { width: 9, type: 'int' }), declareField('key', { width: 30 })],
};

function commaList(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

function withSettings(command: Command): Command {
  command
    .option('--label <text>', 'what forms and lists call it')
    .addOption(new Option('--type <type>', 'how it is checked and ordered').choices(TYPE_NAMES))
    .option('--choices <list>', 'for the type choice, with commas between', commaList)
    .option('--width <n>', 'its width in lists and printouts', wholeNumber)
    .option('--position <n>', 'its place among the fields, from 1', wholeNumber);
  const rules = {
    required: 'it must be filled in',
    unique: 'no two rows may share a value',
    key: "it is part of the table's key",
    'skip-articles': 'it files past an initial The, A, Der, Le and the like',
  };
  for (const [name, meaning] of Object.entries(rules))
    command.option(`--${name}`, meaning).option(`--no-${name}`, 'the opposite');
  return command;
}

function change(command: Command, plan: (store: Store, table: Table) => Promise<ChangeSet>): Promise<void> {
  return withTable(command, async (store, table) => {
    await saveAndTell(store, async () => plan(store, await latest(store, table)));
  });
}

async function confirmRemoval(name: string, changeSet: ChangeSet): Promise<void> {
  if (changeSet.changes.length === 0) return;
  const warning = `The field ${name} holds data in ${counted(changeSet.changes.length, 'record')}.`;
  if (!process.stdin.isTTY) throw new Refusal(`${warning} To remove it all the same, add --yes.`);
  if (!(await confirms(`${warning} Remove it?`))) throw new Refusal('The field is kept.');
}

function remove(name: string, { yes }: { yes?: boolean }, command: Command): Promise<void> {
  if (yes) return change(command, (store, table) => removeField(store, table, name));
  return withTable(command, async (store, table) => {
    // Planned once, so that a value which arrives during the question stops the save instead of going unasked.
    const changeSet = await removeField(store, table, name);
    await review(store, changeSet);
    await confirmRemoval(name, changeSet);
    await saveAndTell(store, () => changeSet);
  });
}

function addFieldCommands(fields: Command): void {
  withSettings(fields.command('add <name>').description('add a field'))
    .addHelpText('after', examples('fields add voicing --choices SATB,SSA,TTBB --position 2'))
    .action((name: string, settings: FieldSettings, command: Command) =>
      change(command, (store, table) => addField(store, table, name, settings)),
    );
  fields
    .command('rename <field> <name>')
    .description('give a field another name')
    .addHelpText('after', examples('fields rename field4 publisher'))
    .action((field: string, name: string, _: unknown, command: Command) =>
      change(command, (store, table) => changeField(store, table, field, { name })),
    );
  withSettings(fields.command('set <field>').description('relabel, retype or move a field'))
    .addHelpText('after', examples('fields set year --type int --position 2', 'fields set title --skip-articles'))
    .action((field: string, settings: FieldSettings, command: Command) =>
      change(command, (store, table) => changeField(store, table, field, settings)),
    );
  fields
    .command('remove <field>')
    .description('remove a field; if it holds data, ask first')
    .option('-y, --yes', 'do not ask')
    .addHelpText('after', examples('fields remove arranger'))
    .action(remove);
  fields
    .command('name <names...>')
    .description('name the columns of a catalog that has no schema, from the first on')
    .addHelpText('after', examples('fields name title performer1 performer2 publisher year'))
    .action((names: string[], _: unknown, command: Command) =>
      change(command, async (store, table) => {
        if ((await store.overview()).declared)
          throw new Refusal('The columns already have names. Use: musiclib-tui fields rename');
        return nameColumns(store, table, names.flatMap(commaList));
      }),
    );
}

function declaredAs(name: string, specifications: readonly string[], keys: readonly string[] = []): Table {
  const fields = specifications.map((specification) => {
    const [fieldName = '', typeName = 'text'] = specification.split(':');
    const type = TYPE_NAMES.find((known) => known === typeName);
    if (!type) throw new Refusal(`There is no type ${quoted(typeName)}. Use one of: ${TYPE_NAMES.join(', ')}.`);
    return declareField(fieldName, { type, key: keys.includes(fieldName) });
  });
  const stray = keys.find((key) => !fields.some((field) => field.name === key));
  if (stray) throw new Refusal(`The key ${quoted(stray)} is not among the fields. Add it to them.`);
  return { name, fields };
}

export function addFields(program: Command): void {
  const fields = program
    .command('fields')
    .description("list a table's fields, or change them")
    .addOption(formatOption())
    .addOption(tableOption())
    .addHelpText('after', examples('fields', 'fields add soloist --table concerts'))
    .action(({ format }: { format: ListFormat }, command: Command) =>
      withTable(command, async (store, table) => {
        await emitList(format, FIELDS_TABLE, [storedFields(table).map(fieldRow)]);
        if (!(await store.overview()).declared)
          tell("The catalog's columns have no names yet. To name them, use: musiclib-tui fields name");
      }),
    );
  addFieldCommands(fields);

  program
    .command('tables')
    .description('list the tables, or start one')
    .addOption(formatOption())
    .addHelpText('after', examples('tables', 'tables add members number:int name --key number'))
    .action(({ format }: { format: ListFormat }, command: Command) =>
      withLibrary(command, async (store, { tables }) => {
        const rows = tables
          .filter(({ name }) => !isLinkTable(name))
          .map(async ({ name, fields }) => ({
            table: name,
            rows: isReadable(await store.overview(), name) ? String(await store.select({ table: name }).count()) : '',
            key: fields.flatMap((field) => (field.key ? field.name : [])).join(', '),
          }));
        await emitList(format, TABLES, [await Promise.all(rows)]);
      }),
    )
    .command('add <name> <field[:type]...>')
    .description('start a table')
    .option('--key <fields>', 'the fields that tell its rows apart, with commas between', commaList)
    .addHelpText('after', examples('tables add concerts date:date hall programme --key date,hall'))
    .action((name: string, specifications: string[], { key }: { key?: string[] }, command: Command) =>
      change(command, (store) => startTable(store, declaredAs(name, specifications, key))),
    );
}
