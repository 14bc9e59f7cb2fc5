import { FARTHEST_HEADER } from '../../../model/import/columns/header.js';
import { WIDEST_ROW } from '../../../model/import/source/cells.js';
import type { Warning } from '../../../model/import/source/source.js';
import type { SizeLimit } from '../common/memory.js';
import { fillMerged, type GridRow, type Merge } from './merged-cells.js';
import type { Sheet } from './sheet.js';

/** Gathers a sheet's cells, row by row, within the limits on width and memory. */
export class Grid {
  private readonly rows: GridRow[] = [];
  private readonly warnings: Warning[] = [];
  private cells: string[] = [];
  private wideRow?: number;

  constructor(private readonly limit: SizeLimit) {}

  /** A sheet that is too wide needs only the rows among which its header could be. */
  get needsRows(): boolean {
    return this.wideRow === undefined || this.rows.length < FARTHEST_HEADER;
  }

  put(row: number, column: number, text: string): void {
    if (text && column < WIDEST_ROW) this.cells[column] = text;
    else if (text.trim()) this.wideRow ??= row;
  }

  warn(row: number, column: number, text: string): void {
    this.limit.add('rows');
    this.warnings.push({ row, text: `column ${column + 1} ${text}` });
  }

  endRow(number: number): void {
    if (this.cells.length === 0) return;
    this.limit.addRow(this.cells.length);
    this.rows.push({ number, cells: Array.from(this.cells, (cell) => cell ?? '') });
    this.cells = [];
  }

  sheet(name: string, merges: readonly Merge[]): Sheet {
    fillMerged(this.rows, merges, this.limit);
    return { name, rows: this.rows, warnings: this.warnings, wideRow: this.wideRow };
  }
}
