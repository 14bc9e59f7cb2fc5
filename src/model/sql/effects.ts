import { type Dialect, type Statement, tokensOf } from './statements.js';

// What a statement does, as far as its words tell.

const CHANGES_ROWS = ['insert', 'update', 'delete', 'replace', 'truncate', 'load'];
const CHANGES_TABLES = ['drop', 'alter', 'rename'];
const BEFORE_TABLE = ['into', 'from', 'table', 'or', 'ignore', 'replace', 'low_priority', 'high_priority', 'delayed'];
const ONLY_NAMES = ['select', 'show', 'grant', 'revoke'];
/** A server commits before each of these. */
const COMMITS_FIRST = [
  ...CHANGES_TABLES,
  ...'create truncate grant revoke lock unlock analyze optimize repair check flush reset install uninstall'.split(' '),
];

/** Its words from the verb on. MariaDB runs a statement behind SET STATEMENT … FOR, ANALYZE, or a comment's M. */
export function ownWords({ words }: Statement): readonly string[] {
  let own = words[0] === 'm' ? words.slice(1) : words;
  if (own[0] === 'set' && own[1] === 'statement') own = own.slice(own.indexOf('for') + 1);
  const verb = own[0] === 'analyze' ? own.findIndex((word) => [...CHANGES_ROWS, 'select', 'with'].includes(word)) : 0;
  return own.slice(Math.max(0, verb));
}

export function changesRows(statement: Statement): boolean {
  const words = ownWords(statement);
  return (words[0] === 'with' ? words : words.slice(0, 1)).some((word) => CHANGES_ROWS.includes(word));
}

export function changesTables(statement: Statement): boolean {
  return CHANGES_TABLES.includes(ownWords(statement)[0] ?? '');
}

export function readsWithLocks({ words }: Statement): boolean {
  return ['create', 'set', 'do'].includes(words[0] ?? '') && words.includes('select');
}

/** The first table that a writing statement names. */
export function targetOf(statement: Statement, database?: string): string | undefined {
  return ownWords(statement)
    .slice(1)
    .find((word) => !BEFORE_TABLE.includes(word) && word !== database?.toLowerCase());
}

/** Also from inside a routine, a trigger or a prepared text. */
export function mayChangeOwnTables({ words, text }: Statement): boolean {
  const [verb = ''] = words;
  if (words.includes('prepare') || words.includes('immediate'))
    return (
      /musiclib_/i.test(text) && new RegExp(`\\b(${[...CHANGES_ROWS, ...CHANGES_TABLES].join('|')})\\b`, 'i').test(text)
    );
  if (ONLY_NAMES.includes(verb) || !words.some((word) => word.startsWith('musiclib_'))) return false;
  return words.some((word) => CHANGES_ROWS.includes(word) || CHANGES_TABLES.includes(word));
}

/** True or false where it sets autocommit. */
export function autocommitSetBy({ text }: Statement): boolean | undefined {
  const value = /^set\s+(?:session\s+|local\s+|@@(?:session\.|local\.)?)?autocommit\s*:?=\s*'?(\w+)/i.exec(text)?.[1];
  return value === undefined ? undefined : !/^(0|off|false)$/i.test(value);
}

/** Whether it is a SET of nothing but user variables, in every SQL mode. Modes differ in what a backslash escapes. */
export function setsOnlyUserVariables(sql: string): boolean {
  // A server may or may not run what such a comment holds.
  if (/\/\*M?!/.test(sql)) return false;
  return [sql, sql.replaceAll('\\', '_'), sql.replaceAll('\\"', '_"')].every((reading) => {
    const words = tokensOf(reading, 'mysql').map(({ text }) => text.toLowerCase());
    const isSyntaxError = words.includes("'") || words.includes('"');
    let depth = 0;
    const setsOther = words.some((word, at) => {
      depth += Number(word === '(') - Number(word === ')');
      const startsItem = at === 0 || (word === ',' && depth === 0);
      return startsItem && (words[at + 1] !== '@' || words[at + 2] === '@');
    });
    return words[0] === 'set' && (isSyntaxError || !setsOther);
  });
}

/** Some settings are refused inside a transaction. */
export function isSetting(statement: Statement): boolean {
  return ownWords(statement)[0] === 'set';
}

export function begins({ words: [verb, next] }: Statement): boolean {
  return (verb === 'start' && next === 'transaction') || (verb === 'begin' && next !== 'not');
}

export function isCommit({ words: [verb] }: Statement): boolean {
  return verb === 'commit' || verb === 'end';
}

export function isRollback({ words }: Statement): boolean {
  return words[0] === 'rollback' && !words.includes('to');
}

/** Whether a server commits what went before it, without being told to. */
export function commitsUnasked(statement: Statement, dialect: Dialect): boolean {
  const words = ownWords(statement);
  const isOfTemporary = words.slice(1, 4).includes('temporary');
  return (
    dialect === 'mysql' &&
    (begins(statement) ||
      autocommitSetBy(statement) === true ||
      (COMMITS_FIRST.includes(words[0] ?? '') && !isOfTemporary))
  );
}
