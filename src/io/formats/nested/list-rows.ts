import { addCell } from '../../../model/import/source/cells.js';
import type { SourceRow } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { Notice } from '../../../model/remedy.js';
import { counted, quoted } from '../../../model/text/wording.js';
import { SizeLimit } from '../common/memory.js';
import { NamedRows } from '../common/named-rows.js';
import { listOfNames } from '../sheets/choose-sheets.js';
import type { Sheet } from '../sheets/sheet.js';
import { meaningsIn } from './find-lists.js';
import { inheritances } from './hand-down.js';
import { ancestorIndex, isPlain, type Level, pathTo } from './levels.js';
import { isId } from './list-words.js';
import { isArray, type NamedValue, type TreeNode, valuesIn } from './tree.js';

/** What differs between JSON and XML. */
export interface Dialect {
  readonly format: string;
  /** How far below the root the record of a file with only one would be. */
  readonly recordDepth: number;
  /** Differently named siblings are a keyed object, whose keys are values. Otherwise they are kinds of record. */
  readonly hasKeys: boolean;
  /** The line of each record, where a file has one to a line. */
  readonly lines?: ReadonlyMap<TreeNode, number>;
  /** Of the levels from the root to the rows, the one whose nodes version 0.1 took for records. */
  formerLevel(path: readonly Level[]): Level | undefined;
}

const STEP = 500;

function textOf(node: TreeNode): string {
  return node.text ?? Array.from(valuesIn(node), ([, value]) => value).join('; ');
}

/** An array of arrays is a grid. Its header is its first row, or a list of "columns" beside it. */
function gridOf(level: Level, { lines }: Dialect): Omit<Sheet, 'name'> {
  const rows = level.nodes.map((node, index) => {
    const cells: string[] = [];
    for (const child of node.children) addCell(cells, textOf(child));
    // A copy has no spare capacity.
    return { number: lines?.get(node) ?? index + 1, cells: cells.slice() };
  });
  const beside = level.above?.above?.nodes[0]?.children ?? [];
  const columns = beside.find(({ name }) => /^(columns|fields|headers?)$/i.test(name))?.children;
  const nameOf = (column: TreeNode): string => textOf(column.children.find(({ name }) => name === 'name') ?? column);
  return { rows, headers: columns?.length === rows[0]?.cells.length ? columns?.map(nameOf) : undefined };
}

function keyHeader(level: Level): string {
  const meanings = meaningsIn(level);
  if (level.keys?.every(isId)) return level.fields.has('id') ? 'key' : 'id';
  return meanings.has('title') || meanings.has('name') ? 'key' : 'title';
}

function* ownRows(level: Level, dialect: Dialect, fileName: string): Work<NamedRows> {
  const named = new NamedRows(fileName);
  const textHeader = isPlain(level) && pathTo(level).length > 2 ? 'title' : level.name;
  const key = level.keys && dialect.hasKeys ? keyHeader(level) : undefined;
  for (const [index, node] of level.nodes.entries()) {
    const values = valuesIn(node);
    if (node.text?.trim()) values.push([textHeader, node.text]);
    if (key && !values.some(([, value]) => value === node.name)) values.push([key, node.name]);
    named.add(dialect.lines?.get(node) ?? index + 1, values);
    if (index % STEP === 0) yield 1;
  }
  return named;
}

function joinedByName(values: readonly NamedValue[]): string[] {
  const cells = new Map<string, string>();
  for (const [name, value] of values)
    if (value) cells.set(name, cells.has(name) ? `${cells.get(name)}; ${value}` : value);
  return [...cells.values()];
}

/** Returns what version 0.1 made of each row, where that differs. It also missed the text beside a row's attributes. */
function formerValues(level: Level, dialect: Dialect): (index: number) => string[] | undefined {
  const former = dialect.formerLevel(pathTo(level));
  const made = new Map<TreeNode, string[]>();
  return (index) => {
    const record = former?.nodes[ancestorIndex(level, index, former)];
    if (!record || (former === level && (isPlain(level) || !record.text?.trim()))) return undefined;
    if (!made.has(record)) made.set(record, joinedByName(valuesIn(record)));
    return made.get(record);
  };
}

/** The entries of one list as rows, each with the values of its parents. `lists` are all those of the file. */
export function* listRows(
  level: Level,
  lists: readonly Level[],
  dialect: Dialect,
  fileName: string,
): Work<Omit<Sheet, 'name'>> {
  if (level.isList && !level.keys && level.nodes.every(isArray) && level.below.length > 0)
    return gridOf(level, dialect);
  const own = yield* ownRows(level, dialect, fileName);
  const { headers } = own;
  const { inherited, leftOut, childless } = inheritances(level, lists, headers, fileName);
  const limit = new SizeLimit(fileName);
  const formerOf = formerValues(level, dialect);
  const handedDown = inherited.flatMap((each) => each.headers);
  const rows = own.rows.map((row, index): SourceRow => {
    const formerly = formerOf(index);
    if (handedDown.length === 0 || !row.cells.some(Boolean)) return formerly ? { ...row, formerly } : row;
    limit.addRow(headers.length + handedDown.length);
    const cells = headers.map((_, position) => row.cells[position] ?? '');
    for (const parent of inherited) {
      const values = parent.cells[ancestorIndex(level, index, parent.level)];
      cells.push(...parent.headers.map((_, position) => values?.[position] ?? ''));
    }
    return { number: row.number, cells, formerly };
  });
  const notes: Notice[] = [];
  const groups = counted(childless.length, 'group has', 'groups have');
  if (childless.length > 0)
    notes.push({ message: `${groups} no records to import: ${listOfNames(childless.map(quoted))}.` });
  if (leftOut.length > 0)
    notes.push({ message: `Values that describe the whole file are left out: ${listOfNames(leftOut.map(quoted))}.` });
  return {
    headers: [...headers, ...handedDown],
    handedDown: handedDown.length > 0 ? handedDown : undefined,
    rows,
    notes,
  };
}
