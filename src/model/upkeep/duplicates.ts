import { BARCODE, barcodeOf } from '../circulation/items/barcodes.js';
import { groupBy } from '../multimap.js';
import type { Progress } from '../pace.js';
import { meaningOf, valueTerm } from '../query/text-terms.js';
import type { ChangeSet } from '../store/change-set.js';
import { editOf } from '../store/row-edits.js';
import { allRows, pagesOf, type Store } from '../store/store.js';
import { describeRow, type Row, titleOf, valueIn } from '../tables/row.js';
import { COMPOSER, type Field, storedFields, type Table, titleField } from '../tables/table.js';
import { wordsOf } from '../text/fold.js';

export type Pair = readonly [Row, Row];

/** Without its performer a record is a score, not a recording with a gap in it. */
const NEVER_A_GAP = /^(title$|performer|arranger$)/;

/** A field of a record as search sees it. */
function meanings(table: Table): (row: Row, field: Field) => string {
  const titles = new Map<string, string>();
  const title = titleField(table);
  return (row, field) => {
    const value = valueIn(row, field.name);
    if (field.name === BARCODE) return barcodeOf(row);
    if (field !== title)
      return wordsOf(value)
        .join(' ')
        .replace(/(?<!\d) | (?!\d)/g, '');
    if (!titles.has(value)) titles.set(value, meaningOf(value));
    return titles.get(value) as string;
  };
}

/** The rows that share their key with another. */
function withCompany(rows: readonly Row[], keyOf: (row: Row) => string): Row[] {
  const shared = new Set([...groupBy(rows, keyOf).values()].filter((group) => group.length > 1).flat());
  return rows.filter((row) => shared.has(row));
}

/** Pairs among one composer's records. Records are grouped by their values, so no two are compared directly. */
function pairsAmong(table: Table, rows: readonly Row[]): { same: Pair[]; fuller: Pair[] } {
  const fields = storedFields(table);
  const meaning = meanings(table);
  const firsts = new Map<string, { row: Row; values: string[] }>();
  const same: Pair[] = [];
  // Most records differ in a field that must agree, and then their others need not be read. Titles cost most.
  const candidates = fields
    .filter(({ name }) => NEVER_A_GAP.test(name))
    .reduceRight((left, field) => withCompany(left, (row) => meaning(row, field)), rows);
  for (const row of candidates) {
    const values = fields.map((field) => meaning(row, field));
    const first = firsts.get(values.join('|'));
    if (first) same.push([first.row, row]);
    else firsts.set(values.join('|'), { row, values });
  }
  const alike = groupBy([...firsts.values()], ({ values }) =>
    values.filter((_, index) => NEVER_A_GAP.test(fields[index]?.name ?? '')).join('|'),
  );
  return { same, fuller: [...alike.values()].flatMap(pairsWithGaps) };
}

/** Records that agree wherever both have something. One that agrees so with several is paired with none. */
function pairsWithGaps(records: readonly { row: Row; values: readonly string[] }[]): Pair[] {
  const filled = (values: readonly string[]): number => values.filter(Boolean).length;
  const kinds = [...groupBy(records, ({ values }) => values.map((value) => Number(!value)).join('')).values()];
  const partners = new Map<Row, number>();
  const pairs: Pair[] = [];
  for (const [index, ones] of kinds.entries()) {
    for (const others of kinds.slice(index + 1)) {
      const common = ({ values }: (typeof records)[number]): string =>
        values.filter((_, at) => ones[0]?.values[at] && others[0]?.values[at]).join('|');
      const agreeing = groupBy(others, common);
      for (const [key, some] of groupBy(ones, common)) {
        const matches = agreeing.get(key) ?? [];
        for (const { row } of some) partners.set(row, (partners.get(row) ?? 0) + matches.length);
        for (const { row } of matches) partners.set(row, (partners.get(row) ?? 0) + some.length);
        const [one] = some;
        const [other] = matches;
        if (one && other)
          pairs.push(filled(one.values) >= filled(other.values) ? [one.row, other.row] : [other.row, one.row]);
      }
    }
  }
  return pairs.filter((pair) => pair.every((row) => partners.get(row) === 1));
}

/** Records that are the same but for spelling, and after them those that differ only where one is empty. */
export async function findDuplicates(store: Store, { signal, report }: Progress = {}): Promise<Pair[]> {
  const { catalog, records } = await store.overview();
  const found: ReturnType<typeof pairsAmong>[] = [];
  const section: Row[] = [];
  let read: number = 0;
  for await (const rows of pagesOf(store.select({}, signal))) {
    for (const row of rows) {
      if (section[0] && section[0][COMPOSER] !== row[COMPOSER]) found.push(pairsAmong(catalog, section.splice(0)));
      section.push(row);
    }
    read += rows.length;
    if (read < records) report?.(`Looking for duplicates… ${Math.floor((read * 100) / records)}%`);
    await new Promise((resolve) => setImmediate(resolve));
  }
  found.push(pairsAmong(catalog, section));
  return found.flatMap(({ same }) => same).concat(found.flatMap(({ fuller }) => fuller));
}

/** What to say about a record that is about to be added, if it seems to be there already. */
export async function duplicateNotice(store: Store, catalog: Table, row: Row): Promise<string> {
  const query = valueTerm(titleOf(catalog, row).slice(0, 500), [titleField(catalog)]);
  const alike = await allRows(store.select({ query, group: { by: 'composer', name: valueIn(row, COMPOSER) } }));
  const { same, fuller } = pairsAmong(catalog, [...alike, row]);
  const other = [...same, ...fuller].find((pair) => pair.includes(row))?.find((member) => member !== row);
  return other ? ` It looks like a duplicate of ${describeRow(catalog, other)}.` : '';
}

/** The fields in which the two differ and both have something, so that someone must choose. */
export function contestedFields(table: Table, [one, other]: Pair): string[] {
  return table.fields.flatMap(({ name }) =>
    valueIn(one, name) && valueIn(other, name) && one[name] !== other[name] ? name : [],
  );
}

/** Makes one record of the first, with its gaps filled from the second, and the chosen values. */
export function mergingPair(table: Table, [one, other]: Pair, chosen: Row): ChangeSet {
  const filled = Object.fromEntries(
    Object.keys({ ...one, ...other }).map((name) => [name, valueIn(one, name) || valueIn(other, name)]),
  );
  const after = { ...filled, ...chosen };
  // The line that has the barcode stays, and with it its place among the works on its item.
  const [kept, gone] = barcodeOf(after) === barcodeOf(one) ? [one, other] : [other, one];
  const changeSet = editOf(table, 'modify', [{ before: kept, after }, { before: gone }]);
  return {
    ...changeSet,
    action: 'merge',
    mergedInto: new Map([[gone, after]]),
    summary: `Merged two records into ${describeRow(table, after)}`,
  };
}
