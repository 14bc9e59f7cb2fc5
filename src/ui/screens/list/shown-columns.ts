import { BARCODE } from '../../../model/circulation/items/barcodes.js';
import { tokenize } from '../../../model/query/tokens.js';
import { COMMON_SHARE } from '../../../model/tables/field-use.js';
import type { Column, LeastWidths } from '../../../model/tables/list-columns.js';
import { columnsWithin } from '../../../model/tables/list-columns.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { fieldNamed, shelfField, titleField } from '../../../model/tables/table.js';
import { isNumeric } from '../../../model/tables/values.js';
import { widthOf } from '../../../model/text/display.js';
import type { UiState } from '../../shell/session.js';
import { usesOf } from './field-uses.js';
import { pickedFields } from './picked-columns.js';
import { rowsInView } from './row-list.js';
import type { RowScreen } from './row-screen.js';

export const COLUMN_GAP = 1;
/** More than a column can show. */
export const LONGEST_CELL = 400;

const LEAST_CHOSEN: LeastWidths = { title: 22, composer: 14, other: 10 };
const LEAST_PICKED: LeastWidths = { title: 14, composer: 10, other: 7 };
const LEAST_LENDER = 16;

function widestIn(rows: readonly Row[], { name }: Field): number {
  return Math.max(0, ...rows.map((row) => widthOf(valueIn(row, name).slice(0, LONGEST_CELL))));
}

/**
 * The picked columns, or else those that the table fills. A field that only the rows in view fill comes last, so that
 * scrolling seldom changes the columns. `hidden` is a field that the list's title gives.
 */
export function shownColumns(
  state: UiState,
  screen: RowScreen,
  derived: readonly Field[],
  room: number,
  { hidden, search = '' }: { readonly hidden?: string; readonly search?: string } = {},
): Column[] {
  const { table, list, sort } = screen;
  const rows = rowsInView(list);
  const uses = usesOf(state, screen);
  const picked = pickedFields(state, screen);
  const title = titleField(table);
  // What an item is fetched by. In the list of loans, that is the barcode with its part.
  const shelf = shelfField(table) ?? (uses ? undefined : fieldNamed(table, BARCODE));
  const searched = tokenize(search, table)
    .flatMap(({ scope }) => scope?.fields ?? [])
    .find((field) => field !== title);
  const asked = sort?.field ?? (picked ? undefined : searched?.name);
  const isHeld = (field: Field): boolean =>
    !uses || field === title || uses.has(field.name) || widestIn(rows, field) > 0;
  const wanted = table.fields.filter(
    (field) =>
      field.name !== hidden && (field.name === sort?.field || (picked ? picked.includes(field) : isHeld(field))),
  );
  const sized = (field: Field): Field => {
    const usual = uses?.get(field.name)?.usualWidth;
    // A number that is cut short is a wrong one.
    const least = isNumeric(field) ? widestIn(rows, field) : 0;
    return usual && field !== title ? { ...field, width: Math.min(field.width, Math.max(usual + 2, least)) } : field;
  };
  const rare = table.fields.flatMap(({ name }) => (uses && (uses.get(name)?.share ?? 0) < COMMON_SHARE ? name : []));
  const withShelfOf = (width: number): Column[] => {
    const fields = (wanted.length + derived.length > 0 ? wanted : [title]).map((field) =>
      field === shelf ? { ...field, width } : sized(field),
    );
    return columnsWithin(table, [...fields, ...derived], room, COLUMN_GAP, asked, {
      whole: shelf?.name,
      rare,
      needsAll: !!picked,
      usualTitle: uses?.get(title.name)?.usualWidth,
      least: picked ? LEAST_PICKED : LEAST_CHOSEN,
    });
  };
  if (!shelf) return withShelfOf(0);
  const needed = widestIn(rows, shelf);
  const columns = withShelfOf(uses?.get(shelf.name)?.usualWidth ?? needed);
  // An unusually long shelf mark first borrows from the widest column, which keeps the others where they are.
  const own = columns.find(({ field }) => field.name === shelf.name);
  const lacking = own ? needed - own.width : 0;
  const lender = widestBut(columns, shelf);
  if (lacking <= 0) return columns;
  if (!lender || lender.width - lacking < LEAST_LENDER) return withShelfOf(needed);
  return columns.map((column) => ({
    ...column,
    width: column.width + (column === own ? lacking : column === lender ? -lacking : 0),
  }));
}

export function widestBut(columns: readonly Column[], spared: Field | undefined): Column | undefined {
  return columns.filter(({ field }) => field.name !== spared?.name).toSorted((a, b) => b.width - a.width)[0];
}
