import { escapeId } from 'mysql2';
import { messageOf, Refusal } from '../../model/refusal.js';
import { type Field, RECORDS, storedFields, type Table } from '../../model/tables/table.js';
import { typeOf } from '../../model/tables/values.js';
import type { EntryFacts } from '../store/logged-entry.js';
import type { RunSql, Server } from './server.js';
import { LOCK_TIMEOUT, NOT_ALLOWED, numberOf } from './server-error.js';
import { readServerState, tablesOf } from './server-state.js';
import { sortKeySql } from './server-tables.js';

// A view reads cells by their position, and not every account that saves may replace it. So a view is withdrawn before
// a save that would make it wrong, and is checked before the program's SQL uses it.

/** Each is a column's name and SQL type. */
type Layout = readonly string[];

interface Views {
  /** The library's own, by name. */
  readonly layouts: ReadonlyMap<string, Layout>;
  /** The names of the database's other tables and views. */
  readonly taken: ReadonlySet<string>;
  /** The names that the library has claimed, with or without a view. */
  readonly claimed: readonly string[];
}

const SQL_TYPES: Readonly<Record<string, string>> = {
  int: 'int',
  bigint: 'int',
  decimal: 'int',
  double: 'float',
  date: 'date',
  time: 'time',
};

function columnSql(field: Field, position: number): string {
  const text = `JSON_UNQUOTE(JSON_EXTRACT(r.cells, '$[${position}]'))`;
  const key = `CONVERT(SUBSTRING(${sortKeySql(position)}, 2) USING ascii)`;
  const typed = typeOf(field).sql?.onServer(text, key);
  const value = typed
    ? `IF(LEFT(${sortKeySql(position)}, 1) = '1', ${typed}, NULL)`
    : `CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_general_ci`;
  return `${value} AS ${escapeId(field.name)}`;
}

function columnsSql(table: Table | undefined): string[] {
  return table ? storedFields(table).map(columnSql) : [];
}

function viewOf(table: Table): string {
  // Through a join nothing can be deleted, and no column is a plain one that could be updated.
  const [composer, join] =
    table.name === RECORDS
      ? [['c.name COLLATE utf8mb4_general_ci AS composer'], 'musiclib_composers c ON c.composer = r.composer']
      : [[], 'musiclib_library l ON l.id = 1'];
  return `SELECT ${[...composer, ...columnsSql(table)].join(', ')} FROM musiclib_rows r JOIN ${join} WHERE r.table_name = '${table.name}'`;
}

function createView(runSql: RunSql, table: Table): Promise<unknown> {
  return runSql(`CREATE OR REPLACE SQL SECURITY INVOKER VIEW ${escapeId(table.name)} AS ${viewOf(table)}`);
}

function layoutOf(table: Table | undefined): Layout {
  return table?.fields.map((field) => `${field.name} ${typeOf(field).sql?.type ?? 'text'}`) ?? [];
}

/** Whether some position has another meaning. One that only the longer list has misleads nobody. */
function conflict(a: Layout, b: Layout): boolean {
  return a.some((column, position) => column !== (b[position] ?? column));
}

/** A view's definition is hidden from most accounts, but its columns are not. */
async function readViews(runSql: RunSql): Promise<Views> {
  const [[json = '[]'] = []] = await runSql<[string]>('SELECT views FROM musiclib_library');
  const claimed: string[] = JSON.parse(json);
  const there = await runSql<[string, string]>(
    'SELECT table_name, table_type FROM information_schema.tables WHERE table_schema = DATABASE()',
  );
  const layouts = new Map<string, string[]>(
    there.flatMap(([name, type]) => (type === 'VIEW' && claimed.includes(name) ? [[name, []]] : [])),
  );
  const columns = await runSql<[string, string, string]>(
    'SELECT table_name, column_name, data_type FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name IN (?) ORDER BY ordinal_position',
    [['', ...layouts.keys()]],
  );
  for (const [view, name, type] of columns) layouts.get(view)?.push(`${name} ${SQL_TYPES[type] ?? 'text'}`);
  return { layouts, claimed, taken: new Set(there.flatMap(([name]) => (layouts.has(name) ? [] : name))) };
}

