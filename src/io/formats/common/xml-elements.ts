import { SaxesParser } from 'saxes';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import { DEEPEST_INPUT, tooDeep } from './limits.js';
import { SizeLimit } from './memory.js';

export interface Element {
  /** Without its namespace prefix, as are the attributes' names. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  text: string;
}

const CHUNK = 1 << 16;
/** What XML cannot hold at all. */
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/**
 * Parses XML and gives its root. Each element goes to `take` as it closes, with those around it, and is left out of the
 * tree if that returns true, so that a long list is never all in memory. Only the five standard entities are expanded.
 */
export function* parseXml(
  text: string,
  name: string,
  take?: (element: Element, around: readonly Element[]) => boolean,
): Work<Element> {
  const parser = new SaxesParser({ position: true });
  const open: Element[] = [];
  const limit = new SizeLimit(name);
  /** For each open element, what had been used before it: all since is freed if the element is taken. */
  const usedBefore: number[] = [];
  let root: Element | undefined;
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };
  parser.on('opentagstart', () => {
    usedBefore.push(limit.usedMib);
    limit.add('rows');
  });
  parser.on('attribute', () => limit.add('rows'));
  parser.on('opentag', (tag) => {
    if (open.length === DEEPEST_INPUT) throw tooDeep(name);
    const attributes: Record<string, string> = {};
    for (const key in tag.attributes)
      if (!key.startsWith('xmlns')) attributes[localName(key)] = tag.attributes[key] as string;
    open.push({ name: localName(tag.name), attributes, children: [], text: '' });
    root ??= open[0];
  });
  parser.on('closetag', () => {
    const element = open.pop() as Element;
    const before = usedBefore.pop() as number;
    if (take?.(element, open)) limit.usedMib = before;
    else open.at(-1)?.children.push(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    const reason = message
      .replace(/^[\d:]+ |\.$/g, '')
      .replace('undefined entity', 'only the standard entities, such as &amp;, are expanded');
    throw new Refusal(`${name} is not sound XML at line ${parser.line}: ${reason}. Correct it, or export it again.`);
  });
  const content = text.trimStart();
  for (let at = 0; at < content.length; at += CHUNK) {
    parser.write(content.slice(at, at + CHUNK));
    yield at / content.length;
  }
  parser.close();
  return root as Element;
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"\r]/g, (special) => ENTITIES[special] as string);
}

/** A value that XML cannot hold is written as a JSON string, and marked so. */
export function valueElement(name: string, value: string): string {
  if (!FORBIDDEN.test(value)) return value ? `<${name}>${escapeXml(value)}</${name}>` : `<${name}/>`;
  const json = JSON.stringify(value).replace(
    /[\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
  return `<${name} as="json">${escapeXml(json)}</${name}>`;
}

export function valueOfElement({ attributes, text }: Element): string {
  if (attributes.as !== 'json') return text;
  try {
    return String(JSON.parse(text));
  } catch {
    return text;
  }
}
