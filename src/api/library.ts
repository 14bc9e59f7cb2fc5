import type { Backend } from '../io/store/backend.js';
import { startTable } from '../model/changes/field-edits.js';
import { type Edit, keyOf, planEdits, rowByKey } from '../model/changes/keyed-edits.js';
import { save } from '../model/changes/save.js';
import { withDerivedFields } from '../model/derived/fields.js';
import { selectMatching } from '../model/derived/select.js';
import { searchBest } from '../model/finding/best-search.js';
import type { FormatName } from '../model/ports/exchange.js';
import { fixedWidthLine } from '../model/print/printout.js';
import { Refusal } from '../model/refusal.js';
import { pagesOf, requireTable, requireWritable, type Selection, sortOf } from '../model/store/store.js';
import { blankRow, type Row, shownRow, valueIn } from '../model/tables/row.js';
import { declareField, type Field, requireField, type Table } from '../model/tables/table.js';
import { TYPE_NAMES } from '../model/tables/types/index.js';
import { connectionOn } from './connection.js';
import { Gate } from './gate.js';
import type * as Api from './types.js';
import { Unsaved } from './unsaved.js';
import { API_WORDING } from './wording.js';

function tableOn(store: Backend, gate: Gate, given: string): Api.Table {
  const { name } = requireTable(store, given);
  const table = (): Table => requireTable(store, name);
  const select = async (text = '', sort?: string, best?: boolean): Promise<Selection> => {
    await store.catchUp();
    if (best)
      return (await searchBest(store, table(), text, { sort: sortOf(withDerivedFields(table()), sort || undefined) }))
        .selection;
    return selectMatching(store, table(), text, sort || undefined);
  };
  const saveOne = gate.async(async (edit: Edit) => void (await save(store, () => planEdits(store, [edit]))));
  const shown = (omit: readonly string[] = []): Field[] => {
    const omitted = omit.map((field) => requireField(table(), field));
    return table().fields.filter((field) => !omitted.includes(field));
  };
  return {
    name: table().name,
    get fields() {
      return structuredClone(table().fields);
    },
    blank: () => ({ ...blankRow(table()) }),
    count: gate.async(async (query) => (await select(query)).count()),
    get: gate.async((key) =>
      store
        .catchUp()
        .then(() => rowByKey(store, table(), key))
        .then((row) => row && shownRow(row)),
    ),
    search: gate.async(async (query, { sort, best, limit = Number.POSITIVE_INFINITY } = {}) =>
      (await (await select(query, sort, best)).rows(0, limit)).map(shownRow),
    ),
    keys: gate.stream(async function* () {
      const selection = await select();
      const walked = table();
      for await (const rows of pagesOf(selection)) yield* rows.map((row) => keyOf(walked, row));
    }),
    add: (values) => saveOne({ table: name, kind: 'add', values: values as Row }),
    change: (key, values) => saveOne({ table: name, kind: 'change', key, values: values as Row }),
    remove: (key) => saveOne({ table: name, kind: 'remove', key }),
    empty: () => saveOne({ table: name, kind: 'empty' }),
    writeXml: gate.async(async (file, { root } = {}) => {
      const exchange = (await import('../io/file-exchange.js')).fileExchange(store);
      const listing = { title: name, selection: await select(), table: table() };
      await exchange.export(
        listing,
        file,
        exchange.exportFormats.find((format) => format.name === 'xml') as FormatName,
        { root },
      );
    }),
    formatHeader: ({ omit } = {}) => fixedWidthLine(shown(omit), (field) => field.label),
    formatRow: (row, { omit } = {}) => fixedWidthLine(shown(omit), (field) => valueIn(row, field.name)),
  };
}

