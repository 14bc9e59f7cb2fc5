import { ASIDES, isCalled, isData, isId, meaningOf } from './list-words.js';
import { isLeaf, type TreeNode } from './tree.js';

/** The children of one name, across all the parents of one level. */
export interface Namesakes {
  readonly name: string;
  readonly nodes: TreeNode[];
  /** Some parent has more than one. */
  isRepeated: boolean;
}

interface Cluster {
  readonly members: Namesakes[];
  readonly fields: Set<string>;
  /** How far below the members their fields are. */
  readonly depth: number;
}

const MAKERS = ['composer', 'performer'];
const ITEM_FIELDS = ['arranger', 'publisher', 'number', 'year', 'medium', 'copies', 'location', 'barcode'];
const SAMPLE = 20;
const MOST_FIELDS_COMPARED = 100;
const MOST_CLUSTERS_COMPARED = 20;

/** Looks through lists and wrappers, to the first nodes that hold values. */
function clusterOf(member: Namesakes): Cluster {
  let nodes = member.nodes.slice(0, SAMPLE);
  for (let depth = 0; ; depth++) {
    const children = nodes.flatMap((node) => node.children.slice(0, MOST_FIELDS_COMPARED));
    if (children.length === 0 || children.some((child) => child.text !== undefined))
      return { members: [member], fields: new Set(children.map(({ name }) => name)), depth };
    nodes = children.filter((child) => !isLeaf(child)).slice(0, SAMPLE);
  }
}

/** Records that stand side by side, such as <score> and <book>, need less than whole lists do. */
function describesWork({ fields, depth }: Cluster): boolean {
  const meanings = new Set([...fields].map(meaningOf));
  const telling = depth === 0 ? [...MAKERS, ...ITEM_FIELDS] : MAKERS;
  return meanings.has('title') && telling.some((field) => meanings.has(field));
}

function areAlike(cluster: Cluster, other: Cluster): boolean {
  if (cluster.depth !== other.depth) return false;
  const members = [cluster.members[0], other.members[0]] as [Namesakes, Namesakes];
  const shared = [...other.fields].filter((field) => cluster.fields.has(field)).length;
  if (members.every(({ name }) => isData(name) || isId(name)) && shared > 0) return true;
  if (members.some(({ name }) => isCalled(ASIDES, name))) return false;
  const sizes = [cluster.fields.size, other.fields.size] as const;
  if (shared * 2 >= sizes[0] + sizes[1] - shared) return true;
  if (shared === Math.min(...sizes) && members[0].isRepeated === members[1].isRepeated) return true;
  return describesWork(cluster) && describesWork(other);
}

/** Gathers differently named children that hold the same kind of thing, as the values of a keyed object do. */
export function gatherAlike(groups: Iterable<Namesakes>): Namesakes[][] {
  const clusters: Cluster[] = [];
  for (const group of groups) {
    const own = clusterOf(group);
    const alike = clusters.slice(0, MOST_CLUSTERS_COMPARED).find((cluster) => areAlike(cluster, own));
    if (alike) alike.members.push(group);
    else clusters.push(own);
  }
  return clusters.map(({ members }) => members);
}
