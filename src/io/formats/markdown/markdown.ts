import type { FileFormat, TextInput } from '../common/file-format.js';
import { cellsOf, isRule } from './table-lines.js';

/** Under another name it must have a table, and not one that is inside a cell of a CSV file or a record of a catalog. */
function isMarkdown(input: TextInput): boolean {
  const { start, name, options } = input;
  const lines = start.split(/\r\n?|\n/);
  const rule = lines.findIndex((line, index) => index > 0 && isRule(line));
  const above = lines.slice(0, rule < 0 ? 1 : rule - 1);
  const isSeparated = above.some((line) => !line.includes('. ') && options.headerScore(line.split(/[,;\t|]/)) > 1);
  if (/\.(md|markdown)$/i.test(name)) return rule > 0 || !(isSeparated || /<table\b/i.test(input.text));
  if (
    rule < 0 ||
    isSeparated ||
    /^\s*<(?!!--)/.test(start) ||
    above.some((line) => line.includes('|') && !/\s\|/.test(line))
  )
    return false;
  return /^\s*\|.*---/.test(lines[rule] as string) || options.headerScore(cellsOf(lines[rule - 1] as string)) > 0;
}

export const markdown: FileFormat = {
  name: 'markdown',
  label: 'Markdown',
  endings: ['.md', '.markdown'],
  hasSheets: true,
  textReader: {
    recognizes: isMarkdown,
    read: async (input) => (await import('./markdown-reader.js')).readMarkdown(input),
  },
};
