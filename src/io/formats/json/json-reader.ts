import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { TextInput } from '../common/file-format.js';
import type { Dialect } from '../nested/list-rows.js';
import { meaningOf } from '../nested/list-words.js';
import { readTree } from '../nested/read-tree.js';
import { isLeaf, leaf, type TreeNode } from '../nested/tree.js';
import { parseJson } from './json-tree.js';

/** Whether the text is just what this program writes for these rows of a catalog, as JSON or JSON Lines. */
function isOwnExport(text: string, rows: readonly TreeNode[]): boolean {
  const names = rows[0]?.children.map(({ name }) => name) ?? [];
  if (names[0] !== 'composer' || names.length < 4 || !names.every((name) => /^[a-z]\w*$/.test(name))) return false;
  const [opening, between, closing] = text.startsWith('[') ? ['[\n', ',\n', '\n]\n'] : ['', '\n', '\n'];
  let at = 0;
  for (const [index, { children }] of rows.entries()) {
    const members = names.map((name, position) => `"${name}":${JSON.stringify(children[position]?.text)}`);
    const expected = `${index === 0 ? opening : between}{${members.join(',')}}`;
    if (!text.startsWith(expected, at)) return false;
    at += expected.length;
  }
  return text.slice(at) === closing;
}

/** Data frames are written column by column: { "title": { "0": …, "1": … }, "composer": { "0": …, "1": … } }. */
function turnedToRows(root: TreeNode): TreeNode | undefined {
  const columns = root.children;
  const keys = columns[0]?.children.map(({ name }) => name) ?? [];
  const isColumn = ({ children }: TreeNode): boolean =>
    children.length === keys.length && children.every((cell, index) => isLeaf(cell) && cell.name === keys[index]);
  const isTable = columns.length > 1 && keys.length > 1 && keys.every((key) => /^\d*$/.test(key));
  if (!isTable || !columns.every(isColumn) || !columns.some(({ name }) => meaningOf(name))) return undefined;
  const rowAt = (index: number): TreeNode[] =>
    columns.map(({ name, children }) => leaf(name, children[index]?.text ?? ''));
  return { name: '', children: keys.map((_, index) => ({ name: '', children: rowAt(index) })) };
}

export function* readJson(input: TextInput): Work<Source> {
  const { text, name, options } = input;
  const lines = yield* parseJson(text, name);
  const values = [...lines.keys()];
  const only = values.length === 1 ? values[0] : undefined;
  const root = only ? (turnedToRows(only) ?? only) : { name: '', children: values };
  const dialect: Dialect = {
    format: values.length > 1 ? 'JSON Lines' : 'JSON',
    recordDepth: 0,
    hasKeys: true,
    lines,
    formerLevel: (path) =>
      options.headerScore(root.children.map((child) => child.name)) > 1
        ? path[0]
        : path.find(({ isList, keys, name: key }) => isList && !keys && !key),
  };
  const source = yield* readTree(root, dialect, input);
  return { ...source, isExact: isOwnExport(text, text.startsWith('[') ? root.children : values) };
}
