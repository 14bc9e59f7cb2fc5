import type { Field, Table } from '../tables/table.js';
import { changesRows } from './effects.js';
import type { Statement } from './statements.js';

// Which columns SQLite may read for a statement. Each test errs towards more, which costs only time. They look at the
// whole text, since SQLite also takes a string in single quotes as a name.

const QUERIES = ['select', 'with', 'values', 'explain'];
/** Before a comma, FROM or a comment, where the star of COUNT(*) or of a product never stands. */
const WILDCARD = /\*\s*(,|from|--|\/\*)/;
/** Without a bracket after it, IN takes a whole table. */
const IN_TABLE = /(?<![a-z_])in\b\s*[^\s(]/;

/** A query leaves nothing behind, such as a view, trigger or index, that would read a column for a later statement. */
export function isQuery(statement: Statement): boolean {
  return QUERIES.includes(statement.words[0] ?? '') && !changesRows(statement);
}

/** The fields of a table that a query may read, where the database holds nothing but the library's tables. */
export function fieldsReadBy({ text, words }: Statement, table: Table): readonly Field[] {
  const lowered = text.toLowerCase();
  const isNamed = ({ name }: Field | Table): boolean => lowered.includes(name.toLowerCase());
  if (!isNamed(table)) return [];
  const readsAll = WILDCARD.test(lowered) || IN_TABLE.test(lowered) || words.includes('natural');
  return readsAll ? table.fields : table.fields.filter(isNamed);
}
