import { parse, TomlError } from 'smol-toml';
import * as v from 'valibot';
import { LINKS } from '../../model/links/links.js';
import { newerFormat, Refusal } from '../../model/refusal.js';
import { presentBuiltIn } from '../../model/store/built-in-tables.js';
import { problemWithTable } from '../../model/tables/schema.js';
import { catalogTable, declareField, type Field, RECORDS, storedFields, type Table } from '../../model/tables/table.js';
import { TYPE_NAMES, type TypeName } from '../../model/tables/types/index.js';

const FIRST_VERSION = 1;
const LATEST_VERSION = 3;
/** The version that brought each type. A new type needs a new version, so that older releases refuse it as newer. */
const TYPE_VERSIONS: Readonly<Record<TypeName, number>> = {
  text: 1,
  alpha: 1,
  int: 1,
  float: 1,
  date: 1,
  time: 1,
  shelfmark: 1,
  choice: 1,
  duration: 2,
  voicing: 2,
  scoring: 2,
};
const FLAG = v.optional(v.boolean('must be true or false'));
const WIDTH = 'must be a whole number from 1 to 1000';
const FIELD = v.strictObject(
  {
    name: v.string('must be text in quotes'),
    label: v.optional(v.string('must be text in quotes')),
    width: v.optional(v.pipe(v.number(WIDTH), v.integer(WIDTH), v.minValue(1, WIDTH), v.maxValue(1000, WIDTH))),
    type: v.optional(
      v.picklist(
        TYPE_NAMES,
        `must be one of ${TYPE_NAMES.join(', ')}, unless a newer musiclib-tui wrote it; then upgrade to that`,
      ),
    ),
    required: FLAG,
    unique: FLAG,
    key: FLAG,
    skip_articles: FLAG,
    choices: v.optional(v.array(v.string('must be text in quotes'), 'must be a list in [ ]')),
  },
  settingProblem,
);
const TABLE = v.strictObject({ fields: v.array(FIELD, 'must be a list in [ ]') }, settingProblem);

function settingProblem({ expected, input }: v.StrictObjectIssue): string {
  if (expected === 'never') return 'is not a known setting';
  return input === undefined ? 'is missing' : 'must be settings in { }';
}

/** The line of a table's heading, or of its nth field. */
function lineOf(toml: string, table: string, field?: number): number {
  const lines = toml.split('\n').map((line) => line.replace(/^\s*#.*/, ''));
  const heading = Math.max(
    0,
    lines.findIndex((line) => line.replace(/["'\s]/g, '').search(/^\[+tables\./) === 0 && line.includes(table)),
  );
  let passed = 0;
  for (let line = heading; field !== undefined && line < lines.length; line++) {
    passed += lines[line]?.replace(/"(\\.|[^"])*"/g, '').match(/\{|\[\[/g)?.length ?? 0;
    if (passed > field) return line + 1;
  }
  return heading + 1;
}

function mistake(path: string, place: string, problem: string): Refusal {
  return new Refusal(`${path}, ${place}: ${problem}. Correct it in a text editor.`);
}

function readTable(name: string, settings: unknown, toml: string, path: string): Table {
  const placeOf = (field?: number): string =>
    `line ${lineOf(toml, name, field)} (table ${name}${field === undefined ? '' : `, field ${field + 1}`})`;
  const checked = v.safeParse(TABLE, settings);
  if (!checked.success) {
    const [issue] = checked.issues;
    const keys = issue.path?.map((step) => step.key) ?? [];
    const setting = keys.findLast((key) => typeof key === 'string') ?? name;
    throw mistake(path, placeOf(typeof keys[1] === 'number' ? keys[1] : undefined), `"${setting}" ${issue.message}`);
  }
  const fields = checked.output.fields.map(({ skip_articles: skipArticles, ...field }) =>
    declareField(field.name, skipArticles ? { ...field, skipArticles } : field),
  );
  const table = name === RECORDS ? catalogTable(fields) : { name, fields };
  const found = problemWithTable(table);
  if (found) throw mistake(path, placeOf(found.field), found.problem);
  return table;
}

/** The declared tables. The catalog may be missing from them. */
export function parseSchema(toml: string, path: string): Table[] {
  let document: Record<string, unknown>;
  try {
    document = parse(toml.replace(/^\ufeff/, ''));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? '';
    throw mistake(path, `line ${error.line}, column ${error.column}`, reason);
  }
  const { version, tables = {}, ...others } = document;
  if (typeof version === 'number' && version > LATEST_VERSION) throw newerFormat(path, version);
  if (!Number.isInteger(version) || Number(version) < FIRST_VERSION)
    throw mistake(path, 'line 1', `the file must begin with version = ${FIRST_VERSION}`);
  const stray = Object.keys(others)[0] ?? (typeof tables === 'object' ? undefined : 'tables');
  if (stray !== undefined) {
    const line = toml.split('\n').findIndex((text) => text.includes(stray)) + 1;
    throw mistake(path, `line ${line}`, `"${stray}" is not a known setting; a table begins with [tables.NAME]`);
  }
  const names = Object.keys(tables as object);
  const twin = names.find((name, index) =>
    [RECORDS, ...names.slice(0, index)].some((other) => other !== name && other.toLowerCase() === name.toLowerCase()),
  );
  if (twin) throw mistake(path, `line ${lineOf(toml, twin)}`, `the table ${twin} differs from another only in case`);
  return Object.entries(tables as object).map(([name, settings]) => readTable(name, settings, toml, path));
}

export function formatField({ name, label, width, type, required, unique, key, choices, skipArticles }: Field): string {
  const settings = Object.entries({
    name,
    label,
    width,
    type: type !== 'text' && type,
    required,
    unique,
    key,
    choices,
    skip_articles: skipArticles,
  });
  // JSON's strings and lists are TOML's too, but for DEL.
  const written = settings.flatMap(([setting, value]) =>
    value || value === '' ? `${setting} = ${JSON.stringify(value).replaceAll('\x7f', '\\u007f')}` : [],
  );
  return `  { ${written.join(', ')} },`;
}

/** One field to a line, which a general TOML writer would not keep to. */
export function formatTable(table: Table): string {
  return `\n[tables.${table.name}]\nfields = [\n${storedFields(table)
    .map((field) => `${formatField(field)}\n`)
    .join('')}]\n`;
}

/** The oldest version that can declare the tables, so that older programs read every schema that they understand. */
export function versionFor(tables: readonly Table[]): number {
  const ofField = ({ type, skipArticles }: Field): number => Math.max(TYPE_VERSIONS[type], skipArticles ? 2 : 1);
  const versions = tables.flatMap(({ fields }) => fields.map(ofField));
  return Math.max(presentBuiltIn({ tables }, LINKS) ? 3 : FIRST_VERSION, ...versions);
}

export function formatSchema(tables: readonly Table[]): string {
  return `version = ${versionFor(tables)}\n${tables.map(formatTable).join('')}`;
}
