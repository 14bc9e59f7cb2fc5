import writeExcelFile from 'write-excel-file/node';
import { Refusal } from '../../model/refusal.js';
import { valueIn } from '../../model/row.js';
import type { Field } from '../../model/table.js';
import { grouped, quoted } from '../../model/text/wording.js';
import { escapeSheetText, OWN_SHEET } from './spreadsheet-text.js';
import type { Pages } from './text-rows.js';

const MOST_ROWS = 1_048_575;
const LONGEST_CELL = 32_767;

/** Every cell is text, and formatted as text, so that 0042 and =1+1 stay as they are even when edited. */
export async function* xlsxBytes(fields: readonly Field[], pages: Pages): AsyncGenerator<Buffer> {
  const cellOf = (value: string): { value: string; type: StringConstructor; format: string } | null => {
    if (value.length > LONGEST_CELL)
      throw new Refusal(
        `The value ${quoted(value)} is longer than a spreadsheet's cell can hold. Export as CSV instead.`,
      );
    return value ? { value: escapeSheetText(value), type: String, format: '@' } : null;
  };
  const sheet = [
    fields.map(
      ({ name }): ReturnType<typeof cellOf> => ({ value: name, type: String, format: '@', ...{ fontWeight: 'bold' } }),
    ),
  ];
  for await (const rows of pages) {
    for (const row of rows) sheet.push(fields.map(({ name }) => cellOf(valueIn(row, name))));
    if (sheet.length - 1 > MOST_ROWS)
      throw new Refusal(`A sheet holds at most ${grouped(MOST_ROWS)} records. Export as CSV instead.`);
  }
  const columns = fields.map(({ name, width }) => ({ width: Math.max(width, name.length) + 2 }));
  yield await writeExcelFile(sheet, { sheet: OWN_SHEET, stickyRowsCount: 1, columns }).toBuffer();
}
