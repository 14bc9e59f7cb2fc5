import { showing } from '../derived/fields.js';
import { type Progress, paced, QUIET_MS, untilStopped } from '../pace.js';
import type { Group } from '../store/grouping.js';
import { pagesOf, type Selection, type Store } from '../store/store.js';
import { COMPOSER, type Field } from '../tables/table.js';
import { sortKey } from '../tables/values.js';
import { compareKeys } from '../text/filing-order.js';
import { grouped } from '../text/wording.js';
import { valueKey, valuesInCell } from './field-values.js';
import { cellsIn, type NamedField } from './named-fields.js';

/** One value of a field, under its commonest spelling. The empty value has an empty name. */
export interface ValueGroup extends Group {
  readonly spellings: readonly string[];
  /** Where its rows stand in the selection that was counted, if that was asked for. */
  readonly positions?: readonly number[];
}

interface Tallied {
  name: string;
  count: number;
  order: string;
  /** Only once there are two, since a field may have a million values. */
  bySpelling?: Map<string, number>;
  positions?: number[];
}

const STEP = 500;
const MOST_REMEMBERED = 100_000;

/** Among spellings that are as common, one in both cases, and then one with accents. */
function bestSpelling(counts: ReadonlyMap<string, number>): string {
  const isMixed = (text: string): number => Number(/\p{Lu}/u.test(text) && /\p{Ll}/u.test(text));
  const ranked = [...counts].sort(([a, m], [b, n]) => n - m || isMixed(b) - isMixed(a) || compareKeys(b, a));
  return ranked[0]?.[0] ?? '';
}

class CountedValue implements ValueGroup {
  readonly name: string;
  readonly count: number;
  readonly positions?: readonly number[];
  private readonly others?: readonly string[];

  constructor({ name, count, bySpelling, positions }: Tallied) {
    this.name = name;
    this.count = count;
    this.positions = positions;
    this.others = bySpelling && [...bySpelling.keys()];
  }

  get spellings(): readonly string[] {
    return this.others ?? [this.name];
  }
}

class Tally {
  private readonly byKey = new Map<string, Tallied>();
  private readonly keys = new Map<string, string>();
  private readonly began = performance.now();
  private rows = 0;

  constructor(
    private readonly field: Field,
    private readonly progress: Progress,
    private readonly keepsPositions = false,
  ) {}

  /** Counts one row, or so many alike, once for each value in its cells. */
  add(cells: readonly string[], times = 1): void {
    const values = cells.flatMap((cell) => valuesInCell(this.field, cell));
    const keys = values.map((value) => this.keyOf(value));
    if (values.length === 0) this.note('', '', times);
    for (const [index, key] of keys.entries())
      if (keys.indexOf(key) === index) this.note(key, values[index] as string, times);
    this.rows += times;
  }

  /** Runs a step for each item, where progress is shown and a stop takes effect. */
  each<T>(items: readonly T[], step: (item: T) => void, doing = (): string => this.counting()): Promise<void> {
    const report = (): void => this.report(doing());
    function* work(): Generator<void> {
      for (let index = 0; index < items.length; index++) {
        step(items[index] as T);
        if (index % STEP === 0) yield report();
      }
    }
    return paced(work(), this.progress.signal);
  }

  /** Takes pages from a reader that may be slow to give one, and cannot itself be stopped. */
  async read<T>(pages: AsyncIterable<readonly T[]>, step: (item: T) => void): Promise<void> {
    const iterator = pages[Symbol.asyncIterator]();
    const waiting = setTimeout(() => this.progress.report?.(this.counting()), QUIET_MS);
    try {
      for (;;) {
        const page = await untilStopped(iterator.next(), this.progress.signal);
        if (page.done) return;
        await this.each(page.value, step);
      }
    } finally {
      clearTimeout(waiting);
    }
  }

  /** In the field's order. */
  async groups(): Promise<ValueGroup[]> {
    const all = [...this.byKey.values()];
    this.byKey.clear();
    const settle = (value: Tallied): void => {
      if (value.bySpelling) value.name = bestSpelling(value.bySpelling);
      value.order = sortKey(this.field, value.name);
    };
    await this.each(all, settle, () => `Sorting ${grouped(all.length)} values…`);
    all.sort((a, b) => compareKeys(a.order, b.order) || compareKeys(a.name, b.name));
    return all.map((value) => new CountedValue(value));
  }

  private counting(): string {
    return `Counting… ${this.rows > 0 ? grouped(this.rows) : ''}`.trim();
  }

  private report(text: string): void {
    if (performance.now() - this.began > QUIET_MS) this.progress.report?.(text);
  }

  private keyOf(value: string): string {
    const known = this.keys.get(value);
    const key = known ?? valueKey(this.field, value);
    if (known === undefined && this.keys.size < MOST_REMEMBERED) this.keys.set(value, key);
    return key;
  }

  private note(key: string, spelling: string, times: number): void {
    let value = this.byKey.get(key);
    if (!value) {
      value = { name: spelling, count: 0, order: '', positions: this.keepsPositions ? [] : undefined };
      this.byKey.set(key, value);
    }
    if (spelling !== value.name) value.bySpelling ??= new Map([[value.name, value.count]]);
    value.bySpelling?.set(spelling, (value.bySpelling.get(spelling) ?? 0) + times);
    value.count += times;
    value.positions?.push(this.rows);
  }
}

/** The values in any selection with their counts, in the field's order. */
export async function countValues(
  selection: Selection,
  { field, columns }: NamedField,
  options: Progress & { readonly keepsPositions?: boolean } = {},
): Promise<ValueGroup[]> {
  const tally = new Tally(field, options, options.keepsPositions);
  await tally.read(pagesOf(selection), (row) => tally.add(cellsIn(row, columns)));
  return tally.groups();
}

/** The same for the whole catalog, where one field can be read without its rows. */
export async function countInCatalog(store: Store, named: NamedField, progress: Progress = {}): Promise<ValueGroup[]> {
  const [column, ...others] = named.columns;
  const isStored = (await store.overview()).catalog.fields.some(({ name }) => name === column?.name);
  if (!column || !isStored || others.length > 0)
    return countValues(showing(store, store.select({}, progress.signal), named.columns), named, progress);
  const tally = new Tally(named.field, progress);
  if (column.name !== COMPOSER) await tally.read(store.valuesOf(column), (cell) => tally.add([cell]));
  else await tally.each(await store.groups('composer'), ({ name, count }) => count > 0 && tally.add([name], count));
  return tally.groups();
}

/** The sort is stable, so ties stay in the field's order. */
export function commonestFirst(groups: readonly ValueGroup[]): ValueGroup[] {
  return groups.toSorted((a, b) => b.count - a.count);
}
