import type { FileFormat, TextInput } from '../common/file-format.js';
import { rootTag } from '../common/xml-root.js';

const FRAGMENT_ROOT =
  /^(head|meta|title|link|style|script|body|div|section|main|center|font|span|p|br|h[1-6]|table|google-sheets-html-origin)$/i;

/** A whole page, or a piece of one. XML can have a root called table too, but then it has no <tr> and <td>. */
function isHtml(input: TextInput): boolean {
  const { start, name } = input;
  const root = rootTag(start).name;
  if (/^\s*<!doctype html/i.test(start) || /^html$/i.test(root)) return true;
  // With no table it is refused, which is better than to be read as CSV.
  if (/^\s*<(h[1-6]|ul|ol|p|div)\b/i.test(start) && /<\/(li|p)>/i.test(start)) return true;
  return (FRAGMENT_ROOT.test(root) || /\.(html?|md)$/i.test(name)) && /<tr\b[^<>]*>\s*<t[dh]\b/i.test(input.text);
}

export const html: FileFormat = {
  name: 'html',
  label: 'Web page',
  endings: ['.html', '.htm'],
  hasSheets: true,
  textReader: { recognizes: isHtml, read: async (input) => (await import('./html-reader.js')).readHtml(input) },
};
