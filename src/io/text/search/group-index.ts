import { memoize } from '../../../model/memoize.js';
import { paced } from '../../../model/pace.js';
import { GROUPINGS, type Group, type GroupBy } from '../../../model/store/grouping.js';
import { spellingKey } from '../../../model/text/fold.js';
import { inKeyOrder } from '../../../model/text/key-order.js';
import type { Columns } from '../cells.js';
import { RUN, type Section } from '../section.js';
import type { TableText } from '../table-text.js';

const MOST_REMEMBERED = 30_000;

/** One spelling of a performer's or a shelf's name. */
interface Name {
  readonly text: string;
  /** The number of the first spelling that was read, which stands for them all. */
  readonly group: number;
  key?: string;
}

/** The names in each section. Versions of a file share most sections, so after a save few are read again. */
class NameReader {
  readonly names: Name[] = [];
  /** By spelling key. */
  readonly groups = new Map<string, number>();
  /** The numbers of the spellings that are not their group's first. */
  private readonly otherSpellings = new Map<string, number>();
  private readonly namesIn = memoize(
    (value) => GROUPINGS[this.by].namesIn(value).map((text) => this.numberOf(text)),
    MOST_REMEMBERED,
  );
  private readonly read = new WeakMap<Section, Uint32Array>();
  private readonly positions: readonly number[];

  constructor(
    columns: Columns,
    private readonly by: GroupBy,
  ) {
    this.positions = GROUPINGS[by].fields(columns.table).map((field) => columns.positionOf(field.name));
  }

  /** A record and a name's number, in turn, for each name that a record has. */
  *mentionsIn(section: Section): Generator<void, Uint32Array> {
    const known = this.read.get(section);
    if (known) return known;
    const mentions: number[] = [];
    for (let record = 0; record < section.count; record++) {
      this.note(section, record, mentions);
      if (record % RUN === 0) yield;
    }
    const found = new Uint32Array(mentions);
    this.read.set(section, found);
    return found;
  }

  keyOf(name: Name): string {
    name.key ??= GROUPINGS[this.by].key(name.text);
    return name.key;
  }

  private note(section: Section, record: number, mentions: number[]): void {
    for (const position of this.positions)
      for (const number of this.namesIn(section.cell(record, position))) mentions.push(record, number);
  }

  private numberOf(text: string): number {
    const spelling = spellingKey(text);
    const group = this.groups.get(spelling);
    const known = group === undefined || this.names[group]?.text === text ? group : this.otherSpellings.get(text);
    if (known !== undefined) return known;
    const number = this.names.length;
    if (group === undefined) this.groups.set(spelling, number);
    else this.otherSpellings.set(text, number);
    this.names.push({ text, group: group ?? number });
    return number;
  }
}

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
    const mentions: Uint32Array[] = [];
    for (const section of this.text.sections) mentions.push(yield* reader.mentionsIn(section));
    // A group's earliest record gives its spelling.
    const met: Name[] = [];
    const counts = new Uint32Array(reader.names.length);
    yield* this.eachMember(mentions, (name) => {
      if ((counts[name.group] as number)++ === 0) met.push(name);
    });
    const starts = new Uint32Array(counts.length + 1);
    counts.forEach((count, group) => {
      starts[group + 1] = (starts[group] as number) + count;
    });
    const records = new Uint32Array(starts.at(-1) as number);
    const next = starts.slice();
    yield* this.eachMember(mentions, ({ group }, record) => {
      records[(next[group] as number)++] = record;
    });
    const keys: string[] = [];
    for (const name of met) if (keys.push(reader.keyOf(name)) % RUN === 0) yield;
    const unordered = met.map(({ text, group }) => ({ name: text, count: counts[group] as number }));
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
  private *eachMember(bySection: readonly Uint32Array[], visit: (name: Name, record: number) => void): Generator<void> {
    const { names } = this.reader;
    const lastRecords = new Int32Array(names.length).fill(-1);
    for (const [position, mentions] of bySection.entries()) {
      for (let at = 0; at < mentions.length; at += 2) {
        const record = this.text.firstRecordOf(position) + (mentions[at] as number);
        const name = names[mentions[at + 1] as number] as Name;
        if (lastRecords[name.group] !== record) visit(name, record);
        lastRecords[name.group] = record;
      }
      if (position % 64 === 0) yield;
    }
  }
}

const readers = new WeakMap<Columns, Partial<Record<GroupBy, NameReader>>>();
const memberships = new WeakMap<TableText, Partial<Record<GroupBy, GroupIndex>>>();

export function groupIndexOf(text: TableText, by: GroupBy): GroupIndex {
  const ofColumns = readers.get(text.columns) ?? {};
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
