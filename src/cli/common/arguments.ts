import { InvalidArgumentError } from 'commander';
import { Refusal } from '../../model/refusal.js';
import type { Row } from '../../model/tables/row.js';
import { requireField, type Table } from '../../model/tables/table.js';
import { quoted } from '../../model/text/wording.js';
import { withSpokenDates } from './spoken-dates.js';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** FIELD=VALUE arguments as a row of just those fields. */
export function assignedValues(table: Table, assignments: readonly string[]): Row {
  const values = new Map<string, string>();
  for (const assignment of assignments) {
    const equals = assignment.indexOf('=');
    if (equals < 1) throw new Refusal(`${quoted(assignment)} is not FIELD=VALUE. Write it as title="Cello Concerto".`);
    const { name } = requireField(table, assignment.slice(0, equals));
    if (values.has(name)) throw new Refusal(`The field ${name} is given twice. Give it once.`);
    values.set(name, assignment.slice(equals + 1));
  }
  return withSpokenDates(table, Object.fromEntries(values));
}

const TAKES_SEARCH = new Set(['search', 'modify', 'delete', 'export', 'print', 'stocktake']);

/**
 * Keeps a search's "-cantata" from being read as `-c antata`, by putting a space before it. A value joined to its
 * option is still taken as one where it looks like a path.
 */
export function shieldNegations(words: readonly string[], takesValue: (word: string) => boolean): string[] {
  const command = words.findIndex((word) => TAKES_SEARCH.has(word));
  return words.map((word, index) => {
    const isNegation = /^-[^-]./.test(word) && !/^-[co](\.{0,2}\/|~|[\w/-]+\.[a-z]{3,5}$)/.test(word);
    return command >= 0 && index > command && isNegation && !takesValue(words[index - 1] ?? '') ? ` ${word}` : word;
  });
}

/** Commander's help command looks only one word deep, so `help fields add` becomes `fields add --help`. */
export function withDeepHelp(words: readonly string[]): readonly string[] {
  return words[0] === 'help' && /^[a-z]/.test(words[2] ?? '') ? [...words.slice(1), '--help'] : words;
}
