import { spellingKey } from '../../../model/text/fold.js';
import { NamedRows } from '../common/named-rows.js';
import { uniqueNames } from '../sheets/unique-names.js';
import { meaningsIn } from './find-lists.js';
import { ancestorIndex, type Level, namesOf, pathTo } from './levels.js';
import { isCalled, isData, isId, meaningOf, singular } from './list-words.js';
import { type NamedValue, type TreeNode, valuesIn, without } from './tree.js';

/** The values that one level above the rows hands down: for each of its nodes, a cell under each header. */
export interface Inheritance {
  readonly level: Level;
  readonly headers: readonly string[];
  readonly cells: readonly (readonly string[])[];
}

const FULL_NAME = /^(complete|full)name$/;

function isCalledComposer(level: Level): boolean {
  return namesOf(level).some((name) => meaningOf(name) === 'composer');
}

function keyHeader(level: Level): string {
  if (level.keys?.every(isId)) return level.fields.size > 0 ? 'id' : 'category';
  return isCalledComposer(level) && !level.fields.has('name') ? 'composer' : 'category';
}

/** Says whose name a parent's is, where the file does. */
function headerFor(name: string, level: Level, siblings: readonly string[]): string {
  if (isCalledComposer(level)) {
    if (isCalled(FULL_NAME, name)) return 'composer name';
    if (meaningOf(name) === 'name')
      return siblings.some((other) => isCalled(FULL_NAME, other)) ? 'short name' : 'composer name';
  }
  const performer = namesOf(level).findLast((each) => meaningOf(each) === 'performer');
  return performer && meaningOf(name) === 'name' ? singular(performer) : name;
}

function ownValues(level: Level, node: TreeNode, skipped: ReadonlySet<TreeNode>): NamedValue[] {
  const values = valuesIn(without(node, skipped));
  if (node.text?.trim()) values.unshift([level.name || 'name', node.text]);
  // A wrapper's lone key can be data too: { "Holm, Edda": [...] }.
  if (level.keys || (level.above && isData(level.name))) values.unshift([keyHeader(level), node.name]);
  return values;
}

/** Of the values that hold for the whole file, only a composer is handed down. */
function isComposerOfAll(header: string): boolean {
  return meaningOf(header) === 'composer' || isCalled(/^composer(complete|full)name$/, header);
}

/**
 * What the levels above `rows` hand down, the names of the values that describe the whole file instead, and the parents
 * that have no rows. `lists` are the file's lists, which are no one's values. No header is one of `taken`.
 */
export function inheritances(
  rows: Level,
  lists: readonly Level[],
  taken: readonly string[],
  fileName: string,
): { inherited: Inheritance[]; leftOut: string[]; childless: string[] } {
  const path = pathTo(rows);
  const skipped = new Set([...path, ...lists].flatMap(({ nodes }) => nodes));
  const used = new Set(taken.map(spellingKey));
  const unique = uniqueNames(taken);
  const inherited: Inheritance[] = [];
  const leftOut = new Set<string>();
  const childless: string[] = [];
  for (const [depth, level] of path.slice(0, -1).entries()) {
    const isWholeFile = !path.slice(0, depth + 1).some(({ isList, name }) => isList || isData(name));
    const named = new NamedRows(fileName);
    const withRows = new Set(rows.nodes.map((_, index) => ancestorIndex(rows, index, level)));
    for (const [index, node] of level.nodes.entries()) {
      const values = ownValues(level, node, skipped).filter(([name, value]) => {
        if (!value || !isWholeFile) return !!value;
        if (isComposerOfAll(headerFor(name, level, [])) && !meaningsIn(rows).has('composer')) return true;
        leftOut.add(name);
        return false;
      });
      named.add(0, withRows.has(index) ? values : []);
      const label = values.find(([name]) => meaningOf(name)) ?? values[0];
      if (label && !withRows.has(index)) childless.push(label[1]);
    }
    const owner = singular(namesOf(level).at(-1) ?? 'parent');
    const headers = named.headers.map((name, _, siblings) => {
      const header = headerFor(name, level, siblings);
      const isContested = used.has(spellingKey(header)) || meaningOf(header) === 'title';
      used.add(spellingKey(header));
      return unique(
        isContested ? `${meaningOf(`${owner} ${header}`) === 'title' ? 'parent' : owner} ${header}` : header,
      );
    });
    if (headers.length > 0) inherited.push({ level, headers, cells: named.rows.map(({ cells }) => cells) });
  }
  return { inherited, leftOut: [...leftOut], childless };
}