/** A duration's column looks like a whole number's. Where one has ever become the other, only the values can tell. */
async function withWrongNumbers(runSql: RunSql, tables: readonly Table[]): Promise<Table[]> {
  const entries = await runSql<[string]>(`SELECT facts FROM musiclib_history WHERE facts LIKE '%"reshapes"%'`);
  const reshapes = entries.flatMap(([facts]) => (JSON.parse(facts) as EntryFacts).reshapes ?? []);
  const wrong: Table[] = [];
  for (const table of tables) {
    const past = reshapes.flatMap(({ table: name, before }) => (name === table.name && before?.fields) || []);
    const isNumber = (field: Field): boolean => typeOf(field).sql?.type === 'int';
    const sums = table.fields
      .filter((field) => isNumber(field) && past.some((old) => old.name === field.name && old.type !== field.type))
      .map(({ name }) => `SUM(${escapeId(name)})`);
    if (sums.length === 0) continue;
    const distinct = await runSql(
      `SELECT ${sums} FROM ${escapeId(table.name)} UNION SELECT ${sums} FROM (${viewOf(table)}) v`,
    );
    if (distinct.length > 1) wrong.push(table);
  }
  return wrong;
}

/** The tables whose view is missing or out of date, and those whose name is taken. `isThorough` may read every row. */
export async function checkViews(server: Server, isThorough = false): Promise<{ stale: string[]; taken: string[] }> {
  const runSql: RunSql = (sql, values) => server.read(sql, values);
  const tables = tablesOf(await readServerState(runSql, server.settings.name));
  const { layouts, taken } = await readViews(runSql);
  const alike = tables.filter((table) => layouts.get(table.name)?.join() === layoutOf(table).join());
  const wrong = isThorough ? await withWrongNumbers(runSql, alike) : [];
  const others = tables.filter((table) => !alike.includes(table) || wrong.includes(table)).map(({ name }) => name);
  return { stale: others.filter((name) => !taken.has(name)), taken: others.filter((name) => taken.has(name)) };
}

/** Drops the views that new fields would make wrong, or refuses the save. Call it just before the commit. */
export function withdrawViews(server: Server, before: readonly Table[], after: readonly Table[]): Promise<void> {
  return server.define(async (runSql) => {
    const { layouts, taken } = await readViews(runSql);
    for (const table of after.filter(({ name }) => !taken.has(name))) {
      const old = before.find(({ name }) => name === table.name);
      const view = layouts.get(table.name) ?? [];
      const turnsWrong = conflict(view, layoutOf(table)) && !conflict(view, layoutOf(old));
      if (!turnsWrong && !conflict(columnsSql(old), columnsSql(table))) continue;
      try {
        // Replacing the view first proves that this account can bring it back.
        await createView(runSql, old ?? table);
        await runSql(`DROP VIEW ${escapeId(table.name)}`);
      } catch (error) {
        const cause = `Nothing was changed, since the server's view of ${table.name} must change with its fields.`;
        if (NOT_ALLOWED.includes(numberOf(error)))
          throw new Refusal(`${cause} Ask for the rights CREATE VIEW and DROP, or use an account that has them.`);
        if (numberOf(error) === LOCK_TIMEOUT)
          throw new Refusal(`${cause} An open SQL transaction is using it. Try again when that has ended.`);
        throw error;
      }
    }
  });
}

/** Replaces the views of these tables, and drops those of tables that are gone. Returns what the person should know. */
export async function refreshViews(server: Server, names: readonly string[]): Promise<string | undefined> {
  const refresh = async (runSql: RunSql): Promise<string | undefined> => {
    const state = await readServerState(runSql, server.settings.name);
    const { layouts, taken, claimed } = await readViews(runSql);
    const free = tablesOf(state).filter(({ name }) => !taken.has(name));
    const gone = [...layouts.keys()].filter((name) => !state?.columns.has(name));
    for (const name of gone) await runSql(`DROP VIEW IF EXISTS ${escapeId(name)}`);
    if (free.some(({ name }) => !claimed.includes(name)) || claimed.length !== free.length)
      await runSql('UPDATE musiclib_library SET views = ?', [JSON.stringify(free.map(({ name }) => name))]);
    for (const table of free) if (names.includes(table.name)) await createView(runSql, table);
    // Someone may have changed the fields meanwhile.
    if ((await readServerState(runSql, server.settings.name))?.schema !== state?.schema) return refresh(runSql);
    const hidden = names.filter((name) => taken.has(name) && state?.columns.has(name));
    return hidden.length > 0
      ? `The database has its own ${hidden.join(' and ')}, which is left alone, so SQL cannot reach the library's table of that name.`
      : undefined;
  };
  return server.define(refresh).catch((error: unknown) => {
    const cause = NOT_ALLOWED.includes(numberOf((error as Error).cause)) ? '' : ` ${messageOf(error)}`;
    return `The server's views for SQL are out of date until an account with CREATE VIEW and DROP opens the library.${cause}`;
  });
}
