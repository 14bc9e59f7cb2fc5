import { BORROWERS } from '../circulation/borrowers.js';
import { fixedWidthLine, GAP } from '../print/printout.js';
import type { Wording } from '../remedy.js';
import { worded } from '../remedy.js';
import { columnsWithin } from '../tables/list-columns.js';
import { valueIn } from '../tables/row.js';
import type { Field } from '../tables/table.js';
import { fit } from '../text/display.js';
import { counted, grouped } from '../text/wording.js';
import type { MappedColumn } from './columns/mapping.js';
import { decisionsOf } from './decisions.js';
import type { ImportPlan } from './plan.js';
import type { Filing } from './rows/composer-names.js';
import type { Warning } from './source/source.js';

const MOST_NAMES = 500;

export function destinationOf({ field, isNew, isForenames, isTypeShown }: MappedColumn): string {
  if (!field) return '(left out)';
  if (isForenames) return `${field.name} (forenames)`;
  if (isTypeShown) return `${field.name} (new ${field.type} field)`;
  return isNew ? `${field.name} (new field)` : field.name;
}

export function countsOf({ table, rows, held, filings, changeSet, warnings }: ImportPlan): string {
  const reshape = rows.length > 0 ? changeSet.reshapes?.find((each) => each.table === table.name) : undefined;
  const { before = BORROWERS, after = before } = reshape ?? {};
  const fields = after.fields.length - before.fields.length;
  const composers = new Set([...filings.values()].flatMap(({ composer, isNew }) => (isNew ? composer : []))).size;
  return [
    held > 0 && `${grouped(held)} already there, skipped`,
    composers > 0 && counted(composers, 'new composer'),
    fields > 0 && counted(fields, 'new field'),
    counted(warnings.length, 'warning'),
  ]
    .filter(Boolean)
    .join('; ');
}

/** The first rows as they would be stored, under a heading. */
export function firstRows({ table, rows }: ImportPlan, count: number, width: number): string[] {
  const shown = rows.slice(0, count);
  const fields = table.fields.filter(({ name }) => shown.some((row) => valueIn(row, name)));
  // Every column is drawn as text, which stands at the left.
  const columns = columnsWithin(table, fields, width, GAP.length).map(
    (column): Field => ({ ...column.field, width: column.width, type: 'text' }),
  );
  const lines = shown.map((row) => fixedWidthLine(columns, ({ name }) => valueIn(row, name)).trimEnd());
  return shown.length > 0 ? [fixedWidthLine(columns, ({ label }) => label).trimEnd(), ...lines] : [];
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0
    ? [title].concat(
        lines.map((line) => `  ${line}`),
        '',
      )
    : [];
}

function columnLines({ structure }: ImportPlan): string[] {
  const lines = structure.columns.map(
    (column, index) => `${String(index + 1).padStart(2)}  ${fit(column.header, 30)} → ${destinationOf(column)}`,
  );
  return section('Columns', lines);
}

function nameLines(
  { filings }: ImportPlan,
  isListed: (filing: Filing, written: string) => boolean,
  title: string,
): string[] {
  const lines = [...filings].flatMap(([written, filing]) =>
    written && isListed(filing, written) ? `${written} → ${filing.composer}` : [],
  );
  const more = lines.length > MOST_NAMES ? [`… and ${grouped(lines.length - MOST_NAMES)} more`] : [];
  return section(title, lines.slice(0, MOST_NAMES).concat(more));
}

/** Accounts for every row that holds anything. */
function rowLines({ rows, held, warnings, structure: { header, above } }: ImportPlan): string[] {
  const left = warnings.filter(({ isLeftOut }) => isLeftOut).length + above.length;
  const parts = [
    header && '1 header',
    `${grouped(rows.length)} new`,
    held > 0 && `${grouped(held)} already there`,
    left > 0 && `${grouped(left)} left out`,
  ];
  return [`Rows: ${parts.filter(Boolean).join(', ')}.`, ''];
}

function remarksOn(plan: ImportPlan, wording: Wording): string[] {
  const placeOf = ({ row, sheet }: Warning): string => (sheet === undefined ? `Row ${row}` : `${sheet}, row ${row}`);
  return [
    ...section(
      'Notes',
      decisionsOf(plan).map((note) => worded(note, wording)),
    ),
    ...section(
      'Warnings',
      plan.warnings.map((warning) => `${placeOf(warning)}: ${warning.text}`),
    ),
  ];
}

/** Whether there is more to tell than the counts. */
export function hasRemarks(plan: ImportPlan): boolean {
  return plan.warnings.length > 0 || decisionsOf(plan).length > 0;
}

/** What a person should know once the rows are in. */
export function importReport(plan: ImportPlan, wording: Wording): string[] {
  const mayChange = plan.rows.length > 0 && decisionsOf(plan).some(({ remedy }) => remedy);
  const again = { message: 'The same rows are never added twice.', remedy: { setting: 'importAgain' } } as const;
  return [
    ...(plan.rows.length > 0 ? columnLines(plan) : []),
    ...nameLines(plan, ({ isRespelled }) => isRespelled, 'Merged spellings'),
    ...remarksOn(plan, wording),
    ...(mayChange ? [worded(again, wording), ''] : []),
    ...rowLines(plan),
  ];
}

export function previewOf(plan: ImportPlan, width: number, wording: Wording): string[] {
  const { source, structure, rows } = plan;
  return [
    `${source.name}: ${source.format}${structure.header ? `; the header is row ${structure.header.number}` : ''}.`,
    `To add: ${counted(rows.length, 'record')}; ${countsOf(plan)}.`,
    ...rowLines(plan),
    ...columnLines(plan),
    ...section('First rows', firstRows(plan, 10, width - 2)),
    ...remarksOn(plan, wording),
    ...nameLines(plan, ({ composer }, written) => composer !== written, 'Names'),
  ];
}
