import { fit, visible, widthOf } from '../text/display.js';
import { counted } from '../text/wording.js';
import { type SqlColumn, type SqlEvent, type SqlOutcome, type SqlValue, textOfValue } from './engine.js';

export interface SqlResult extends SqlOutcome {
  /** None for a statement that gives no rows. */
  readonly columns: readonly SqlColumn[];
  readonly rows: (readonly SqlValue[])[];
}

const WIDEST_COLUMN = 60;

/** Gathers events into results of at most `mostRows`. With `stops`, a result that has so many ends the run. */
export async function gather(
  events: AsyncIterable<SqlEvent>,
  mostRows = Number.POSITIVE_INFINITY,
  stops = true,
): Promise<SqlResult[]> {
  const results: SqlResult[] = [];
  const blank = { affectedRows: 0, insertId: 0, warnings: [] };
  let open: SqlResult | undefined;
  for await (const event of events) {
    if ('columns' in event) {
      open = { ...blank, ...event, rows: [] };
      results.push(open);
    } else if ('rows' in event) {
      for (const row of event.rows) if (open && open.rows.length < mostRows) open.rows.push(row);
      if (stops && open && open.rows.length >= mostRows) break;
    } else {
      if (open) results[results.length - 1] = { ...open, ...event };
      else results.push({ columns: [], rows: [], ...event });
      open = undefined;
    }
  }
  return results;
}

/** The columns' names, with a number after any that is repeated. */
export function distinctNames(columns: readonly SqlColumn[]): string[] {
  const names: string[] = [];
  for (const { name } of columns) {
    let distinct = name;
    for (let repeat = 2; names.includes(distinct); repeat++) distinct = `${name}_${repeat}`;
    names.push(distinct);
  }
  return names;
}

/** In a grid the text "NULL" is quoted, so that it differs from NULL as the empty string does. */
function shownValue(value: SqlValue, nullText: string): string {
  if (value === null) return visible(nullText);
  return value === nullText ? `"${visible(value)}"` : visible(textOfValue(value));
}

/** Lays out rows under their heading, with widths taken from a sample. Longer values are never cut. */
export function gridFor(
  columns: readonly SqlColumn[],
  sample: readonly (readonly SqlValue[])[],
  nullText = 'NULL',
): { heading: string[]; lineOf(row: readonly SqlValue[]): string } {
  const widths = columns.map(({ name }, index) =>
    Math.min(
      WIDEST_COLUMN,
      sample.reduce(
        (most, row) => Math.max(most, widthOf(shownValue(row[index] ?? null, nullText))),
        widthOf(visible(name)),
      ),
    ),
  );
  const cell = (text: string, index: number, isNumber = false): string =>
    widthOf(text) > (widths[index] ?? 0) ? text : fit(text, widths[index] ?? 0, isNumber ? 'right' : 'left');
  return {
    heading: [
      columns
        .map(({ name }, index) => cell(visible(name), index))
        .join(' | ')
        .trimEnd(),
      widths.map((width) => '-'.repeat(width)).join('-+-'),
    ],
    lineOf: (row) =>
      row
        .map((value, index) => cell(shownValue(value, nullText), index, typeof value === 'number'))
        .join(' | ')
        .trimEnd(),
  };
}

export function describeOutcome({ affectedRows, insertId, warnings }: SqlOutcome, hadRows: boolean): string[] {
  const done = hadRows ? [] : [`${counted(affectedRows, 'row')} affected${insertId ? `; insert id ${insertId}` : ''}.`];
  return [...done, ...warnings];
}
