import { memoize } from '../../../model/memoize.js';
import { paced } from '../../../model/pace.js';
import { GROUPINGS, type Group, type GroupBy } from '../../../model/store/grouping.js';
import { compareKeys } from '../../../model/text/filing-order.js';
import { spellingKey } from '../../../model/text/fold.js';
import type { Columns } from '../cells.js';
import { RUN, type Section } from '../section.js';
import type { TableText } from '../table-text.js';

const MOST_REMEMBERED = 100_000;

/** One spelling of a performer's or a shelf's name. */
interface Name {
  readonly text: string;
  readonly key: string;
  /** The same for all its spellings. */
  readonly group: number;
}

/** The names in each section. Versions of a file share most sections, so after a save few are read again. */
class NameReader {
  readonly names: Name[] = [];
  /** By spelling key. */
  readonly groups = new Map<string, number>();
  private readonly numbers = new Map<string, number>();
  private readonly namesIn = memoize(
    (value) => GROUPINGS[this.by].namesIn(value).map((text) => this.numbers.get(text) ?? this.add(text)),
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

  private note(section: Section, record: number, mentions: number[]): void {
    for (const position of this.positions)
      for (const number of this.namesIn(section.cell(record, position))) mentions.push(record, number);
  }

  private add(text: string): number {
    const spelling = spellingKey(text);
    const group = this.groups.get(spelling) ?? this.groups.size;
    this.groups.set(spelling, group);
    this.numbers.set(text, this.names.length);
    return this.names.push({ text, key: GROUPINGS[this.by].key(text), group }) - 1;
  }
}

/** Which records each performer, or each run of shelves, has in one version of the catalog. */
class GroupIndex {
  /** Builds the index, pausing while no caller waits. The other members are empty until it ends. */
  readonly work = this.gather();
  groups: readonly Group[] = [];
  /** By the group's number. Its earliest record gives its spelling. */
  private readonly members: { readonly name: Name; readonly records: number[] }[] = [];

  constructor(
    private readonly text: TableText,
    private readonly reader: NameReader,
  ) {}

  /** In the file's order. */
  recordsOf(name: string): readonly number[] {
    return this.members[this.reader.groups.get(spellingKey(name)) ?? -1]?.records ?? [];
  }

  private *gather(): Generator<void> {
    for (const [position, section] of this.text.sections.entries()) {
      this.take(yield* this.reader.mentionsIn(section), this.text.firstRecordOf(position));
      if (position % 64 === 0) yield;
    }
    this.groups = this.members
      .filter(Boolean)
      .sort((a, b) => compareKeys(a.name.key, b.name.key) || (a.records[0] as number) - (b.records[0] as number))
      .map(({ name, records }) => ({ name: name.text, count: records.length }));
  }

  private take(mentions: Uint32Array, first: number): void {
    for (let at = 0; at < mentions.length; at += 2) {
      const record = first + (mentions[at] as number);
      const name = this.reader.names[mentions[at + 1] as number] as Name;
      const records = this.members[name.group]?.records;
      if (!records) this.members[name.group] = { name, records: [record] };
      else if (records[records.length - 1] !== record) records.push(record);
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
