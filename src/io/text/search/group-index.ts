import { paced } from '../../../model/pace.js';
import type { Group, GroupBy } from '../../../model/store/grouping.js';
import { spellingKey } from '../../../model/text/fold.js';
import type { Columns } from '../cells.js';
import type { Codec } from '../encoding.js';
import { RUN } from '../section.js';
import type { TableText } from '../table-text.js';
import { inKeyOrder } from './key-order.js';
import { NameReader } from './name-reader.js';

const CELLS_PER_STEP = 10_000;

/** Which records each performer, or each run of shelves, has in one version of the catalog. */
class GroupIndex {
  /** Builds the index, pausing while no caller waits. The other members are empty until it ends. */
  readonly work = this.gather();
  groups: readonly Group[] = [];
  /** The records of one group after another, by the groups' numbers. */
  private records = new Uint32Array(0);
  /** Where each group's records begin, and last where they all end. */
  private starts = new Uint32Array(0);

  constructor(
    private readonly text: TableText,
    private readonly reader: NameReader,
  ) {}

  /** In the file's order. */
  recordsOf(name: string): Uint32Array {
    const group = this.reader.groups.get(spellingKey(name)) ?? this.starts.length;
    const end = this.starts[group + 1] ?? 0;
    return this.records.subarray(this.starts[group] ?? 0, end);
  }

  private *gather(): Generator<void> {
    const { reader } = this;
    const values = yield* reader.valuesIn(this.text);
    // A group's earliest record gives its spelling.
    const met: number[] = [];
    const counts = new Uint32Array(reader.texts.length);
    yield* this.eachMember(values, (group, _, name) => {
      if ((counts[group] as number)++ === 0) met.push(name);
    });
    const starts = new Uint32Array(counts.length + 1);
    counts.forEach((count, group) => {
      starts[group + 1] = (starts[group] as number) + count;
    });
    const records = new Uint32Array(starts.at(-1) as number);
    const next = starts.slice();
    yield* this.eachMember(values, (group, record) => {
      records[(next[group] as number)++] = record;
    });
    const keys: string[] = [];
    const unordered: Group[] = [];
    for (const name of met) {
      unordered.push({ name: reader.texts[name] as string, count: counts[reader.groupOf[name] as number] as number });
      if (keys.push(reader.keyOf(name)) % RUN === 0) yield;
    }
    const groups: Group[] = [];
    for (const tied of inKeyOrder(keys)) {
      for (const place of tied) groups.push(unordered[place] as Group);
      if (tied.length === 0) yield;
    }
    this.records = records;
    this.starts = starts;
    this.groups = groups;
  }

  /** Visits a record once for each group that it is in, however often it names that group. */
  private *eachMember(
    values: Uint32Array,
    visit: (group: number, record: number, name: number) => void,
  ): Generator<void> {
    const { groupOf, namesInValues, valueStarts, positions } = this.reader;
    const lastRecords = new Int32Array(groupOf.length).fill(-1);
    const visitCells = (start: number, end: number): void => {
      for (let cell = start; cell < end; cell++) {
        const record = Math.floor(cell / positions.length);
        const value = values[cell] as number;
        for (let at = valueStarts[value] as number; at < (valueStarts[value + 1] as number); at++) {
          const name = namesInValues[at] as number;
          const group = groupOf[name] as number;
          if (lastRecords[group] !== record) visit(group, record, name);
          lastRecords[group] = record;
        }
      }
    };
    for (let start = 0; start < values.length; start += CELLS_PER_STEP)
      yield visitCells(start, Math.min(start + CELLS_PER_STEP, values.length));
  }
}

/** In another encoding, the same bytes are other names. */
const readers = new WeakMap<Columns, { readonly codec: Codec } & Partial<Record<GroupBy, NameReader>>>();
const memberships = new WeakMap<TableText, Partial<Record<GroupBy, GroupIndex>>>();

export function groupIndexOf(text: TableText, by: GroupBy): GroupIndex {
  const { codec } = text.envelope;
  const known = readers.get(text.columns);
  const ofColumns = known?.codec === codec ? known : { codec };
  const ofText = memberships.get(text) ?? {};
  readers.set(text.columns, ofColumns);
  memberships.set(text, ofText);
  ofColumns[by] ??= new NameReader(text.columns, by);
  ofText[by] ??= new GroupIndex(text, ofColumns[by]);
  return ofText[by];
}

export async function groupsOf(text: TableText, by: GroupBy): Promise<readonly Group[]> {
  if (by === 'composer') return text.composers;
  const found = groupIndexOf(text, by);
  await paced(found.work);
  return found.groups;
}
