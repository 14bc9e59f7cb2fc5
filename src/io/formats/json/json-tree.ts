import type { Work } from '../../../model/pace.js';
import { DEEPEST_INPUT, tooDeep } from '../common/limits.js';
import { SizeLimit } from '../common/memory.js';
import { leaf, type TreeNode } from '../nested/tree.js';
import { Tokens } from './json-tokens.js';

// Built on jsonc-parser's scanner and not on its parser, which cannot pause and takes neither JSON Lines nor NaN.

const STEP = 10_000;

interface Open {
  readonly name: string;
  readonly closer: string;
  readonly children: TreeNode[];
}

/** The top-level values of JSON or JSON Lines, each with the line that it begins on. */
export function* parseJson(text: string, fileName: string): Work<Map<TreeNode, number>> {
  const limit = new SizeLimit(fileName);
  // The scanner keeps a string in pieces, one for each escape.
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 2)) limit.add('cells', 6);
  const tokens = new Tokens(text, fileName);
  const values = new Map<TreeNode, number>();
  const open: Open[] = [];
  /** One string for each key, however many records have it. */
  const keys = new Map<string, string>();
  let line = 1;
  const readKey = (first: string): string => {
    if (first !== '"') throw tokens.expected('a name in double quotes');
    const key = tokens.string();
    if (tokens.next() !== ':') throw tokens.expected('a colon');
    return keys.get(key) ?? (keys.set(key, key).get(key) as string);
  };
  for (let first = tokens.next(), count = 1; first || open.length > 0; count++) {
    if (count % STEP === 0) yield tokens.offset / text.length;
    const parent = open.at(-1);
    let node: TreeNode;
    if (parent && first === parent.closer) {
      open.pop();
      node = { name: parent.name, text: undefined, children: parent.children.slice() };
    } else {
      limit.add('values');
      const isMember = parent?.closer === '}';
      const name = isMember ? readKey(first) : '';
      if (isMember) first = tokens.next();
      if (!parent) line = tokens.line;
      if (first === '[' || first === '{') {
        if (open.push({ name, closer: first === '[' ? ']' : '}', children: [] }) > DEEPEST_INPUT)
          throw tooDeep(fileName);
        // Its list of children takes as much again.
        limit.add('values');
        first = tokens.next();
        continue;
      }
      if (!parent) throw tokens.expected('a list or an object');
      node = leaf(name, first === '"' ? tokens.string() : tokens.literal());
    }
    const holder = open.at(-1);
    if (holder) holder.children.push(node);
    else values.set(node, line);
    first = tokens.next();
    if (first === ',') first = tokens.next();
    else if (holder && first !== holder.closer) throw tokens.expected(`a comma or ${holder.closer}`);
  }
  return values;
}