function changeSetOn(store: Backend, gate: Gate, unsaved: Unsaved): Api.ChangeSet {
  let edits: Edit[] = [];
  const gather = (edit: Edit): Api.ChangeSet => {
    const copy = structuredClone(edit);
    edits.push(copy);
    unsaved.add(copy);
    return changeSet;
  };
  const changeSet: Api.ChangeSet = {
    add: ({ name }, values) => gather({ table: name, kind: 'add', values: values as Row }),
    change: ({ name }, key, values) => gather({ table: name, kind: 'change', key: key as Row, values: values as Row }),
    remove: ({ name }, key) => gather({ table: name, kind: 'remove', key: key as Row }),
    empty: ({ name }) => gather({ table: name, kind: 'empty' }),
    save: gate.async(async (summary) => {
      const saving = edits;
      edits = [];
      try {
        await save(store, () => planEdits(store, saving, summary));
      } catch (error) {
        edits = saving.concat(edits);
        throw error;
      }
      for (const edit of saving) unsaved.delete(edit);
    }),
    discard() {
      for (const edit of edits.splice(0)) unsaved.delete(edit);
    },
  };
  return changeSet;
}

async function declare(store: Backend, name: string, declared: readonly Api.Field[]): Promise<void> {
  const fields = declared.map(({ name: field, label, width, type, required, unique, key, choices, skipArticles }) => {
    const given = Object.entries({
      label,
      width,
      type: type ?? (choices && 'choice'),
      required,
      unique,
      key,
      choices,
      skipArticles,
    });
    if (type && !TYPE_NAMES.includes(type))
      throw new Refusal(`There is no type ${type}. Use one of: ${TYPE_NAMES.join(', ')}.`);
    return declareField(field, Object.fromEntries(given.filter(([, value]) => value !== undefined)));
  });
  const present = (): readonly Field[] | undefined => store.tables.find((table) => table.name === name)?.fields;
  if (await save(store, async () => (present() ? undefined : startTable(store, { name, fields })))) return;
  const there = present() ?? [];
  const unlike =
    (among: readonly Field[]) =>
    (field: Field): boolean =>
      !among.some((other) => other.name === field.name && other.type === field.type && !other.key === !field.key);
  const differing = fields.find(unlike(there)) ?? there.filter((field) => field.key).find(unlike(fields));
  if (differing)
    throw new Refusal(
      `The table ${name} is already there, and its field ${differing.name} is not as declared. Change one of them.`,
    );
}

async function restore(store: Backend, file: string, replace?: boolean): Promise<string[]> {
  await store.catchUp();
  const { readOnly, lastChange, records } = await store.overview();
  // A restore also settles a folder that is in doubt.
  if (readOnly?.remedy?.setting !== 'accept') requireWritable({ readOnly });
  const isUsed = lastChange > 0 || records > 0;
  if (isUsed && !replace)
    throw new Refusal('The library is in use, and was left as it is. To replace it, pass { replace: true }.');
  const backup = await (await import('../io/backup/read-backup.js')).readBackup(file);
  await store.replaceWith(backup);
  return backup.unknown;
}

export function libraryOn(store: Backend): Api.Library {
  const unsaved = new Unsaved();
  const gate = new Gate('library');
  return {
    declare: gate.async(async <F extends Api.Field>(name: string, fields: readonly F[]) => {
      await declare(store, name, fields);
      return tableOn(store, gate, name) as unknown as Api.Table<F>;
    }),
    table: gate.sync((name) => tableOn(store, gate, name)),
    changeSet: gate.sync(() => changeSetOn(store, gate, unsaved)),
    hasUnsavedChanges: () => unsaved.hasAny,
    onUnsavedChanges: gate.sync((listener) => unsaved.subscribe(listener)),
    subscribe: gate.sync((listener) => store.subscribe((trouble?: Error) => trouble || listener())),
    backup: gate.async(async (file, { tables } = {}) => {
      await store.catchUp();
      await (await import('../io/backup/back-up.js')).backUp(
        store,
        file,
        tables?.map((name) => requireTable(store, name).name),
      );
    }),
    restore: gate.async(async (file, { replace, tables } = {}) =>
      tables
        ? (await import('../io/backup/restore-tables.js')).restoreTables(store, file, tables)
        : restore(store, file, replace),
    ),
    connect: gate.async(async (options = {}) => {
      const sql = await (await import('../io/sql/open-sql.js')).openSql(store, API_WORDING);
      return connectionOn(sql, new Gate('connection', gate), options);
    }),
    close: () => gate.close(() => store.close()),
  };
}
