import { Refusal } from '../../../model/refusal.js';
import { requireWritable } from '../../../model/store/store.js';
import { declareField, type Table } from '../../../model/tables/table.js';
import { mentionsPassword } from '../../../model/text/passwords.js';
import { edit } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { listKind, switchToList } from '../../screens/list/list.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { listContents } from '../../screens/list/list-screen.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, NO_LISTINGS } from '../../shell/commands.js';
import type { Feature, Session } from '../../shell/session.js';
import { SCREEN_WORDING } from '../../shell/wording.js';
import type { SqlConsole } from './console.js';
import { CONSOLE, consoleOf, updateConsole } from './console.js';
import { browseDatabases } from './sql-browser.js';
import { askForValues, runStatements } from './statements.js';

const STATEMENTS: Table = {
  name: 'statements',
  fields: [declareField('statement', { label: 'Earlier statements', width: 200 })],
};

function typedStatement({ input }: ListScreen): string {
  const text = input.text.trim();
  if (!text) throw new Refusal('Type a statement first, or press Up for an earlier one.');
  return text;
}

function showPlan(session: Session, screen: ListScreen): Promise<void> | void {
  const { sql } = consoleOf(session);
  const [first] = sql.split(typedStatement(screen));
  // MySQL 9 would give a tree, all in one cell.
  const form = sql.engine.dialect === 'sqlite' ? 'QUERY PLAN' : 'FORMAT=TRADITIONAL';
  return askForValues(session, `EXPLAIN ${form} ${first?.text}`);
}

function chooseOption(session: Session, _: Key, screen: ListScreen): void {
  const { sql, mayWrite } = consoleOf(session);
  const running = (label: string, script: string): { label: string; run: () => Promise<void> } => ({
    label,
    run: () => runStatements(session, script),
  });
  const toggle = (): void => {
    requireWritable(session.state.overview);
    if (sql.isInTransaction) throw new Refusal('Commit or roll back first.');
    updateConsole(session, { mayWrite: !mayWrite });
  };
  const isServer = sql.engine.dialect === 'mysql';
  const status = isServer
    ? 'SELECT VERSION() AS version, CURRENT_USER() AS user, DATABASE() AS `database`; SHOW GLOBAL STATUS'
    : 'SELECT sqlite_version() AS sqlite';
  const autocommit = running(
    `Turn autocommit ${sql.isAutocommitting ? 'off' : 'on'}`,
    `SET autocommit = ${Number(!sql.isAutocommitting)}`,
  );
  ask(session, {
    title: 'SQL options',
    text: [],
    answers: [
      { label: mayWrite ? 'Make it read-only' : 'Allow changes', run: toggle },
      ...(isServer ? [autocommit] : []),
      ...(sql.isInTransaction ? [running('Commit', 'COMMIT'), running('Roll back', 'ROLLBACK')] : []),
      { label: 'Browse the tables and columns', run: browseDatabases },
      { label: 'Show the query plan', run: () => showPlan(session, screen) },
      running('Version and status', status),
    ],
  });
}

function enterStatement(session: Session, _: Key, screen: ListScreen): Promise<void> | void {
  const script = typedStatement(screen);
  // A statement that sets a password is not kept where it would stay on the screen.
  const kept = mentionsPassword(script) ? [] : [script];
  const earlier = consoleOf(session).statements.filter((other) => other !== script);
  updateConsole(session, { statements: [...kept, ...earlier], recalled: -1 }, '');
  return askForValues(session, script);
}

function recallStatement(session: Session, key: Key): void {
  const { statements, recalled: old } = consoleOf(session);
  const recalled = Math.max(-1, Math.min(statements.length - 1, old + (key.name === 'up' ? 1 : -1)));
  updateConsole(session, { recalled }, statements[recalled] ?? '');
}

function titleFor({ sql, mayWrite }: SqlConsole): string {
  const mode = [
    mayWrite ? 'changes allowed' : 'read-only',
    !sql.isAutocommitting && 'autocommit off',
    sql.isInTransaction && 'in a transaction',
  ];
  return `SQL: ${mode.filter(Boolean).join(', ')}`;
}

export const SQL_CONSOLE = listKind<SqlConsole, string>({
  help: 'SQL',
  scopes: [],
  commands: [
    {
      label: 'Run',
      help: 'Run the statements, after asking for any values',
      keys: ['enter'],
      footer: 1,
      run: enterStatement,
    },
    {
      label: 'Earlier',
      help: 'Go through the earlier statements',
      keys: ['up', 'down'],
      footer: 5,
      run: recallStatement,
    },
    {
      label: 'Options',
      help: 'List the tables, the query plan, allowing changes and transactions',
      keys: ['ctrl+o'],
      footer: 2,
      run: chooseOption,
    },
  ],
  header: {
    kind: 'prompt',
    label: () => 'SQL',
    type: (session, key, screen) => session.change(screen, { input: edit(screen.input, key) }),
  },
  table: () => STATEMENTS,
  title: titleFor,
  whenEmpty: () =>
    'Type a statement and press Enter. For example: SELECT composer, COUNT(*) FROM records GROUP BY composer',
  load: (_, { statements }) => listContents(STATEMENTS, statements, (statement) => ({ statement })),
  describe: (_, statement) => [statement],
  listings: NO_LISTINGS,
});

function openConsole(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    if (!CONSOLE.of(session.state)) {
      const sql = await session.library.exchange.openSql(SCREEN_WORDING);
      CONSOLE.set(session, { sql, statements: [], recalled: -1, mayWrite: false });
    }
    await switchToList(session, SQL_CONSOLE, consoleOf(session));
  });
}

export const SQL: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'SQL',
      help: 'Run SQL statements on the library',
      menu: 'Tools',
      words: 'query database',
      run: openConsole,
    },
  ],
};
