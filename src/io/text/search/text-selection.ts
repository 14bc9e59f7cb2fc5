import { memoize } from '../../../model/memoize.js';
import { groupBy } from '../../../model/multimap.js';
import { paced } from '../../../model/pace.js';
import { matches as isMatch } from '../../../model/query/match.js';
import { EVERYTHING, isEverything } from '../../../model/query/query.js';
import type { Selection, Wanted } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { COMPOSER, type Field, orderFields, requireField } from '../../../model/tables/table.js';
import { sortKey, typedKey } from '../../../model/tables/values.js';
import { compareKeys, firstNotBefore } from '../../../model/text/filing-order.js';
import type { Composer } from '../filing.js';
import { RecordFinder } from '../record-finder.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { groupIndexOf } from './group-index.js';
import { inKeyOrder } from './key-order.js';
import { combined } from './run-flags.js';
import { compileScan } from './scan.js';
import { composersLeft, runId } from './search-cache.js';
import { recordsHolding } from './value-index.js';

const MOST_REMEMBERED = 20_000;

/** Records, and the sort key of each. */
interface Keyed {
  readonly keys: string[];
  readonly records: number[];
}

/**
 * Matches are found composer by composer and kept in batches that tie on the sort field. A batch is put in order only
 * when one of its rows is asked for, so a first page costs little however many rows match.
 */
export class TextSelection implements Selection {
  /** Only the first `found` entries are in use. */
  private records = new Uint32Array(0);
  private readonly batchEnds: number[] = [];
  private readonly ordering = new Map<number, Iterator<unknown>>();
  private readonly finding = this.find();
  private isAllFound = false;
  private readonly counting = this.tally();
  private counted = 0;
  private orderKeyOf?: (record: number) => string;

  constructor(
    readonly text: TableText,
    private readonly wanted: Wanted,
    private readonly signal?: AbortSignal,
  ) {}

  async rows(offset: number, limit: number): Promise<Row[]> {
    return Array.from(await this.recordNumbers(offset, limit), (record) => this.text.row(record));
  }

  async columns(fields: readonly Field[], offset: number, limit: number): Promise<string[][]> {
    const { text } = this;
    const positions = fields.map(({ name }) => text.columns.positionOf(name));
    // Ordering a batch never moves a record past another composer's.
    const showsOrder = positions.some((position) => position >= 0);
    const records = [...(await this.recordNumbers(offset, limit, showsOrder))];
    return positions.map((position) => records.map((record) => text.value(record, position)));
  }

  /** Which of the text's records those rows are. */
  async recordNumbers(offset: number, limit: number, isOrdered = true): Promise<Uint32Array> {
    await paced(this.finding, this.signal, () => this.found >= offset + limit);
    const end = Math.min(this.found, offset + limit);
    if (isOrdered && !this.wanted.isUnordered) await paced(this.orderBetween(offset, end), this.signal);
    return this.records.subarray(offset, end);
  }

  async count(): Promise<number> {
    const { group, query = EVERYTHING, lookup } = this.wanted;
    if (this.isAllFound) return this.found;
    this.signal?.throwIfAborted();
    if (isEverything(query) && !group && !lookup) return this.text.count;
    await paced(this.counting, this.signal);
    return this.counted;
  }

  async hasMoreThan(count: number): Promise<boolean> {
    if (this.counted > count) return true;
    await paced(this.finding, this.signal, () => this.found > count);
    return this.found > count;
  }

  async indexOf(row: Row, near = 0): Promise<number> {
    const { text } = this;
    const copies = new Set(
      new RecordFinder(text)
        .copiesOf(row)
        .flatMap(({ position, records }) => records.map((record) => text.firstRecordOf(position) + record)),
    );
    if (copies.size === 0) return -1;
    await paced(this.finding, this.signal);
    const records = this.records.subarray(0, this.found);
    const anyCopy = records.findIndex((record) => copies.has(record));
    if (anyCopy < 0) return -1;
    await paced(this.orderBetween(anyCopy, anyCopy + 1), this.signal);
    let nearest = -1;
    for (const [index, record] of records.entries()) {
      if (copies.has(record) && (nearest < 0 || Math.abs(index - near) < Math.abs(nearest - near))) nearest = index;
    }
    return nearest;
  }

  private get found(): number {
    return this.batchEnds.at(-1) ?? 0;
  }

  private addBatch(batch: readonly number[]): void {
    if (batch.length === 0) return;
    const end = this.found + batch.length;
    if (end > this.records.length) {
      const grown = new Uint32Array(Math.min(end * 4, this.text.count));
      grown.set(this.records);
      this.records = grown;
    }
    this.records.set(batch, this.found);
    this.batchEnds.push(end);
  }

