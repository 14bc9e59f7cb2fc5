import type { SizeLimit } from '../common/memory.js';
import { gatherAlike, type Namesakes } from './alike.js';
import { GROUPS, isCalled, singular, WORKS } from './list-words.js';
import { isLeaf, type TreeNode } from './tree.js';

/** All the nodes that play one part in a file, such as every composer's works. */
export interface Level {
  /** Empty for the items of an array, and where the nodes' names are keys. */
  readonly name: string;
  /** The nodes' different names, where those are keys. */
  readonly keys?: readonly string[];
  readonly isList: boolean;
  readonly nodes: TreeNode[];
  /** For each node, the index of its parent in the level above. */
  readonly parents: number[];
  readonly above?: Level;
  readonly below: Level[];
  /** The names of the nodes' plain values. */
  readonly fields: Set<string>;
}

/** The children that are more than plain values, by name. Fills the level's `fields` with the names of the rest. */
function branchesOf(level: Level, limit: SizeLimit): Map<string, Namesakes> {
  const branches = new Map<string, Namesakes>();
  const add = (name: string): void => {
    limit.add('groups');
    branches.set(name, { name, nodes: [], isRepeated: name === '' });
  };
  for (const node of level.nodes) {
    let previous: string | undefined;
    for (const child of node.children) {
      const { name } = child;
      if (child.text !== undefined) level.fields.add(name);
      const isBranch = !isLeaf(child) || name === '' || (name === previous && isCalled(WORKS, name));
      if (isBranch && !branches.has(name)) add(name);
      previous = name;
    }
  }
  if (branches.size === 0) return branches;
  const lastParents = new Map<Namesakes, TreeNode>();
  for (const node of level.nodes) {
    for (const child of node.children) {
      const group = branches.get(child.name);
      if (!group) continue;
      group.isRepeated ||= lastParents.get(group) === node;
      group.nodes.push(child);
      lastParents.set(group, node);
    }
  }
  for (const name of branches.keys()) level.fields.delete(name);
  return branches;
}

/** XML does not mark a list of one, but <works><work> and <composer><work> say that it is a list. */
function isNamedAsList(name: string, above: Level): boolean {
  return (
    (above.name !== name && singular(above.name) === name) || (isCalled(WORKS, name) && isCalled(GROUPS, above.name))
  );
}

function addLevelsBelow(level: Level, limit: SizeLimit): void {
  const byName = new Map<string, Level>();
  for (const members of gatherAlike(branchesOf(level, limit).values())) {
    limit.add('groups');
    const first = members[0] as Namesakes;
    const keys = members.length > 1 ? members.map(({ name }) => name) : undefined;
    const isElement = first.nodes.some(({ children }) => children[0]?.name !== '');
    const below: Level = {
      name: keys ? '' : first.name,
      keys,
      isList: !!keys || first.isRepeated || (isElement && isNamedAsList(first.name, level)),
      nodes: [],
      parents: [],
      above: level,
      below: [],
      fields: new Set(),
    };
    level.below.push(below);
    for (const { name } of members) byName.set(name, below);
  }
  if (byName.size === 0) return;
  for (const [index, node] of level.nodes.entries()) {
    for (const child of node.children) {
      const below = byName.get(child.name);
      below?.nodes.push(child);
      below?.parents.push(index);
    }
  }
  for (const below of level.below) addLevelsBelow(below, limit);
}

export function levelsOf(root: TreeNode, limit: SizeLimit): Level {
  const top: Level = { name: root.name, isList: false, nodes: [root], parents: [], below: [], fields: new Set() };
  addLevelsBelow(top, limit);
  return top;
}

/** The levels from the root down to this one. */
export function pathTo(level: Level): Level[] {
  return level.above ? [...pathTo(level.above), level] : [level];
}

/** The index in `outer` of the node that holds a node of `level`. */
export function ancestorIndex(level: Level, index: number, outer: Level): number {
  return level === outer || !level.above ? index : ancestorIndex(level.above, level.parents[index] as number, outer);
}

/** What the file calls a list: its wrapper's name, if it has one to itself, and its entries' name. */
export function namesOf({ name, above }: Level): string[] {
  const isWrapped = above && !above.isList && (name === '' || (above.above && above.below.length === 1));
  return [isWrapped ? above.name : '', name].filter(Boolean);
}

/** Its nodes are plain values, as in a list of titles. */
export function isPlain({ fields, below }: Level): boolean {
  return fields.size === 0 && below.length === 0;
}
