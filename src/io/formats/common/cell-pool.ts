/** In a column with more different values than this, looking them up costs more than it saves. */
const MOST_SHARED = 30_000;
/** UTF-8 takes at most three bytes for a UTF-16 unit. */
const scratch = Buffer.allocUnsafe(3 * 1024);

/** A cell is a slice of the text, and would keep all that is around it in memory. */
function copyOf(cell: string): string {
  if (cell.length * 3 > scratch.length) return Buffer.from(cell).toString();
  return scratch.toString('utf8', 0, scratch.write(cell));
}

/** Gives a column's equal cells one string. Lists repeat their composers and years, and every row is kept to the end. */
export class CellPool {
  private known: Map<string, string> | undefined = new Map();
  private above = '';

  shared(cell: string): string {
    if (!cell) return '';
    if (cell !== this.above) this.above = this.known?.get(cell) ?? this.remember(cell);
    return this.above;
  }

  private remember(cell: string): string {
    const copy = copyOf(cell);
    if (this.known?.set(copy, copy).size === MOST_SHARED) this.known = undefined;
    return copy;
  }
}
