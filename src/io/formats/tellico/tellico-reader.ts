import type { Source } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { counted } from '../../../model/text/wording.js';
import { NamedRows } from '../common/named-rows.js';
import { childrenNamed, type Element, parseXml } from '../common/xml-elements.js';
import { openZip } from '../common/zip.js';
import { listOfNames } from '../sheets/choose-sheets.js';

const IMAGE_TYPE = '10';

function textOf(field: Element): string {
  const [first = '', ...others] = childrenNamed(field, 'column').map(({ text }) => text.trim());
  const details = others.filter(Boolean).join(', ');
  // A row of a table, such as a track with its artist and length.
  if (first || details) return details ? `${first} (${details})` : first;
  const date = ['year', 'month', 'day'].flatMap((part) => childrenNamed(field, part)[0]?.text.trim() || []);
  return date.length > 0
    ? date.map((part) => part.padStart(2, '0')).join('-')
    : field.text.replace(/<br\s*\/?>/g, '\n').trim();
}

/** A field of several values is wrapped in its plural: <artists><artist>. */
function fieldsOf(entry: Element): Element[] {
  return entry.children.flatMap((field) => {
    const inner = field.children[0]?.name;
    return (inner && !/^(column|year|month|day)$/.test(inner)) || field.name === `${inner}s` ? field.children : field;
  });
}

export function* readTellico(xml: string, name: string): Work<Source> {
  const named = new NamedRows(name);
  const technical = new Set(['id', 'cdate', 'mdate', 'cover']);
  const leftOut = new Set<string>();
  let loans = 0;
  yield* parseXml(xml, name, (element, around) => {
    const { attributes } = element;
    if (around.at(-1)?.name === 'fields' && attributes.type === IMAGE_TYPE) technical.add(attributes.name ?? '');
    if (element.name === 'loan' && around.at(-1)?.name === 'borrower') loans++;
    if (around.length !== 2 || around[1]?.name !== 'collection') return around.at(-1)?.name === 'images';
    if (!/^(entry|book)$/.test(element.name)) return true;
    const fields = fieldsOf(element);
    for (const field of fields) if (technical.has(field.name)) leftOut.add(field.name);
    const values = fields
      .filter((field) => !technical.has(field.name))
      .map((field) => [field.name, textOf(field)] as const);
    named.add(named.rows.length + 1, values);
    return true;
  });
  const notes = [
    leftOut.size > 0 && `Pictures and Tellico's own numbers and dates are left out: ${listOfNames([...leftOut])}.`,
    loans > 0 && `Only the entries are read, and not the ${counted(loans, 'loan')}.`,
  ];
  return {
    name,
    format: 'a Tellico collection',
    headers: named.headers,
    rows: named.rows,
    notes: notes.flatMap((message) => (message ? { message } : [])),
  };
}

export function readZippedTellico(bytes: Buffer, name: string): Work<Source> {
  const part = openZip(bytes, name);
  return readTellico(part('tellico.xml') ?? part('bookcase.xml') ?? '', name);
}
