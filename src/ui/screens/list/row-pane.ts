import { highlights } from '../../../model/query/highlight.js';
import type { Query } from '../../../model/query/query.js';
import { alignmentOf, type Column } from '../../../model/tables/list-columns.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { shelfField, titleField } from '../../../model/tables/table.js';
import { fit, wrap } from '../../../model/text/display.js';
import { counted, grouped } from '../../../model/text/wording.js';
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
import type { ListLine } from './folded-lines.js';
import { isClosedFold } from './folded-lines.js';
import { markKeysInView, marksOn } from './marks.js';
import { recordDetails } from './record-details.js';
import { detailedLine, relatedValues } from './related.js';
import type { RowScreen } from './row-screen.js';
import { highlightedLine, noteOn } from './row-screen.js';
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

function cellOf(row: Row, { field, width }: Column, query?: Query): Line {
  const value = valueIn(row, field.name).slice(0, LONGEST_CELL);
  const alignment = alignmentOf(field);
  const text = fit(value, width, alignment);
  const offset = alignment === 'right' ? Math.min(0, value.length - text.length) : 0;
  return highlighted(text, query ? highlights(query, field.name, value) : [], offset);
}

/** The cell with a closed fold's count after it, or with the bracket that joins an open fold's records before it. */
function cellInFold(row: Row, column: Column, line: ListLine, query?: Query): Line {
  const { fold, position } = line;
  if (!fold) return cellOf(row, column, query);
  const beside = (sign: string): Line =>
    cellOf(row, { ...column, width: Math.max(1, column.width - sign.length) }, query);
  const count = ` (${grouped(fold.records.length)})`;
  if (isClosedFold(line)) return [...beside(count), span(count, 'key')];
  const bracket = position === fold.start ? '┌ ' : position === fold.start + fold.records.length - 1 ? '└ ' : '├ ';
  return [span(bracket, 'key'), ...beside(bracket)];
}

/** For each line in view, how many of its records are marked. Undefined where the list has no marks. */
function markedInView(state: UiState, screen: RowScreen): number[] | undefined {
  const marks = marksOn(state, screen);
  return marks && markKeysInView(screen).map((keys) => keys.filter((key) => marks.has(key)).length);
}

function listLines(screen: RowScreen, pane: RowPane, width: number, marks?: readonly number[]): Line[] {
  const { table, list, sort } = screen;
  if (list.lines.length === 0) {
    return list.count === 0
      ? ['', ...pane.whenEmpty].flatMap((text) => wrap(text, width - 2)).map((text) => [gap(1), span(text)])
      : [];
  }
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
  const current = highlightedLine(screen);
  const foldColumn =
    columns.find(({ field }) => field.name === titleField(table).name) ?? widestBut(columns, undefined);
  const rows = list.lines.map((line, index) => {
    const row = derived.rows[index] as Row;
    const mark = marks ? [span(marks[index] === line.records.length ? '•' : marks[index] ? '·' : ' ', 'key')] : [];
    const cells = columns.flatMap((column) => [
      ...(column === foldColumn ? cellInFold(row, column, line, pane.query) : cellOf(row, column, pane.query)),
      gap(COLUMN_GAP),
    ]);
    return listLine([...mark, ...cells], width, line === current, screen.focus === 'rows');
  });
  return [[gap(marks ? 2 : 1), span(heading.join(' '.repeat(COLUMN_GAP)), 'label')], ...rows];
}

function positionNote(screen: RowScreen): string | undefined {
  const { count, cursor, lines } = screen.list;
  const total = count === undefined ? '…' : grouped(count);
  const line = highlightedLine(screen);
  if (lines.length === 0) return undefined;
  if (!line) return `${total} ${screen.focus === 'input' ? 'found' : 'in all'}`;
  return `${grouped(cursor + 1)}${isClosedFold(line) ? `–${grouped(cursor + line.records.length)}` : ''} of ${total}`;
}

function detailsNote(state: UiState, screen: RowScreen, line: ListLine | undefined): string | undefined {
  if (!screen.list.picked) return 'No current record';
  if (!line || !isClosedFold(line)) return noteOn(state, screen.table, line?.row);
  return `${counted(line.records.length, 'record')}${screen.focus === 'rows' ? ': Enter shows them' : ''}`;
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
  const marked = markedInView(pane.state, screen);
  const list = listLines(screen, pane, listWidth - 2, marked);
  const detailed = detailedLine(screen);
  const row = detailed?.row;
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
  const unseen = (marked ?? []).reduce((left, count) => left - count, marks?.size ?? 0);
  const footnote =
    [marks && `${grouped(marks.size)} marked${unseen > 0 ? `, ${grouped(unseen)} out of sight` : ''}`, pane.footnote]
      .filter(Boolean)
      .join(' · ') || undefined;
  const detailsTitle = detailsNote(pane.state, screen, detailed);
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
