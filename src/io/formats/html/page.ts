import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Html, parse } from 'parse5';
import { Refusal } from '../../../model/refusal.js';
import { requireMemory, SizeLimit } from '../common/memory.js';

export type Element = Html.Element;

/** parse5 builds each text a character at a time. */
const MEMORY_FOR_EACH_CHARACTER = 80;
/** Far more than for data, since old pages leave many tags open. */
const DEEPEST_PAGE = 512;
const UNSEEN = /^(script|style|noscript|template|svg|select|button|head)$/;
const BLOCK = /^(br|p|div|li|tr|dt|dd|h[1-6]|pre|blockquote)$/;

/** Parses a page as a browser does, within the limits on memory and depth. */
export function parsePage(text: string, name: string): Element {
  requireMemory(name, text.length, MEMORY_FOR_EACH_CHARACTER);
  const limit = new SizeLimit(name);
  let depth = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...parts) {
      // The element, and the text in it.
      limit.add('rows', 2);
      return defaultTreeAdapter.createElement(...parts);
    },
    onItemPush() {
      if (++depth > DEEPEST_PAGE)
        throw new Refusal(
          `${name} nests more than ${DEEPEST_PAGE} levels deep. Paste its table into a spreadsheet, and import that.`,
        );
    },
    onItemPop() {
      depth--;
    },
  };
  return parse(text, { treeAdapter }).childNodes.find(defaultTreeAdapter.isElementNode) as Element;
}

export function attributeOf(element: Element, name: string): string {
  return element.attrs.find((attribute) => attribute.name === name)?.value ?? '';
}

export function elementsIn(element: Element): Element[] {
  return element.childNodes.filter(defaultTreeAdapter.isElementNode).filter(({ tagName }) => !UNSEEN.test(tagName));
}

export function holds(element: Element, tagName: string): boolean {
  return elementsIn(element).some((child) => child.tagName === tagName || holds(child, tagName));
}

/** Hidden sort keys, and a wiki's footnote marks and edit links, are not part of a text. */
function isUnseen(element: Element): boolean {
  if (UNSEEN.test(element.tagName)) return true;
  return element.attrs.some(
    ({ name, value }) =>
      name === 'hidden' ||
      (name === 'style' && /display\s*:\s*none/i.test(value)) ||
      (name === 'class' && /(^|\s)(sortkey|mw-editsection|headerlink)(\s|$)/.test(value)) ||
      (name === 'class' && element.tagName === 'sup' && value.includes('reference')),
  );
}

function rawText(element: Element, without?: RegExp): string {
  let text = '';
  for (const child of element.childNodes) {
    if (defaultTreeAdapter.isTextNode(child)) text += child.value.replace(/\s+/g, ' ');
    if (!defaultTreeAdapter.isElementNode(child) || isUnseen(child) || without?.test(child.tagName)) continue;
    const edge = BLOCK.test(child.tagName) ? '\n' : /^t[dh]$/.test(child.tagName) ? ' ' : '';
    text += edge + rawText(child, without) + edge;
  }
  return text;
}

/** The text as a browser shows it, but for that of the tags which match `without`. */
export function textOf(element: Element, without?: RegExp): string {
  return rawText(element, without)
    .replace(/\s+/g, (spaces) => (spaces.includes('\n') ? '\n' : ' '))
    .trim();
}
