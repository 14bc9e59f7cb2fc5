import type { FieldUses } from '../../../model/tables/field-use.js';
import { COMMON_SHARE } from '../../../model/tables/field-use.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { shelfField, titleField } from '../../../model/tables/table.js';
import { clip, fit, widthOf } from '../../../model/text/display.js';

const WIDEST_LABEL = 20;
const SLOT_GAP = 2;

/** Where one field stands, in every record. */
export interface DetailSlot {
  readonly field: Field;
  /** Padded where the labels form a column, and otherwise with a colon. */
  readonly label: string;
  readonly row: number;
  readonly column: number;
  /** Of the value. */
  readonly width: number;
  readonly lines: number;
}

export interface DetailsPane {
  readonly width: number;
  readonly height: number;
  /** A field that the list's title gives. */
  readonly hidden?: string;
  readonly uses?: FieldUses;
}

export function detailLabel({ label }: Field): string {
  return `${clip(label, WIDEST_LABEL)}:`;
}

function usualWidth(field: Field, { uses }: DetailsPane): number {
  return uses?.get(field.name)?.usualWidth ?? field.width;
}

/** One field to a line, and further lines for the long ones while there is room. */
function inOneColumn(fields: readonly Field[], pane: DetailsPane, height: number): DetailSlot[] {
  const labelWidth = Math.max(...fields.map((field) => widthOf(detailLabel(field))));
  const width = pane.width - labelWidth - 1;
  let spare = height - fields.length;
  let row = 0;
  return fields.map((field) => {
    const further = Math.min(spare, Math.ceil((1.2 * usualWidth(field, pane)) / width) - 1);
    const slot = {
      field,
      label: fit(clip(field.label, WIDEST_LABEL), labelWidth),
      row,
      column: 0,
      width,
      lines: 1 + further,
    };
    spare -= further;
    row += slot.lines;
    return slot;
  });
}

/** Short fields share lines, each on the first that has room for it. Those for which none has are left out. */
function sharingLines(fields: readonly Field[], title: Field, pane: DetailsPane, height: number): DetailSlot[] {
  const rows: { field: Field; needed: number }[][] = [];
  const usedBy = (row: (typeof rows)[number]): number => row.reduce((sum, { needed }) => sum + needed + SLOT_GAP, 0);
  for (const field of fields) {
    const needed =
      field === title ? pane.width : Math.min(pane.width, widthOf(detailLabel(field)) + 1 + usualWidth(field, pane));
    const row = rows.find((each) => usedBy(each) + needed <= pane.width);
    if (row) row.push({ field, needed });
    else if (rows.length < height) rows.push([{ field, needed }]);
  }
  return rows.flatMap((cells, row) => {
    const extra = Math.floor((pane.width + SLOT_GAP - usedBy(cells)) / cells.length);
    return cells.map(({ field, needed }, index) => {
      const label = detailLabel(field);
      const column = usedBy(cells.slice(0, index)) + index * extra;
      return { field, label, row, column, width: needed + extra - widthOf(label) - 1, lines: 1 };
    });
  });
}

/**
 * A fixed place for each field that the table commonly fills. It depends on no one record, so nothing moves with the
 * cursor. Some lines are kept free for what only this record has.
 */
export function detailsLayout(table: Table, pane: DetailsPane): DetailSlot[] {
  const { uses, hidden } = pane;
  const title = titleField(table);
  const shareOf = ({ name }: Field): number => (uses ? (uses.get(name)?.share ?? 0) : 1);
  const common = table.fields.filter(
    (field) => field.name !== hidden && (field === title || shareOf(field) >= COMMON_SHARE),
  );
  const height = pane.height - (uses ? Math.max(1, Math.floor(pane.height / 3)) : 0);
  if (common.length <= height) return inOneColumn(common, pane, height);
  const fields = [title, ...common.filter((field) => field !== title)];
  // A record is fetched by its shelf mark, so that is never the field left out.
  const importance = (field: Field): number => (field === title ? 3 : field === shelfField(table) ? 2 : shareOf(field));
  const kept = sharingLines(
    fields.toSorted((a, b) => importance(b) - importance(a)),
    title,
    pane,
    height,
  );
  const inOrder = sharingLines(
    fields.filter((field) => kept.some((slot) => slot.field === field)),
    title,
    pane,
    height,
  );
  return inOrder.length === kept.length ? inOrder : kept;
}
