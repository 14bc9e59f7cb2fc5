interface CachedRead {
  readonly reading: Promise<unknown>;
  readonly table?: string;
}

/** Reads of a server's present revision. One that names its table lasts until that table changes. */
export class ReadCache {
  private readonly reads = new Map<string, CachedRead>();

  once<T>(name: string, read: () => Promise<T>, table?: string): Promise<T> {
    const cached = this.reads.get(name)?.reading as Promise<T> | undefined;
    if (cached) return cached;
    const reading = read();
    this.reads.set(name, { reading, table });
    reading.catch(() => this.reads.delete(name));
    return reading;
  }

  /** Goes on to a later revision. Where its changes are not known, nothing is kept. */
  advance(changes: readonly { readonly table: string }[] | undefined): void {
    for (const [name, { table }] of this.reads)
      if (!table || !changes || changes.some((change) => change.table === table)) this.reads.delete(name);
  }
}
