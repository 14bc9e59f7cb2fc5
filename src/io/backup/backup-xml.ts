import type { Work } from '../../model/pace.js';
import { Refusal } from '../../model/refusal.js';
import type { Row } from '../../model/tables/row.js';
import {
  type Element,
  escapeXml,
  parseXml,
  valueElement,
  valueOfElement,
  XML_DECLARATION,
} from '../formats/common/xml-elements.js';
import type { BackupWriter, NewBackup } from './backup-document.js';
import { BACKUP_FORMAT, type BackupEntry, notABackup } from './backup-document.js';

/** What only this program reads is kept as JSON inside its element. */
const AS_JSON = ['reshapes', 'respells', 'layouts', 'place'];
const AS_NUMBER = ['id', 'reverses', 'version'];

function rowXml(name: string, row: Row | undefined): string {
  return row
    ? `<${name}>${Object.entries(row)
        .map(([field, value]) => valueElement(field, value))
        .join('')}</${name}>`
    : '';
}

function factsXml(facts: object): string {
  return Object.entries(facts)
    .map(([name, value]) =>
      value === undefined ? '' : valueElement(name, AS_JSON.includes(name) ? JSON.stringify(value) : String(value)),
    )
    .join('');
}

function* entryXml({ changes, ...facts }: BackupEntry): Generator<string> {
  yield `    <entry>${factsXml(facts)}\n`;
  for (const { before, after, ...others } of changes)
    yield `      <change>${factsXml(others)}${rowXml('before', before)}${rowXml('after', after)}</change>\n`;
  yield '    </entry>\n';
}

function* startXml({ version, time = '', schema, only, tables }: NewBackup): Generator<string> {
  yield `${XML_DECLARATION}<${BACKUP_FORMAT} version="${version}" time="${time}">\n`;
  if (schema !== undefined) yield `  ${valueElement('schema', schema)}\n`;
  if (only !== undefined) yield `  ${valueElement('only', only)}\n`;
  for (const { name, rows, bytes } of tables) {
    yield `  <table name="${escapeXml(name)}">\n`;
    for (const row of rows) yield `    ${rowXml('record', row)}\n`;
    yield `${bytes === undefined ? '' : `    <bytes>${bytes}</bytes>\n`}  </table>\n`;
  }
  yield '  <history>\n';
}

export const XML_WRITER: BackupWriter = {
  start: startXml,
  entry: entryXml,
  end: `  </history>\n</${BACKUP_FORMAT}>\n`,
};

function rowIn(element: Element): Row {
  return Object.fromEntries(element.children.map((child) => [child.name, valueOfElement(child)]));
}

/** Reads the XML into the shape that a JSON backup has, so that both are checked alike. */
export function* readBackupXml(text: string, fileName: string): Work<unknown> {
  const lists = new Map<Element | undefined, unknown[]>();
  const decoded = (name: string, value = ''): unknown => {
    if (!AS_JSON.includes(name)) return AS_NUMBER.includes(name) ? Number(value) : value;
    try {
      return JSON.parse(value);
    } catch {
      throw new Refusal(`${fileName} is damaged in a <${name}> element. Use another backup.`);
    }
  };
  const factsIn = ({ attributes, children }: Element): Record<string, unknown> =>
    Object.fromEntries([
      ...Object.entries(attributes).map(([name, value]) => [name, decoded(name, value)]),
      ...children.map((child) => [
        child.name,
        ['before', 'after'].includes(child.name) ? rowIn(child) : decoded(child.name, valueOfElement(child)),
      ]),
    ]);
  const itemsOf = (element: Element | undefined): unknown[] => lists.get(element) ?? [];
  const readers: Readonly<Record<string, (element: Element) => unknown>> = {
    table: (element) => ({ ...factsIn(element), rows: itemsOf(element) }),
    'table/record': rowIn,
    'history/entry': (element) => ({ ...factsIn(element), changes: itemsOf(element) }),
    'history/entry/change': factsIn,
  };
  const root = yield* parseXml(text, fileName, (element, around) => {
    const { name } = around[0] ?? element;
    if (name !== BACKUP_FORMAT) throw notABackup(fileName, `its root element is ${name}`);
    const path = [...around.slice(1), element].map((step) => step.name).join('/');
    if (!Object.hasOwn(readers, path)) return false;
    const items = itemsOf(around.at(-1));
    items.push(readers[path]?.(element));
    lists.set(around.at(-1), items);
    return true;
  });
  const history = root.children.find((child) => child.name === 'history');
  return {
    ...(history && factsIn(history)),
    ...factsIn(root),
    format: root.name,
    tables: itemsOf(root),
    history: itemsOf(history),
  };
}
