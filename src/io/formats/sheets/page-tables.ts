import { usualMeaning } from '../../../model/import/columns/synonyms.js';
import type { ReadOptions, Source } from '../../../model/import/source/source.js';
import { spellingKey } from '../../../model/text/fold.js';
import { SizeLimit } from '../common/memory.js';
import { joinSheets, type Label } from './join-sheets.js';
import { readSheets, type SheetedFile } from './read-sheets.js';
import { headerOf, type Sheet, widestOf } from './sheet.js';
import { splitHeaders } from './split-headers.js';
import { uniqueNames } from './unique-names.js';

/** A table of a web page or a Markdown file. Its rows are numbered on from those of the table before. */
export interface PageTable extends Omit<Sheet, 'name'> {
  /** The headings that it stands under, the outermost first. */
  readonly headings: readonly string[];
}

interface Group {
  /** Empty if its tables have no header. */
  readonly columns: ReadonlySet<string>;
  readonly width: number;
  readonly tables: (PageTable & Sheet)[];
}

/** A table is compared with this many of the lists before it. */
const MOST_COMPARED = 50;

/** Tracks the headings above a place in a page. */
export class Outline {
  private open: { readonly level: number; readonly text: string }[] = [];

  get headings(): string[] {
    return this.open.map(({ text }) => text);
  }

  add(level: number, text: string): void {
    if (text) this.open = [...this.open.filter((heading) => heading.level < level), { level, text }];
  }
}

function groupOf(table: PageTable & Sheet, options: ReadOptions): Group {
  const header = table.rows[headerOf(table, options).index]?.cells ?? [];
  const columns = header.filter(Boolean).map((cell) => usualMeaning(cell)?.field ?? spellingKey(cell));
  return { columns: new Set(columns), width: widestOf(table.rows), tables: [table] };
}

/** The same columns, but for one in three. Without a header, the same width, and no heading in between. */
function continues(list: Group, table: Group): boolean {
  if (table.columns.size === 0) {
    const isUnderSameHeading = String(list.tables.at(-1)?.headings) === String(table.tables[0]?.headings);
    return table.width === list.width && (list.columns.size === 0 || isUnderSameHeading);
  }
  const shared = [...table.columns].filter((column) => list.columns.has(column)).length;
  const agreeOnTitle = list.columns.has('title') === table.columns.has('title');
  return agreeOnTitle && shared * 3 >= Math.max(list.columns.size, table.columns.size) * 2;
}

/** A column for each depth of heading that tells the tables apart. A page's own title does not. */
function headingLabels(tables: readonly PageTable[]): Label[] {
  const deepest = tables.reduce((most, { headings }) => Math.max(most, headings.length), 0);
  return Array.from({ length: deepest }, (_, depth) => tables.map(({ headings }) => headings[depth] ?? ''))
    .filter((values) => new Set(values).size > 1)
    .map((values, index) => ({ header: index === 0 ? 'heading' : 'subheading', values }));
}

/** `name` is for a list of several tables, which no one heading describes. */
function asOneSheet({ tables }: Group, name: string, options: ReadOptions, limit: SizeLimit): Sheet {
  const first = tables[0] as Sheet;
  if (tables.length === 1) return first;
  const headed = splitHeaders(tables, options).map(
    (sheet, index) => sheet ?? { ...(tables[index] as Sheet), headers: [] },
  );
  const { rows, ...columns } = joinSheets(headed, headingLabels(tables), limit);
  return {
    ...columns,
    name,
    rows: rows.flat(),
    warnings: headed.flatMap(({ warnings }) => warnings ?? []),
    notes: headed.flatMap(({ notes }) => notes ?? []),
    wideRow: tables.find(({ wideRow }) => wideRow !== undefined)?.wideRow,
  };
}

/** Tables of the same columns are one list, and each list is a sheet. */
export function readPageTables(file: Omit<SheetedFile, 'noun'>, tables: readonly PageTable[]): Source {
  const { options } = file;
  const unique = uniqueNames();
  const groups: Group[] = [];
  for (const [index, table] of tables.entries()) {
    const own = groupOf({ ...table, name: unique(table.headings.at(-1) ?? `Table ${index + 1}`) }, options);
    const list = groups.slice(-MOST_COMPARED).findLast((other) => continues(other, own));
    if (list) list.tables.push(...own.tables);
    else groups.push(own);
  }
  const limit = new SizeLimit(file.name);
  const sheets = groups.map((group, index) => asOneSheet(group, unique(`List ${index + 1}`), options, limit));
  // A page often shows a few new or featured items above its list.
  const longestFirst = sheets.toSorted((a, b) => b.rows.length - a.rows.length);
  return readSheets({ ...file, noun: 'table' }, sheets, longestFirst);
}
