import { Refusal } from '../../../model/refusal.js';
import type { Row } from '../../../model/tables/row.js';
import { COMPOSER } from '../../../model/tables/table.js';
import { type Columns, escapeCell, unescapeCell } from '../cells.js';
import type { Raw } from '../encoding.js';
import { withoutLineEnd } from '../raw-lines.js';
import { requireReadableLength } from '../split-sections.js';
import type { TableText } from '../table-text.js';

/** The row's escaped cells, in one pass over it. Undefined where it holds something beyond the table's fields. */
function declaredCells(columns: Columns, row: Row): string[] | undefined {
  const cells = new Array<string>(columns.width).fill('');
  for (const name in row) {
    const value = row[name];
    if (!value || (columns.hasComposer && name === COMPOSER)) continue;
    const position = columns.positionOf(name);
    if (position < 0 || position >= columns.width) return undefined;
    cells[position] = escapeCell(value, position === 0);
  }
  return cells;
}

/** The row as a line with all its fields. Cells that did not change keep the old line's bytes, as does its end. */
export function lineFor(text: TableText, row: Row, lineEnd: string, old?: Raw): Raw {
  const cells = old === undefined && declaredCells(text.columns, row);
  return cells ? text.envelope.codec.encode(cells.join('|')) + lineEnd : lineByCells(text, row, lineEnd, old);
}

export function lineByCells(text: TableText, row: Row, lineEnd: string, old?: Raw): Raw {
  const { codec } = text.envelope;
  const oldCells = old === undefined ? [] : withoutLineEnd(old).split('|');
  oldCells.splice(text.columns.width, text.columns.hiddenCount(oldCells));
  const values = text.columns.cellsOf(row);
  const cells = Array.from({ length: Math.max(values.length, oldCells.length) }, (_, position) => {
    const [value = '', oldCell] = [values[position], oldCells[position]];
    const isSame = oldCell !== undefined && unescapeCell(codec.decode(oldCell)) === value;
    return isSame ? oldCell : codec.encode(escapeCell(value, position === 0));
  });
  return cells.join('|') + (old === undefined ? lineEnd : old.slice(withoutLineEnd(old).length));
}

export function requireRecordLine(line: Raw): void {
  requireReadableLength(withoutLineEnd(line).length);
  if (!line.trim()) throw new Refusal('A record cannot be empty. Fill in a field.');
}
