import { quotedName } from '../../../model/sql/engine.js';
import type { SqlResult } from '../../../model/sql/results.js';
import type { Table } from '../../../model/tables/table.js';
import { typeOf } from '../../../model/tables/values.js';
import { openPager } from '../../screens/pager/pager.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { consoleOf, updateConsole } from './console.js';
import { resultLines, resultsOf } from './statements.js';

const COLUMNS = `SELECT column_name AS name, data_type AS type, COALESCE(character_maximum_length, numeric_precision) AS length,
  column_key AS \`key\`, is_nullable AS nullable FROM information_schema.columns WHERE table_schema = ? AND table_name = ? ORDER BY ordinal_position`;

function showColumns(session: Session, table: string, results: readonly SqlResult[]): void {
  const start = (): void => {
    closeDialogs(session);
    updateConsole(session, {}, `SELECT * FROM ${table} LIMIT 100`);
  };
  openPager(session, table, resultLines(results), {
    left: 0,
    fixed: 2,
    confirm: { label: 'Start a query', run: start },
  });
}

/** A library's own table, as its schema declares it. */
function declaredColumns({ fields }: Table): SqlResult {
  const rows = fields.map((field) => [
    field.name,
    field.type,
    field.width,
    field.key ? 'PRI' : field.unique ? 'UNI' : '',
    typeOf(field).sql ? 'YES' : 'NO',
  ]);
  return {
    columns: ['name', 'type', 'length', 'key', 'nullable'].map((name) => ({ name })),
    rows,
    affectedRows: 0,
    insertId: 0,
    warnings: [],
  };
}

async function choose(
  session: Session,
  title: string,
  query: string,
  values: readonly string[],
  next: (name: string) => Promise<void>,
  first?: string,
): Promise<void> {
  const { sql } = consoleOf(session);
  const names = (await resultsOf(session, query, values))[0]?.rows.map(([name]) => String(name)) ?? [];
  const unlisted = values[0] === sql.database ? sql.staleTables.filter((name) => !names.includes(name)) : [];
  const answers = [...names, ...unlisted].map((name) => ({ label: name, run: () => next(name) }));
  ask(session, {
    title,
    text: [],
    answers: answers.length > 0 ? answers : [{ label: '(none)' }],
    selected: Math.max(0, names.indexOf(first ?? '')),
  });
}

export function browseDatabases(session: Session): Promise<void> | void {
  const { sql } = consoleOf(session);
  const home = sql.database;
  if (home === undefined) {
    const answers = session.state.overview.tables.map((table) => ({
      label: table.name,
      run: () => showColumns(session, quotedName(table.name), [declaredColumns(table)]),
    }));
    return ask(session, { title: 'Tables', text: [], answers });
  }
  const chooseTable = (database: string): Promise<void> => {
    const tables = 'SELECT table_name FROM information_schema.tables WHERE table_schema = ? ORDER BY table_name';
    const open = async (table: string): Promise<void> => {
      const isStale = database === home && sql.staleTables.includes(table);
      const declared = isStale && session.state.overview.tables.find(({ name }) => name === table);
      const columns = declared ? [declaredColumns(declared)] : await resultsOf(session, COLUMNS, [database, table]);
      showColumns(session, `${quotedName(database)}.${quotedName(table)}`, columns);
    };
    return choose(session, `Tables of ${database}`, tables, [database], open, 'records');
  };
  return choose(session, 'Databases', 'SHOW DATABASES', [], chooseTable, home);
}
