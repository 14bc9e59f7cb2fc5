// Libraries with loans, for timing the desk. To copy them to a server, write them with: node bench/generate-loans.mjs FOLDER
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateCatalog } from './generate.mjs';

export const DESK_LIBRARIES = {
  small: { records: 60_000, returned: 100_000 },
  large: { records: 1_000_000, returned: 100_000 },
  fewLoans: { records: 60_000, returned: 6000 },
};

const FIRST_BARCODE = 10_000_000;
const BORROWERS = 200;
const OPEN_LOANS = 200;
const SETS = 50;
const PART_NAMES = ['Score', 'Flute', 'Oboe', 'Clarinet', 'Bassoon', 'Horn', 'Violin 1', 'Violin 2', 'Viola', 'Cello'];
const SCHEMA = `
[tables.loans]
fields = [
  { name = "id", width = 5, type = "int", key = true },
  { name = "barcode", width = 10, required = true },
  { name = "borrower", required = true },
  { name = "copies", width = 6, type = "int" },
  { name = "lent", width = 10, type = "date" },
  { name = "due", width = 10, type = "date" },
  { name = "returned", width = 10, type = "date" },
]

[tables.parts]
fields = [
  { name = "barcode", width = 10, key = true },
  { name = "part", width = 24, key = true },
  { name = "position", width = 8, type = "int" },
  { name = "missing", width = 10, type = "date" },
  { name = "loan", width = 5, type = "int" },
]

[tables.borrowers]
fields = [
  { name = "name", width = 24, key = true },
  { name = "group", width = 16 },
  { name = "number", width = 6 },
  { name = "email", label = "E-mail", width = 28 },
  { name = "barcode", label = "Card", width = 14, unique = true },
]
`;

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const borrower = (index) => `Singer ${1 + (index % BORROWERS)}`;
/** Spreads `count` barcodes evenly over the catalog. The kinds of item differ in their last digit. */
const spread = (records, count, index, lastDigit) =>
  String(FIRST_BARCODE + 10 * Math.floor((0.095 * records * index) / count) + lastDigit);

export const CARD = 'C1';

/** Items that are in, from all over a generated catalog. */
export const itemsIn = (records, count) => times(count, (index) => spread(records, count, index, 1));

/** BARCODE/PART for one part of each of some sets. */
export const partsIn = (records, count) =>
  times(count, (index) => `${spread(records, SETS, index % SETS, 2)}/${PART_NAMES[1 + Math.floor(index / SETS)]}`);

/** Gives a generated catalog borrowers, sets of named parts, returned loans, and a few that are still out. */
function generateLoans(path, records, returned) {
  const write = (table, rows) =>
    writeFileSync(
      `${path}.d/${table}.txt`,
      `*musiclib table, version 1\n${rows.map((row) => `${row.join('|')}\n`).join('')}`,
    );
  const loan = (id, barcode, back) => [id, barcode, borrower(id), 1, '2026-01-05', '2026-02-02', back];
  write('loans', [
    ...times(returned, (index) => loan(index + 1, spread(records, returned, index, index % 10), '2026-01-26')),
    ...times(OPEN_LOANS, (index) => loan(returned + index + 1, spread(records, OPEN_LOANS, index, 0), '')),
  ]);
  write(
    'parts',
    times(SETS, (set) =>
      PART_NAMES.map((name, index) => [spread(records, SETS, set, 2), name, index + 1, '', '']),
    ).flat(),
  );
  write(
    'borrowers',
    times(BORROWERS, (index) => [borrower(index), 'Choir', index + 1, '', `C${index + 1}`]),
  );
  appendFileSync(`${path}.d/schema.toml`, SCHEMA);
}

/** Writes one of `DESK_LIBRARIES` afresh, and returns its path. */
export function generateLibrary(folder, name) {
  const { records, returned } = DESK_LIBRARIES[name];
  const path = join(folder, `desk-${name}.txt`);
  rmSync(`${path}.d`, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  generateCatalog(path, records);
  generateLoans(path, records, returned);
  return path;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const name in DESK_LIBRARIES) console.log(generateLibrary(process.argv[2] ?? '.', name));