  /** Each composer's matches, in filing order. Work in between yields nothing. */
  private *matchesByComposer(backwards: boolean): Generator<readonly number[]> {
    const { text } = this;
    const { group, query = EVERYTHING, lookup, isLast } = this.wanted;
    if (lookup && !group) {
      const candidates = yield* recordsHolding(text, lookup.field, lookup.keys);
      const found = candidates.filter((record) => isMatch(query, text.row(record)));
      const byRank = groupBy(found, (record) => text.filing.ranks[text.positionOf(record)] as number);
      for (const [, records] of [...byRank].sort(([a], [b]) => (backwards ? b - a : a - b))) yield records;
      return;
    }
    let { composers } = text;
    let members: Uint8Array | undefined;
    if (group?.by === 'composer') composers = [text.composer(group.name) ?? []].flat();
    else if (group) {
      const memberships = groupIndexOf(text, group.by);
      while (!memberships.work.next().done) yield [];
      members = new Uint8Array(text.count);
      const isListed = new Uint8Array(composers.length);
      for (const record of memberships.recordsOf(group.name)) {
        members[record] = 1;
        isListed[text.filing.ranks[text.positionOf(record)] as number] = 1;
      }
      composers = composers.filter((_, rank) => isListed[rank]);
    }
    const scan = compileScan(query, text);
    const ruledOut = scan.ruledOut && combined(scan.ruledOut).slice();
    const isLeft = !group && ruledOut?.includes(1) ? composersLeft(text, ruledOut) : undefined;
    const next = (from: number): number => {
      if (!isLeft) return from < composers.length ? from : -1;
      return from < 0 ? -1 : backwards ? isLeft.lastIndexOf(1, from) : isLeft.indexOf(1, from);
    };
    for (let rank = next(backwards ? composers.length - 1 : 0); rank >= 0; rank = next(rank + (backwards ? -1 : 1))) {
      const composer = composers[rank] as Composer;
      let matches: number[] | undefined;
      for (const position of composer.sections) {
        const first = text.firstRecordOf(position);
        const firstId = runId(text, position, 0);
        const count = (text.firstRecords[position + 1] ?? text.count) - first;
        for (let number = 0; number * RUN < count; number++) {
          if (ruledOut?.[firstId + number]) continue;
          if (matches) yield [];
          matches ??= [];
          const section = text.sectionAt(position);
          let foldedText: string | undefined;
          const folded = (): string => (foldedText ??= section.folded(number, !isLast));
          for (const record of scan({ section, position, number, id: firstId + number, folded }))
            if (members?.[first + record] ?? true) matches.push(first + record);
        }
      }
      if (matches) yield matches;
    }
  }

  private *find(): Generator<void> {
    const { sort } = this.wanted;
    const { columns } = this.text;
    const field = sort && requireField(columns.table, sort.field);
    if (!field || (columns.hasComposer && field.name === COMPOSER)) {
      for (const matches of this.matchesByComposer(sort?.descending ?? false)) yield this.addBatch(matches);
      this.isAllFound = true;
      return;
    }
    // In the three parts of `sortKey`'s order. Its prefix for each would have every key copied once more.
    const column = columns.positionOf(field.name);
    const typedKeyOf = memoize((value) => typedKey(field, value), MOST_REMEMBERED);
    const sound: Keyed = { keys: [], records: [] };
    const broken: Keyed = { keys: [], records: [] };
    const empty: number[] = [];
    for (const matches of this.matchesByComposer(false)) {
      for (const record of matches) {
        const value = this.text.value(record, column);
        const key = typedKeyOf(value);
        const part = key !== undefined ? sound : value.trim() ? broken : undefined;
        part?.keys.push(key ?? sortKey(field, value));
        (part?.records ?? empty).push(record);
        if (record % RUN === 0) yield;
      }
      yield;
    }
    for (const { keys, records } of sort?.descending ? [broken, sound] : [sound, broken])
      for (const tied of inKeyOrder(keys, sort?.descending))
        yield this.addBatch(tied.map((place) => records[place] as number));
    this.addBatch(empty);
    this.isAllFound = true;
  }

  /** Keeps no matches: every key of a search is counted, and their lists would pile up as garbage. */
  private *tally(): Generator<void> {
    for (const matches of this.matchesByComposer(false)) {
      this.counted += matches.length;
      yield;
    }
  }

  private keyReader(field: Field): (record: number) => string {
    const column = this.text.columns.positionOf(field.name);
    const keyOf = memoize((value) => sortKey(field, value), MOST_REMEMBERED);
    return (record) => keyOf(this.text.value(record, column));
  }

  private *orderBetween(start: number, end: number): Generator<void> {
    const { batchEnds } = this;
    for (let batch = firstNotBefore(batchEnds, (batchEnd) => batchEnd <= start); batch < batchEnds.length; batch++) {
      const from = batchEnds[batch - 1] ?? 0;
      const to = batchEnds[batch] as number;
      if (from >= end) return;
      if (to - from === 1) continue;
      // Shared, so that two callers who want the same batch do not both sort it.
      const work = this.ordering.get(batch) ?? this.order(from, to);
      this.ordering.set(batch, work);
      while (!work.next().done) yield;
      yield;
    }
  }

  /** A batch already goes by composer and then by place in the file, and the sort is stable. */
  private *order(from: number, to: number): Generator<void> {
    const { text } = this;
    this.orderKeyOf ??= orderFields(text.columns.table)
      .map((field) => this.keyReader(field))
      .reduce((first, second) => (record) => `${first(record)}\0${second(record)}`);
    const keyed: { composerRank: number; key: string; record: number }[] = [];
    for (let at = from; at < to; at++) {
      const record = this.records[at] as number;
      const composerRank = text.filing.ranks[text.positionOf(record)] as number;
      keyed.push({ composerRank, key: this.orderKeyOf(record), record });
      if (keyed.length % RUN === 0) yield;
    }
    keyed.sort((a, b) => a.composerRank - b.composerRank || compareKeys(a.key, b.key));
    keyed.forEach(({ record }, index) => {
      this.records[from + index] = record;
    });
  }
}
