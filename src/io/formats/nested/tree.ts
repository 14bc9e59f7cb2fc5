/** A value of a JSON or XML file. XML's attributes are children too. */
export interface TreeNode {
  /** Its key or element name. Empty for an item of a JSON array. */
  readonly name: string;
  /** Absent for one that only holds others. */
  readonly text?: string;
  readonly children: readonly TreeNode[];
  /** How many of the children are attributes, which come before the text. */
  readonly attributes?: number;
}

const NO_CHILDREN: readonly TreeNode[] = [];

export function leaf(name: string, text: string): TreeNode {
  return { name, text, children: NO_CHILDREN };
}

export function isLeaf(node: TreeNode): boolean {
  return node.children.length === 0;
}

export function isArray(node: TreeNode): boolean {
  return node.text === undefined && node.children.every(({ name }) => name === '');
}

export type NamedValue = [name: string, value: string];

function collect(node: TreeNode, path: string, values: NamedValue[]): void {
  const { text, children, attributes = 0 } = node;
  for (let index = 0; index <= children.length; index++) {
    if (index === attributes && text !== undefined) values.push([path, text]);
    const child = children[index];
    if (child) collect(child, path && child.name ? `${path} ${child.name}` : path || child.name, values);
  }
}

/** Every value within a node, named by its path from there: "box number". */
export function valuesIn({ children }: TreeNode): NamedValue[] {
  const values: NamedValue[] = [];
  for (const child of children) collect(child, child.name, values);
  return values;
}

export function without(node: TreeNode, skipped: ReadonlySet<TreeNode>): TreeNode {
  if (isLeaf(node)) return node;
  return { ...node, children: node.children.flatMap((child) => (skipped.has(child) ? [] : without(child, skipped))) };
}
