import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND_WORDING } from '../../src/cli/common/wording.js';
import { readSource } from '../../src/io/formats/read-source.js';
import { headerScorer } from '../../src/model/import/columns/mapping.js';
import { decisionsOf } from '../../src/model/import/decisions.js';
import { planImport, saveImport } from '../../src/model/import/plan.js';
import { worded } from '../../src/model/remedy.js';
import { catalogFile, openLibrary, scratch } from './library.js';

export function fileWith(contents, name = 'list.csv') {
  const path = join(scratch(), name);
  writeFileSync(path, contents);
  return path;
}

export const emptyLibrary = () => openLibrary(catalogFile('', null));

export async function importInto(library, path, choices = {}) {
  const [table, rules] = [await library.table(), choices.rules ?? []];
  const source = await readSource(path, { ...choices, headerScore: headerScorer(table, rules) });
  const plan = await planImport(library.store, table, source, { ...choices, rules });
  const saved = await saveImport(library.store, plan);
  return { ...saved, notes: decisionsOf(saved).map((note) => worded(note, COMMAND_WORDING)) };
}

export const filled = (rows) => rows.map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value)));

/** Imports into a new catalog. Gives the plan, with only the filled fields of each row. */
export async function imported(contents, name?, choices?) {
  const plan = await importInto(await emptyLibrary(), fileWith(contents, name), choices);
  return { ...plan, rows: filled(plan.rows) };
}
