import { addCell } from '../../../model/import/source/cells.js';
import type { SourceRow, Warning } from '../../../model/import/source/source.js';
import type { Work } from '../../../model/pace.js';
import type { SizeLimit } from '../common/memory.js';

const STEP = 500;

/** iTunes and Apple Music quote nothing, so their quotes are text. A spreadsheet that saves the file again does quote. */
export function isUnquotedExport(start: string, whole: () => string): boolean {
  if (!start.startsWith('Name\tArtist\tComposer\tAlbum')) return false;
  const text = whole();
  const outsideQuotedCells = text.replace(/(?<=[\t\r\n])"(?:[^"\t]|""){0,9999}"(?![^\t\r\n])/g, '');
  return outsideQuotedCells.includes('"') || !text.includes('\n');
}

export function* readUnquoted(text: string, limit: SizeLimit): Work<{ rows: SourceRow[]; warnings: Warning[] }> {
  const rows: SourceRow[] = [];
  let number = 0;
  for (const { 1: line = '', index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++number % STEP === 0) yield index / text.length;
    if (!line.trim()) continue;
    const cells: string[] = [];
    for (const [, cell = ''] of line.matchAll(/(?<=^|\t)([^\t]*)/g)) addCell(cells, cell.trim());
    limit.addRow(cells.length);
    rows.push({ number, cells });
  }
  return { rows, warnings: [] };
}
