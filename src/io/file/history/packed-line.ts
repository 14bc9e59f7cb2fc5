import type { Change } from '../../../model/store/change-set.js';
import type { Place } from '../../text/edit/placement.js';

// A line for each change spells out every field's name, which takes several times the room of the values. A packed
// line holds many changes by column instead.

export type ChangeLine = Change & Place;

export const MOST_PACKED = 1000;
const PARTS = ['before', 'after', 'from', 'to'] as const;

/** Null where a change has no such value. */
type Value = string | number | boolean | null;
/** A value, or a value and how many consecutive changes have it. */
type Run = Value | [Value, number];
type PackedPart = Readonly<Record<string, readonly Run[]>>;

export interface PackedLine {
  readonly table: string;
  readonly count: number;
  readonly packed: Partial<Record<(typeof PARTS)[number], PackedPart>>;
}

function runsOf(values: readonly Value[]): Run[] {
  const runs: Run[] = [];
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const value = values[start] as Value;
    while (values[end] === value) end++;
    runs.push(end - start > 1 ? [value, end - start] : value);
  }
  return runs;
}

function packPart(objects: readonly (object | undefined)[]): PackedPart | undefined {
  const columns = new Map<string, Value[]>();
  for (let index = 0; index < objects.length; index++) {
    const object = objects[index] as Record<string, Value | undefined> | undefined;
    for (const key in object) {
      const value = object[key];
      if (value === undefined) continue;
      let column = columns.get(key);
      if (!column) {
        column = new Array<Value>(objects.length).fill(null);
        columns.set(key, column);
      }
      column[index] = value;
    }
  }
  if (columns.size === 0) return undefined;
  return Object.fromEntries(Array.from(columns, ([key, values]) => [key, runsOf(values)]));
}

/** `lines` are of one table, and no more than `MOST_PACKED`. */
export function pack(table: string, lines: readonly ChangeLine[]): PackedLine {
  const packed = Object.fromEntries(PARTS.map((part) => [part, packPart(lines.map((line) => line[part]))]));
  return { table, count: lines.length, packed };
}

/** Undefined unless the runs come to exactly `count` values. */
function valuesOf(runs: readonly Run[], count: number): Value[] | undefined {
  const values: Value[] = [];
  for (const run of Array.isArray(runs) ? (runs as readonly Run[]) : []) {
    const [value, length] = Array.isArray(run) ? run : [run, 1];
    if (!Number.isInteger(length) || values.length + length > count) return undefined;
    for (let done = 0; done < length; done++) values.push(value);
  }
  return values.length === count ? values : undefined;
}

function unpackPart(part: PackedPart | undefined, count: number): (object | undefined)[] | undefined {
  const columns: { key: string; values: Value[] }[] = [];
  for (const [key, runs] of Object.entries(part ?? {})) {
    const values = valuesOf(runs, count);
    if (!values) return undefined;
    columns.push({ key, values });
  }
  // Copies of one object share its shape. Built up key by key, a wide row would take several times the memory.
  const blank: Record<string, Value> = Object.fromEntries(columns.map(({ key }) => [key, null]));
  return Array.from({ length: count }, (_, index) => {
    if (columns.every(({ values }) => values[index] === null)) return undefined;
    const object = { ...blank };
    for (const { key, values } of columns) {
      if (values[index] === null) delete object[key];
      else object[key] = values[index] as Value;
    }
    return object;
  });
}

/** The changes as their own lines would give them. None where the columns do not line up. */
export function unpack({ table, count, packed }: PackedLine): ChangeLine[] {
  if (!Number.isInteger(count) || count > MOST_PACKED) return [];
  const [before, after, from, to] = PARTS.map((part) => unpackPart(packed?.[part], count));
  if (!before || !after || !from || !to) return [];
  return before.map(
    (row, index) => ({ table, before: row, after: after[index], from: from[index], to: to[index] }) as ChangeLine,
  );
}
