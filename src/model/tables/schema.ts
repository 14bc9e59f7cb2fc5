import { quoted } from '../text/wording.js';
import { COMPOSER, MOST_FIELDS, RECORDS, storedFields, type Table } from './table.js';
import { TYPES } from './types/index.js';

/** Safe as it stands in a file name, an XML tag and an SQL statement. */
const NAME = /^[a-z][a-z0-9_]{0,47}$/i;
const WIDEST = 1000;
const NAME_RULE = 'must be up to 48 letters (a to z), digits and underscores, and begin with a letter';

/** What is wrong with a table's declaration, and with which of its stored fields, counting from 0. */
export function problemWithTable(table: Table): { problem: string; field?: number } | undefined {
  const fields = storedFields(table);
  if (!NAME.test(table.name)) return { problem: `the table name ${quoted(table.name)} ${NAME_RULE}` };
  if (fields.length === 0) return { problem: 'a table needs at least one field' };
  if (fields.length > MOST_FIELDS) return { problem: `a table can have at most ${MOST_FIELDS} fields` };
  const taken = new Set<string>();
  for (const [field, { name, type, choices, key, width, skipArticles }] of fields.entries()) {
    const problem = [
      !NAME.test(name) && `the field name ${quoted(name)} ${NAME_RULE}`,
      table.name === RECORDS && name.toLowerCase() === COMPOSER && 'composer is implied, and must not be declared',
      taken.has(name.toLowerCase()) && `there is already a field named ${name}`,
      !(Number.isInteger(width) && width >= 1 && width <= WIDEST) && `the width of ${name} must be from 1 to ${WIDEST}`,
      type === 'choice' && !choices?.length && `${name} is a choice, and needs a list of choices`,
      type !== 'choice' && choices && `${name} has choices, and so needs the type "choice"`,
      skipArticles && !TYPES[type].canSkipArticles && `${name} has the type ${type}, and only text can skip articles`,
      table.name === RECORDS && key && 'records have no key; use unique instead',
    ].find(Boolean);
    if (problem) return { problem, field };
    taken.add(name.toLowerCase());
  }
  return undefined;
}
