import type { Source, SourceRow } from '../../../../model/import/source/source.js';
import type { Work } from '../../../../model/pace.js';
import { Refusal } from '../../../../model/refusal.js';
import { declareField, type Field, NEW_CATALOG } from '../../../../model/tables/table.js';
import { SizeLimit } from '../../common/memory.js';
import type { RecordSink } from '../record/marc-record.js';
import { type CopyRow, cellOf, copyRowsOf } from './copy-rows.js';
import { Decisions } from './decisions.js';
import { Entries } from './entries.js';
import { findItemLayouts } from './item-layouts.js';
import { RELEASED_HEADERS } from './released-reading.js';

const FURTHER_FIELDS: readonly Field[] = [
  declareField('contents', { width: 40 }),
  ...['other_titles', 'other_composers', 'other_names', 'original_script', 'record_label'].map((name) =>
    declareField(name),
  ),
  declareField('isbn', { label: 'ISBN', width: 13 }),
  declareField('ismn', { label: 'ISMN', width: 13 }),
];
const STEP = 500;

/** Reads the records that `parse` finds, into a row for each copy. */
export function* marcSource(name: string, format: string, parse: (sink: RecordSink) => Work<void>): Work<Source> {
  const limit = new SizeLimit(name);
  const entries = new Entries(limit);
  yield* parse((record, doubt) => entries.add(record, doubt));
  if (entries.unimarcRecords > 0 && entries.list.length === 0)
    throw new Refusal(
      `${name} is UNIMARC, whose tags mean other things than those of MARC 21. Export it again as MARC 21, or as CSV.`,
    );

  const layouts = findItemLayouts(entries.list.flatMap(({ itemFields }) => itemFields));
  const decisions = new Decisions();
  const copyRows: CopyRow[] = [];
  for (const [index, entry] of entries.list.entries()) {
    for (const row of copyRowsOf(entry, entries, layouts, decisions)) copyRows.push(row);
    if (Object.values(entry.description.cells).some((cell) => cell.includes('\ufffd')))
      entries.warnings.push({ row: entry.number, text: 'has a character that could not be read' });
    if (index % STEP === 0) yield 1;
  }

  const declared = [...FURTHER_FIELDS, ...entries.notedFields.values()];
  // A field that no record fills is not a column, and so never becomes a new field.
  const headers = [...new Set([...RELEASED_HEADERS, ...declared.map((field) => field.name)])].filter(
    (header) => header === 'title' || copyRows.some((row) => cellOf(row, header)),
  );
  const releasedColumns = RELEASED_HEADERS.map(
    (header, position) =>
      header === 'title' || entries.list.some(({ released }) => released.some((cells) => cells[position])),
  );
  const formerCells = new Map<readonly string[], readonly string[]>();
  const rows = copyRows.map((row): SourceRow => {
    const { number, released } = row;
    limit.addRow(headers.length);
    const cells = headers.map((header) => cellOf(row, header));
    if (!released) return { number, cells };
    if (!formerCells.has(released))
      formerCells.set(
        released,
        released.filter((_, position) => releasedColumns[position]),
      );
    return { number, cells, formerly: formerCells.get(released) };
  });
  const tags = [...entries.unused.keys()].sort().map((tag) => `${tag} (${entries.unused.get(tag)})`);
  const unusedNote = tags.length > 0 ? [{ message: `MARC tags not used, with how often: ${tags.join(', ')}.` }] : [];
  return {
    name,
    format,
    headers,
    fields: declared
      .filter((field) => headers.includes(field.name) && /^[a-z]\w*$/i.test(field.name))
      .map((field) => NEW_CATALOG.fields.find((usual) => usual.name === field.name) ?? field),
    rows,
    isCataloged: true,
    notes: [...decisions.notes(), ...unusedNote],
    warnings: entries.warnings.sort((a, b) => a.row - b.row),
  };
}
