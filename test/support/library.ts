import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openBackend } from '../../src/io/open-backend.js';
import { save } from '../../src/model/changes/save.js';
import { parseQuery } from '../../src/model/query/parse.js';
import { editOf } from '../../src/model/store/row-edits.js';
import { allRows } from '../../src/model/store/store.js';

export const SCHEMA = `version = 1

[tables.records]
fields = [
  { name = "title", label = "Title", width = 40, required = true },
  { name = "performer1", label = "Performer", width = 20 },
  { name = "year", label = "Year", width = 4, type = "int" },
  { name = "location", label = "Shelf mark", width = 12, type = "shelfmark" },
  { name = "barcode", label = "Barcode", width = 10, unique = true },
]
`;

export const CATALOG = `*Bach, Johann Sebastian
Magnificat|Gardiner, John Eliot|1983|CD 10|001
Cello Suites|Fournier, Pierre|1961|CD 9|002
*Dvořák, Antonín
Symphony No. 9|Kubelík, Rafael|1972|CD 216|003
Cello Concerto|Fournier, Pierre|1962|LP 2|004
*Elgar, Edward
Sea Pictures|Baker, Janet|1965|CD 30|005
*Tchaikovsky, Pyotr Ilyich
Swan Lake||||006
`;

export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'musiclib-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A catalog in a scratch folder. With `null` for the schema it has no .d folder. */
export function catalogFile(contents: string | Buffer = CATALOG, schema: string | null = SCHEMA) {
  const path = join(scratch(), 'library.txt');
  writeFileSync(path, contents);
  if (schema !== null) {
    mkdirSync(`${path}.d`);
    writeFileSync(`${path}.d/schema.toml`, schema);
  }
  return path;
}

export const textOf = (path) => readFileSync(path, 'utf8');

export async function openLibrary(path = catalogFile(), options = {}) {
  const store = await openBackend(path, { user: 'ann', ...options });
  onTestFinished(() => store.close());
  const table = async () => (await store.overview()).catalog;
  const edit = async (action, edits, saveOptions?) =>
    save(store, async () => editOf(await table(), action, edits), saveOptions);
  const find = async (text = '', wanted = {}) =>
    allRows(store.select({ query: await parseQuery(text, await table()), ...wanted }));
  const one = async (text) => (await find(text))[0];
  return {
    path,
    store,
    table,
    edit,
    find,
    one,
    add: (after, saveOptions?) => edit('add', [{ after }], saveOptions),
    modify: async (text, values) =>
      edit('modify', [{ before: await one(text), after: { ...(await one(text)), ...values } }]),
    remove: async (text) => edit('delete', [{ before: await one(text) }]),
    history: async () => {
      const entries = [];
      for await (const entry of store.history()) entries.push(entry);
      return entries;
    },
  };
}
