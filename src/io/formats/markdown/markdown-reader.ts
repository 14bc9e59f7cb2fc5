import { addCell } from '../../../model/import/source/cells.js';
import type { Source, SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import { Refusal } from '../../../model/refusal.js';
import type { TextInput } from '../common/file-format.js';
import { SizeLimit } from '../common/memory.js';
import { Outline, type PageTable, readPageTables } from '../sheets/page-tables.js';
import { filledWidth } from '../sheets/sheet.js';
import { inlineReader } from './inline-text.js';
import { cellsOf, isRule } from './table-lines.js';

const STEP = 500;
/** Below every ######. */
const BOLD_LINE = 7;

function headingIn(line: string, next: string): [level: number, text: string] | undefined {
  const hashes = /^#{1,6}(?=\s)/.exec(line)?.[0];
  if (hashes) return [hashes.length, line.slice(hashes.length).replace(/\s#+$/, '').trim()];
  if (line && !line.includes('|') && /^(={2,}|-{2,})$/.test(next)) return [next.startsWith('=') ? 1 : 2, line];
  return /^(\*\*|__)[^*_|]+\1$/.test(line) ? [BOLD_LINE, line] : undefined;
}

/** A bar that was meant as text moves the cells after it. */
function surplusCells({ rows, markedHeader }: PageTable): Warning[] {
  const width = markedHeader === undefined ? Number.POSITIVE_INFINITY : (rows[0] as SourceRow).cells.length;
  return rows
    .filter(({ cells }) => filledWidth(cells) > width)
    .map(({ number }) => ({ row: number, text: 'has more cells than the header; write a bar in a text as \\|' }));
}

/** Rows are numbered by their lines. */
export function* readMarkdown({ text, name, options }: TextInput): Work<Source> {
  const limit = new SizeLimit(name);
  // Splitting makes a list of the lines, and two of each line's cells.
  for (const _ of text.matchAll(/[\r\n|]/g)) limit.add('cells', 3);
  const shown = inlineReader(text);
  const rowOf = (line: string, number: number): SourceRow[] => {
    const written = cellsOf(line);
    const cells: string[] = [];
    for (const cell of written) addCell(cells, shown(cell.replaceAll('\xa0', ' ')));
    limit.addRow(cells.length);
    // Version 0.1 read a table as text separated by bars, markup and all.
    const isPlain = cells.every((cell, position) => cell === written[position]);
    return cells.some(Boolean) ? [{ number, cells, formerly: isPlain ? undefined : written }] : [];
  };
  const withoutComments = text.replace(/<!--[\s\S]*?(-->|$)/g, (comment, end) =>
    end ? comment.replace(/[^\r\n]/g, '') : comment,
  );
  const lines = withoutComments.split(/\r\n?|\n/).map((line) => line.trim().replace(/^(> ?)+/, ''));
  const outline = new Outline();
  const tables: PageTable[] = [];
  let rows: SourceRow[] | undefined;
  let isCode = false;
  for (const [index, line] of lines.entries()) {
    if (index % STEP === 0) yield index / lines.length;
    const next = lines[index + 1] ?? '';
    if (/^(```|~~~)/.test(line)) isCode = !isCode;
    if (isCode || isRule(line)) continue;
    const heading = headingIn(line, next);
    // Some tables have a rule under every row.
    const isHeader = line.includes('|') && isRule(next) && !(rows && lines[index - 1]);
    if (isHeader) {
      rows = rowOf(line, index + 1);
      tables.push({ rows, headings: outline.headings, markedHeader: rows.length > 0 ? 0 : undefined });
    } else if (heading) {
      outline.add(heading[0], shown(heading[1]));
      rows = undefined;
    } else if (line.startsWith('|') || (rows && line && lines[index - 1])) {
      // Rows that a stray line cut off from their header are still rows.
      if (!rows) tables.push({ rows: [], headings: outline.headings });
      rows = tables.at(-1)?.rows as SourceRow[];
      rows.push(...rowOf(line, index + 1));
    } else if (line) rows = undefined;
  }
  if (tables.length === 0)
    throw new Refusal(
      `${name} is Markdown with no table in it. Put its list into a table or a spreadsheet, and import that.`,
    );
  return readPageTables(
    { name, format: 'Markdown', options },
    tables.filter(({ rows }) => rows.length > 0).map((table) => ({ ...table, warnings: surplusCells(table) })),
  );
}
