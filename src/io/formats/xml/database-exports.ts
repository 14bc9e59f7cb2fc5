import { leaf, type TreeNode } from '../nested/tree.js';
import { childNamed } from './xml-tree.js';

// Database programs wrap their rows in XML of their own. Each is brought to elements that are named for what they hold.

/** Access and .NET put the definitions of their tables before the records. */
const DEFINITIONS = 'schema';

/** FileMaker lists the fields once, and then each row's values by position. */
function fileMakerRows(root: TreeNode): TreeNode {
  const fields = childNamed(root, 'METADATA')?.children.map((field) => childNamed(field, 'NAME')?.text ?? '') ?? [];
  const named = (node: TreeNode | undefined, name: string): TreeNode[] =>
    node?.children.filter((child) => child.name === name) ?? [];
  const rows = named(childNamed(root, 'RESULTSET'), 'ROW').map((row) => ({
    name: '',
    children: named(row, 'COL').flatMap((column, position) =>
      named(column, 'DATA').map(({ text = '' }) => leaf(fields[position] || `Column ${position + 1}`, text)),
    ),
  }));
  return { name: '', children: rows };
}

/** mysqldump has <table_data name="works"> around a table's rows, and phpMyAdmin <table name="works"> for each row. */
function mysqlTables(root: TreeNode): TreeNode {
  const tables = root.children
    .filter(({ name }) => name === 'database')
    .flatMap(({ children }) => children.filter(({ name }) => name === 'table' || name === 'table_data'));
  const children = tables.map((table) => {
    const label = childNamed(table, 'name');
    return { name: label?.text ?? table.name, children: table.children.filter((child) => child !== label) };
  });
  return { name: '', children };
}

/** In a property list, each value of a <dict> follows its <key>. */
function propertyList(node: TreeNode, name = ''): TreeNode {
  if (node.name === 'dict') {
    const { children } = node;
    const values = children.flatMap((child, index) =>
      child.name === 'key' ? [] : propertyList(child, children[index - 1]?.text),
    );
    return { name, children: values };
  }
  if (node.name === 'array') return { name, children: node.children.map((item) => propertyList(item)) };
  return leaf(name, /^(true|false)$/.test(node.name) ? node.name : (node.text ?? ''));
}

export function plainTree(root: TreeNode): TreeNode {
  if (root.name === 'FMPXMLRESULT') return fileMakerRows(root);
  if (root.name === 'mysqldump' || root.name === 'pma_xml_export') return mysqlTables(root);
  if (root.name === 'plist') return propertyList(root.children.at(-1) ?? root);
  return { ...root, children: root.children.filter(({ name }) => name !== DEFINITIONS) };
}
