import { today } from '../circulation/loans.js';
import { derivedFieldsOf, showing, withDerivedFields } from '../derived/fields.js';
import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import { pagesOf, type Selection } from '../store/store.js';
import { alignmentOf } from '../tables/list-columns.js';
import { type Row, valueIn } from '../tables/row.js';
import { COMPOSER, declareField, type Field, RECORDS, requireField, shelfField, type Table } from '../tables/table.js';
import { fit, visible, widthOf, wrap } from '../text/display.js';
import { counted } from '../text/wording.js';
import { inSections, type Section } from './sections.js';
import { Totals } from './totals.js';

/** Rows to print or export, and what to call them. */
export interface Listing {
  readonly title: string;
  readonly table: Table;
  readonly selection: Selection;
  /** The field that the rows are in order of, when that is not the composer. */
  readonly sortedBy?: string;
  /** Divides the rows, in their order, for printing. An export takes no notice of this or of what follows. */
  readonly sections?: readonly Section[];
  /** What is printed unless a person picks the columns, where that is not every field that holds anything. */
  readonly usualColumns?: readonly Field[];
  /** What a message calls the printout, where that is not so many records: "3 reminders". */
  readonly summary?: string;
}

export interface Printout extends Listing {
  readonly columns: readonly Field[];
  /** Each composer is a heading instead of a column. */
  readonly byComposer: boolean;
  /** The person or the listing picked the columns. */
  readonly isChosen: boolean;
}

export const GAP = '  ';
const PROSE_WIDTH = 76;
export const PAGE_BREAK = '\f';

/** The table's fields, and after them any cells of long rows that no field covers; and which of them hold anything. */
export async function fieldsInUse({ table, selection }: Listing): Promise<{ all: Field[]; filled: Field[] }> {
  const used = new Set<string>();
  for await (const rows of pagesOf(selection))
    for (const row of rows) for (const name in row) if (row[name]) used.add(name);
  const surplus = [...used].filter((name) => !table.fields.some((field) => field.name === name));
  const all = [...table.fields, ...surplus.map((name) => declareField(name))];
  return { all, filled: all.filter(({ name }) => used.has(name)) };
}

export function requireShelfField(table: Table): Field {
  const field = shelfField(table);
  if (!field) throw new Refusal('There is no field for shelf marks.', { remedy: { setting: 'shelfField' } });
  return field;
}

/** `chosen` names the columns, with commas between. Without it, every field that holds anything is printed. */
export async function printoutOf(store: Store, listing: Listing, chosen = ''): Promise<Printout> {
  const { table, sortedBy, sections, summary = 'no records' } = listing;
  if (sections?.length === 0) throw new Refusal(`There is nothing to print: ${summary}.`);
  const named = chosen
    .split(',')
    .flatMap((name) => (name.trim() ? requireField(withDerivedFields(table), name.trim()) : []));
  const picked = named.length > 0 ? named : (listing.usualColumns ?? []);
  const isChosen = picked.length > 0;
  const { all, filled } = isChosen ? { all: picked, filled: picked } : await fieldsInUse(listing);
  const byComposer = table.name === RECORDS && !sortedBy && !picked.some(({ name }) => name === COMPOSER);
  const sorted = isChosen ? [] : derivedFieldsOf(table).flatMap(({ field }) => (field.name === sortedBy ? field : []));
  const columns = [...(filled.length > 0 ? filled : all), ...sorted].filter(
    ({ name }) => !(byComposer && name === COMPOSER),
  );
  if (!isChosen) columns.sort((a, b) => Number(b.name === sortedBy) - Number(a.name === sortedBy));
  return { ...listing, selection: showing(store, listing.selection, columns), columns, byComposer, isChosen };
}

/** One line of a text table. Each value is padded to its field's width, and cut to it unless `keepsLong`. */
export function fixedWidthLine(fields: readonly Field[], textOf: (field: Field) => string, keepsLong = false): string {
  const cells = fields.map((field) => {
    const text = keepsLong ? visible(textOf(field)) : textOf(field);
    return keepsLong && widthOf(text) >= field.width ? text : fit(text, field.width, alignmentOf(field));
  });
  return cells.join(GAP);
}

/** A value that is wider than its column goes on in the lines below, so that nothing is cut. */
function wrappedLines(fields: readonly Field[], textOf: (field: Field) => string): string {
  const cells = new Map(fields.map((field) => [field, wrap(textOf(field), field.width)]));
  const height = Math.max(...Array.from(cells.values(), (lines) => lines.length));
  let text = '';
  for (let line = 0; line < height; line++)
    text += `${fixedWidthLine(fields, (field) => cells.get(field)?.[line] ?? '').trimEnd()}\n`;
  return text;
}

function prose(lines: readonly string[]): string {
  return lines.map((line) => `${wrap(line, PROSE_WIDTH).join('\n')}\n`).join('');
}

function textAbove(title: string, { heading, date = today(), above = [] }: Section): string {
  const own = heading ? [heading, ...above] : above;
  return prose([title, date, '', ...own, ...(own.length > 0 ? [''] : [])]);
}

export async function* printedText(
  { columns, byComposer, selection, title, sections }: Printout,
  limit?: number,
): AsyncGenerator<string> {
  const fields = columns.map((field) => ({ ...field, width: Math.max(field.width, widthOf(visible(field.label)), 2) }));
  const header =
    wrappedLines(fields, (field) => field.label) + wrappedLines(fields, (field) => '-'.repeat(field.width));
  const count = await selection.count();
  let composer: string | undefined;
  const headingFor = (row: Row): string => {
    if (!byComposer || row[COMPOSER] === composer) return '';
    composer = valueIn(row, COMPOSER);
    return `\n${visible(composer)}\n${'~'.repeat(widthOf(visible(composer)))}\n`;
  };
  const totals = new Totals(sections ? [] : columns);
  let pageBreak = '';
  for await (const { begins, rows, ends } of inSections(sections ?? [{ size: count }], pagesOf(selection, limit))) {
    if (begins) {
      const above = sections ? textAbove(title, begins) : `${visible(title)} (${counted(count, 'record')})\n\n`;
      yield pageBreak + above + header;
      pageBreak = PAGE_BREAK;
      composer = undefined;
    }
    yield rows.map((row) => headingFor(row) + wrappedLines(fields, ({ name }) => valueIn(row, name))).join('');
    totals.add(rows);
    const below = ends && (ends.below ?? totals.lines());
    if (below?.length) yield prose(['', ...below]);
  }
}
