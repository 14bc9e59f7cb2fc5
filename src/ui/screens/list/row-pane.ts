import { highlights } from '../../../model/query/highlight.js';
import type { Query } from '../../../model/query/query.js';
import { alignmentOf, type Column } from '../../../model/tables/list-columns.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { shelfField } from '../../../model/tables/table.js';
import { fit, wrap } from '../../../model/text/display.js';
import { grouped } from '../../../model/text/wording.js';
import { wrapAdvice } from '../../drawing/advice.js';
import type { PaneLayout } from '../../drawing/layout.js';
import {
  border,
  boxed,
  fitLine,
  gap,
  highlighted,
  type Line,
  sideBySide,
  sides,
  span,
  styled,
} from '../../drawing/line.js';
import type { UiState } from '../../shell/session.js';
import { withDerivedColumns } from './derived-columns.js';
import { usesOf } from './field-uses.js';
import { countMarksInSight, markKeys, marksOn } from './marks.js';
import { recordDetails } from './record-details.js';
import { detailedRow, relatedValues } from './related.js';
import type { RowScreen } from './row-screen.js';
import { highlightedRow, noteOn } from './row-screen.js';
import { COLUMN_GAP, LONGEST_CELL, shownColumns, widestBut } from './shown-columns.js';

export interface RowPane {
  readonly title: string;
  readonly whenEmpty: readonly string[];
  /** A field that the title already gives. */
  readonly hidden?: string;
  readonly query?: Query;
  /** The text that the rows were found by. */
  readonly search?: string;
  readonly details?: readonly string[];
  readonly hidesPosition?: boolean;
  readonly footnote?: string;
  readonly state: UiState;
}

/** The cursor's row: highlighted, and where the keys go, also highlighted. */
export function listLine(cells: Line, width: number, isCurrent: boolean, isFocused: boolean): Line {
  const line = fitLine([span(isCurrent ? '▸' : ' '), ...cells], width);
  return isCurrent ? styled(line, isFocused ? 'selected' : 'strong') : line;
}

function cellsOf(row: Row, columns: readonly Column[], query?: Query): Line {
  return columns.flatMap(({ field, width }) => {
    const value = valueIn(row, field.name).slice(0, LONGEST_CELL);
    const alignment = alignmentOf(field);
    const text = fit(value, width, alignment);
    const offset = alignment === 'right' ? Math.min(0, value.length - text.length) : 0;
    return [...highlighted(text, query ? highlights(query, field.name, value) : [], offset), gap(COLUMN_GAP)];
  });
}

function listLines(screen: RowScreen, pane: RowPane, width: number): Line[] {
  const { table, list, sort } = screen;
  if (list.rows.length === 0) {
    return list.count === 0
      ? ['', ...pane.whenEmpty].flatMap((text) => wrap(text, width - 2)).map((text) => [gap(1), span(text)])
      : [];
  }
  const marks = marksOn(pane.state, screen);
  const derived = withDerivedColumns(pane.state, screen, pane.search);
  const fitting = shownColumns(pane.state, screen, derived.fields, width - 2, pane);
  // The marks take their place from the widest column, so that marking drops none and cuts no shelf mark.
  const widest = widestBut(fitting, shelfField(table));
  const columns = fitting.map((column) =>
    marks && column === widest ? { ...column, width: column.width - 1 } : column,
  );
  const heading = columns.map(({ field, width: columnWidth }) => {
    const arrow = field.name === sort?.field ? (sort.descending ? '↓' : '↑') : '';
    return fit(field.label + arrow, columnWidth, alignmentOf(field));
  });
  const current = highlightedRow(screen) && list.cursor - list.top;
  const keys = marks ? markKeys(list.rows) : [];
  const rows = derived.rows.map((row, index) => {
    const mark = marks ? [span(marks.has(keys[index] ?? '') ? '•' : ' ', 'key')] : [];
    return listLine([...mark, ...cellsOf(row, columns, pane.query)], width, index === current, screen.focus === 'rows');
  });
  return [[gap(marks ? 2 : 1), span(heading.join(' '.repeat(COLUMN_GAP)), 'label')], ...rows];
}

function positionNote(screen: RowScreen): string | undefined {
  const { count, cursor, rows } = screen.list;
  const total = count === undefined ? '…' : grouped(count);
  if (rows.length === 0) return undefined;
  return highlightedRow(screen)
    ? `${grouped(cursor + 1)} of ${total}`
    : `${total} ${screen.focus === 'input' ? 'found' : 'in all'}`;
}

/** The list, with the current row's fields under it or, in a wide window, beside it. */
export function rowPane(screen: RowScreen, pane: RowPane, layout: PaneLayout): Line[] {
  const { listWidth, listRows, sideWidth, detailRows } = layout;
  const frame = {
    width: listWidth,
    title: pane.title,
    note: pane.hidesPosition ? undefined : positionNote(screen),
    active: screen.focus === 'rows',
  };
  const list = listLines(screen, pane, listWidth - 2);
  const row = detailedRow(screen);
  const room = {
    width: (sideWidth || listWidth) - 4,
    height: detailRows,
    query: pane.query,
    hidden: sideWidth ? undefined : pane.hidden,
    uses: usesOf(pane.state, screen),
  };
  const described = pane.details?.slice(0, detailRows).flatMap((text) => wrapAdvice(text, room.width, detailRows));
  const details = (
    described?.map((text) => [span(text)]) ?? recordDetails(screen.table, row, relatedValues(pane.state, row), room)
  ).map((line) => [gap(1), ...line]);
  const marks = marksOn(pane.state, screen);
  const unseen = marks ? marks.size - countMarksInSight(marks, screen) : 0;
  const footnote =
    [marks && `${grouped(marks.size)} marked${unseen > 0 ? `, ${grouped(unseen)} out of sight` : ''}`, pane.footnote]
      .filter(Boolean)
      .join(' · ') || undefined;
  const detailsTitle = screen.list.picked ? noteOn(pane.state, screen.table, row) : 'No current record';
  if (sideWidth)
    return sideBySide(
      boxed(list, listRows + 1, frame, footnote),
      boxed(details, detailRows, { width: sideWidth, title: detailsTitle ?? 'Details' }),
    );
  const plain = { width: listWidth, active: frame.active };
  return [
    border('┌┐', frame),
    ...sides(list, listRows + 1, frame),
    border('├┤', { ...plain, title: detailsTitle }),
    ...sides(details, detailRows, frame),
    border('└┘', { ...plain, note: footnote }),
  ];
}
