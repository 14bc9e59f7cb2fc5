import { COMPOSER, type Field, fieldsCovering, shelfField, type Table } from '../tables/table.js';
import { firstNotBefore, nameKey } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { shelfClass, shelfKey } from '../text/shelf-order.js';

export type GroupBy = 'composer' | 'performer' | 'shelf';

export interface Group {
  readonly name: string;
  readonly count: number;
}

/** The order of a list of groups: a built-in one, or any other by its sort key. */
export type GroupOrder = GroupBy | Pick<Grouping, 'key'>;

interface Grouping {
  fields(table: Table): Field[];
  /** The groups that a value puts its record in. */
  namesIn(value: string): string[];
  key(name: string): string;
}

export const GROUPINGS: Readonly<Record<GroupBy, Grouping>> = {
  composer: { fields: (table) => fieldsCovering(table, COMPOSER), namesIn: (value) => [value], key: nameKey },
  performer: {
    fields: (table) => fieldsCovering(table, 'performer'),
    namesIn: (value) => (value.includes(';') ? value.split(';') : [value]).map((name) => name.trim()).filter(Boolean),
    key: nameKey,
  },
  shelf: {
    fields: (table) => [shelfField(table) ?? []].flat(),
    namesIn: (value) => [shelfClass(value) || []].flat(),
    key: shelfKey,
  },
};

function keyOf(by: GroupOrder): Grouping['key'] {
  return (typeof by === 'string' ? GROUPINGS[by] : by).key;
}

/** Where a name stands among the groups, or would stand. */
export function placeAmong(groups: readonly Group[], by: GroupOrder, name: string): number {
  const key = keyOf(by);
  const wanted = key(name);
  return firstNotBefore(groups, (group) => key(group.name) < wanted);
}

const spellings = new WeakMap<Group, string>();

export function spellingOf(group: Group): string {
  let spelling = spellings.get(group);
  if (spelling === undefined) {
    spelling = spellingKey(group.name);
    spellings.set(group, spelling);
  }
  return spelling;
}

/** The position of the group with this name, however it is spelled, or -1. */
export function indexOfGroup(groups: readonly Group[], by: GroupBy, name: string): number {
  const wanted = spellingKey(name);
  const place = placeAmong(groups, by, name);
  const there = groups[place];
  return there && spellingOf(there) === wanted ? place : groups.findIndex((group) => spellingOf(group) === wanted);
}

/** The position of the first group whose name begins with the typed text, or -1. */
export function indexOfStart(groups: readonly Group[], by: GroupOrder, typed: string): number {
  const key = keyOf(by);
  const place = placeAmong(groups, by, typed);
  const there = groups[place];
  if (there && key(there.name).startsWith(key(typed))) return place;
  // "dufay" and "bach j" file elsewhere than the names they begin.
  const wanted = spellingKey(typed);
  return groups.findIndex((group) => spellingOf(group).startsWith(wanted));
}
