import { memoize } from '../memoize.js';
import type { Selection } from '../store/store.js';
import { composerName, type Row, titleOf } from '../tables/row.js';
import { type Table, titleField } from '../tables/table.js';
import { sortKey } from '../tables/values.js';

/** Neighbouring records of a list that have one composer, and titles that file as one. */
export interface TitleRun {
  /** Equal for the runs of one composer and title, in any list. */
  readonly key: string;
  /** The position of the first record in the list. */
  readonly start: number;
  readonly records: readonly Row[];
  /** The title, and the values that all the records share. */
  readonly shared: Row;
}

interface Entry {
  readonly row: Row;
  readonly key: string;
  run?: TitleRun;
}

/** A run that fills a whole block of this many positions ends with the block, which bounds the reading for a page. */
const BLOCK = 1000;
const FIRST_READ = 16;
/** Both ways together stay under `PAGE`, from which on a server sends the whole selection. */
const LONGEST_READ = 900;
const MOST_CACHED = 50_000;

/** Finds the runs of a selection around any position, and reads only the rows near that position. */
export class TitleRuns {
  private readonly cache = new Map<number, Entry>();
  private readonly titleKey: (title: string) => string;
  private readLength = FIRST_READ;
  /** There is no row from this position on. */
  private end = Number.POSITIVE_INFINITY;

  constructor(
    private readonly table: Table,
    private readonly selection: Selection,
    private readonly block = BLOCK,
  ) {
    this.titleKey = memoize((title) => sortKey(titleField(table), title), MOST_CACHED);
  }

  keyOf(row: Row): string {
    return `${composerName(row)}\0${this.titleKey(titleOf(this.table, row))}`;
  }

  async has(position: number): Promise<boolean> {
    return !!(await this.entryAt(position));
  }

  /** Undefined outside the list. */
  async runAt(position: number): Promise<TitleRun | undefined> {
    const entry = await this.entryAt(position);
    if (!entry || entry.run) return entry?.run;
    const { block } = this;
    const blockStart = position - (position % block);
    let before = await this.alike(entry.key, position, -1, position - blockStart + block);
    if (position - before.length === blockStart - block) before = before.slice(0, position - blockStart);
    const start = position - before.length;
    const after = await this.alike(entry.key, position, 1, (Math.ceil(start / block) + 1) * block - position - 1);
    const entries = [...before.reverse(), entry, ...after];
    const records = entries.map(({ row }) => row);
    const title = titleField(this.table).name;
    const shared = Object.entries(records[0] as Row).filter(
      ([name, value]) => name === title || records.every((record) => record[name] === value),
    );
    const run = { key: entry.key, start, records, shared: Object.fromEntries(shared) };
    for (const each of entries) each.run = run;
    return run;
  }

  /** Reads every row, since a ranked list may come back to a title that it has left. The nearest comes first. */
  private async alike(key: string, position: number, direction: 1 | -1, most: number): Promise<Entry[]> {
    const entries: Entry[] = [];
    while (entries.length < most) {
      const entry = await this.entryAt(position + direction * (entries.length + 1));
      if (entry?.key !== key) break;
      entries.push(entry);
    }
    return entries;
  }

  private async entryAt(position: number): Promise<Entry | undefined> {
    const { cache, readLength } = this;
    if (position < 0 || position >= this.end || cache.has(position)) return cache.get(position);
    const from = cache.has(position - 1) ? position : Math.max(0, position - readLength);
    const to = position + (cache.has(position + 1) ? 1 : readLength);
    const rows = await this.selection.rows(from, to - from);
    // Each read may be a query, so a long run takes few.
    this.readLength = Math.min(LONGEST_READ, readLength * 3);
    if (rows.length < to - from) this.end = from + rows.length;
    if (cache.size > MOST_CACHED) cache.clear();
    for (const [index, row] of rows.entries())
      if (!cache.has(from + index)) cache.set(from + index, { row, key: this.keyOf(row) });
    return cache.get(position);
  }
}
