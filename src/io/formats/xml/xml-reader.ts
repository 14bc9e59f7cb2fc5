import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { newerFormat } from '../../../model/refusal.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { NamedRows } from '../common/named-rows.js';
import { type Element, parseXml } from '../common/xml-elements.js';
import { OWN_XML, rootTag } from '../common/xml-root.js';
import type { Dialect } from '../nested/list-rows.js';
import { meaningOf } from '../nested/list-words.js';
import { readTree } from '../nested/read-tree.js';
import { type TreeNode, valuesIn } from '../nested/tree.js';
import { plainTree } from './database-exports.js';
import { nodeOf, withFieldNames } from './xml-tree.js';
import { VERSION } from './xml-writer.js';

const XML: Dialect = {
  format: 'XML',
  recordDepth: 1,
  hasKeys: false,
  // A lone wrapper with no title of its own was refused.
  formerLevel: ([, child]) => (child && (child.isList || [...child.fields].some(meaningOf)) ? child : undefined),
};

function wholeNode(element: Element): TreeNode {
  return nodeOf(element, element.children.map(wholeNode));
}

/** Each child of the root is a row, so the tree is never all in memory. */
function* readOwnXml({ text, name }: TextInput): Work<Source> {
  const named = new NamedRows(name);
  const { attributes } = yield* parseXml(text, name, (element, around) => {
    const { format, version } = around[0]?.attributes ?? {};
    if (format === OWN_XML && Number(version) > VERSION) throw newerFormat(name, Number(version));
    if (around.length === 1) named.add(named.rows.length + 1, valuesIn(wholeNode(element)));
    return around.length === 1;
  });
  return { name, format: 'XML', headers: named.headers, rows: named.rows, isExact: attributes.format === OWN_XML };
}

function* parseTree(text: string, name: string): Work<TreeNode> {
  const limit = new SizeLimit(name);
  /** By depth, the finished nodes whose parent is still open. */
  const waiting: TreeNode[][] = [];
  yield* parseXml(text, name, (element, { length: depth }) => {
    limit.add('values', 1 + Object.keys(element.attributes).length);
    const node = nodeOf(element, withFieldNames(waiting[depth + 1] ?? []));
    waiting.length = depth + 1;
    waiting[depth] ??= [];
    waiting[depth].push(node);
    return true;
  });
  return waiting[0]?.[0] as TreeNode;
}

export function* readXml(input: TextInput): Work<Source> {
  if (!rootTag(input.start).name && input.start.includes(OWN_XML)) return yield* readOwnXml(input);
  return yield* readTree(plainTree(yield* parseTree(input.text, input.name)), XML, input);
}
