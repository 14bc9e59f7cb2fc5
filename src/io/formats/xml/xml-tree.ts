import { unescapeSheetText } from '../common/spreadsheet-text.js';
import { type Element, valueOfElement } from '../common/xml-elements.js';
import { leaf, type TreeNode } from '../nested/tree.js';

/** Elements that name their field in an attribute: <field name="title">. */
const NAMED_FIELD = /^(field|column|col|cell|property|attribute|value|str)$/i;

/** An element as a node, whose children are the element's attributes and then `children`. */
export function nodeOf(element: Element, children: readonly TreeNode[]): TreeNode {
  // Access writes a space in a name as _x0020_.
  const name = unescapeSheetText(element.name);
  const text = children.length === 0 || element.text.trim() ? valueOfElement(element) : undefined;
  const attributes = Object.entries(element.attributes)
    .filter(([key]) => key !== 'as' && key !== 'space')
    .map(([key, value = '']) => leaf(key, value));
  if (attributes.length + children.length === 0) return leaf(name, text ?? '');
  return { name, text, children: [...attributes, ...children], attributes: attributes.length };
}

export function childNamed(node: TreeNode | undefined, name: string): TreeNode | undefined {
  return node?.children.find((child) => child.name === name);
}

/** Gives fields their own names, where all of an element's children are written as <field name="title">. */
export function withFieldNames(children: readonly TreeNode[]): readonly TreeNode[] {
  const nameOf = (field: TreeNode): string | undefined =>
    NAMED_FIELD.test(field.name) && field.text !== undefined ? childNamed(field, 'name')?.text : undefined;
  return children.every(nameOf)
    ? children.map((field) => leaf(nameOf(field) as string, field.text as string))
    : children;
}
