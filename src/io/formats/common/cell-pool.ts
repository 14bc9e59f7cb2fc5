const MOST_REMEMBERED = 100_000;

/** Gives equal cells one string. A list repeats its composers, performers and years, and every row is kept to the end. */
export class CellPool {
  private readonly known = new Map<string, string>();
  private readonly above: string[] = [];

  shared(cell: string, position: number): string {
    if (!cell) return '';
    const above = this.above[position];
    if (above === cell) return above;
    const shared = this.known.get(cell) ?? this.remember(cell);
    this.above[position] = shared;
    return shared;
  }

  private remember(cell: string): string {
    if (this.known.size >= MOST_REMEMBERED) this.known.clear();
    // A copy, because a slice would keep all the text around it in memory.
    const copy = Buffer.from(cell).toString();
    this.known.set(copy, copy);
    return copy;
  }
}
