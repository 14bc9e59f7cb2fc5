import type { Row } from '../../model/tables/row.js';
import { composerName } from '../../model/tables/row.js';
import type { Columns } from '../text/cells.js';
import { escapeCell } from '../text/cells.js';
import { TABLE_START } from '../text/table-heading.js';

const LINES_AT_A_TIME = 256;

/** The plainest file that holds these rows, in this order. */
export function plainFile(columns: Columns, rows: Iterable<Row>): Buffer {
  const batches: Buffer[] = [];
  const pieces = [columns.hasComposer ? '' : TABLE_START];
  let composer: string | undefined;
  for (const row of rows) {
    const name = composerName(row);
    if (columns.hasComposer && name !== composer) pieces.push(`*${escapeCell(name, false)}\n`);
    composer = name;
    pieces.push(
      `${columns
        .cellsOf(row)
        .map((cell, position) => escapeCell(cell, position === 0))
        .join('|')}\n`,
    );
    if (pieces.length >= LINES_AT_A_TIME) batches.push(Buffer.from(pieces.splice(0).join('')));
  }
  return Buffer.concat([...batches, Buffer.from(pieces.join(''))]);
}
