import { createHash } from 'node:crypto';
import { LIFE_DATES } from '../../../../model/composers/life-dates.js';
import { type Row, rowIdentity, valueIn } from '../../../../model/tables/row.js';
import { COMPOSER, type Table, titleField } from '../../../../model/tables/table.js';
import type { Pages } from '../../common/text-rows.js';

/** They change while the record stays the same item. */
const PASSING_FIELDS = ['notes', 'copies', LIFE_DATES.name];
/** 64 bits: a million records collide once in some 37 million catalogs. */
const DIGITS = 16;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, DIGITS);

/** Digests of ever more of a row. The last is of all of it. */
function digestsOf(table: Table, row: Row): string[] {
  const only = (keeps: (name: string) => boolean): string =>
    rowIdentity(Object.fromEntries(Object.entries(row).filter(([name]) => keeps(name))));
  const naming = [COMPOSER, titleField(table).name, 'barcode'];
  const lasting = only((name) => !PASSING_FIELDS.includes(name));
  const least = valueIn(row, 'barcode').trim() ? only((name) => naming.includes(name)) : lasting;
  return [least, lasting, rowIdentity(row)].map((text, level) => digest(`${level}\n${text}`));
}

/**
 * Gives each record a 001 from the least of it that no other record of the catalog shares. The whole catalog is
 * consulted, so that a record has the same number in every selection.
 */
export async function controlNumbers(table: Table, catalog: Pages): Promise<(row: Row) => string> {
  const firstHolders = new Map<string, string>();
  const shared = new Set<string>();
  for await (const rows of catalog)
    for (const row of rows) {
      const digests = digestsOf(table, row);
      const whole = digests.pop() as string;
      for (const part of digests) {
        if (!firstHolders.has(part)) firstHolders.set(part, whole);
        else if (firstHolders.get(part) !== whole) shared.add(part);
      }
    }
  firstHolders.clear();
  const given = new Map<string, number>();
  return (row) => {
    const number = digestsOf(table, row).find((part) => !shared.has(part)) as string;
    const count = (given.get(number) ?? 0) + 1;
    given.set(number, count);
    // Records that are alike in every field can be told apart only by counting.
    return `ml${number}${count > 1 ? `-${count}` : ''}`;
  };
}
