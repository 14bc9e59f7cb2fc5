import { addTo, groupBy } from '../../../model/multimap.js';
import { paced } from '../../../model/pace.js';
import { matches as isMatch } from '../../../model/query/match.js';
import { EVERYTHING } from '../../../model/query/query.js';
import type { Selection, Wanted } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { COMPOSER, type Field, orderFields, requireField } from '../../../model/tables/table.js';
import { EMPTY_SORT_KEY, sortKey } from '../../../model/tables/values.js';
import { compareKeys, firstNotBefore } from '../../../model/text/filing-order.js';
import type { Composer } from '../filing.js';
import { RecordFinder } from '../record-finder.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { groupIndexOf } from './group-index.js';
import { combined } from './run-flags.js';
import { compileScan } from './scan.js';
import { composersLeft, runId } from './search-cache.js';
import { recordsHolding } from './value-index.js';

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

  constructor(
    private readonly text: TableText,
    private readonly wanted: Wanted,
    private readonly signal?: AbortSignal,
  ) {}

  async rows(offset: number, limit: number): Promise<Row[]> {
    await paced(this.finding, this.signal, () => this.found >= offset + limit);
    const end = Math.min(this.found, offset + limit);
    if (!this.wanted.isUnordered) await paced(this.orderBetween(offset, end), this.signal);
    return Array.from(this.records.subarray(offset, end), (record) => this.text.row(record));
  }

  async count(): Promise<number> {
    if (this.isAllFound) return this.found;
    await paced(this.counting, this.signal);
    return this.counted;
  }

  async hasMoreThan(count: number): Promise<boolean> {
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
    const isLeft = !group && ruledOut ? composersLeft(text, ruledOut) : undefined;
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
    const keyOf = this.keyReader(field);
    const batches = new Map<string, number[]>();
    for (const matches of this.matchesByComposer(false)) {
      for (const [index, record] of matches.entries()) {
        addTo(batches, keyOf(record), record);
        if (index % RUN === RUN - 1) yield;
      }
      yield;
    }
    const keys = [...batches.keys()].filter((key) => key !== EMPTY_SORT_KEY).sort();
    for (const key of [...(sort?.descending ? keys.reverse() : keys), EMPTY_SORT_KEY])
      this.addBatch(batches.get(key) ?? []);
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
    const keys = new Map<string, string>();
    return (record) => {
      const value = this.text.value(record, column);
      let key = keys.get(value);
      if (key === undefined) {
        key = sortKey(field, value);
        if (!field.unique) keys.set(value, key);
      }
      return key;
    };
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
    const readers = orderFields(text.columns.table).map((field) => this.keyReader(field));
    const keyed: { composerRank: number; key: string; record: number }[] = [];
    for (const record of this.records.slice(from, to)) {
      const composerRank = text.filing.ranks[text.positionOf(record)] as number;
      keyed.push({ composerRank, key: readers.map((keyOf) => keyOf(record)).join('\0'), record });
      if (keyed.length % RUN === 0) yield;
    }
    keyed.sort((a, b) => a.composerRank - b.composerRank || compareKeys(a.key, b.key));
    for (const [index, { record }] of keyed.entries()) this.records[from + index] = record;
  }
}
