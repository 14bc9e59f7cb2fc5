import { Refusal } from '../refusal.js';
import type { Notice } from '../remedy.js';
import type { Group } from '../store/grouping.js';
import type { Field } from '../tables/table.js';
import { COMPOSER, declareField, fieldNamed, NEW_CATALOG, RECORDS, type Table } from '../tables/table.js';
import { surnamesOf } from './columns/by-header.js';
import { withShownType } from './columns/by-type.js';
import { durationReading, headerWithUnit } from './columns/durations.js';
import { findHeader, firstFullRow, headerAt, unnamedHeader } from './columns/header.js';
import { headerScorer, type MappedColumn, mapColumns } from './columns/mapping.js';
import { knownSurnames, profileColumns } from './columns/profile.js';
import { usualMeaning } from './columns/synonyms.js';
import { unmappedField } from './columns/unmapped.js';
import { withHeadingColumn } from './rows/headings.js';
import { headerRepeatTest } from './rows/stray-rows.js';
import { isTooWide, tidyCell, tooWide } from './source/cells.js';
import type { ImportChoices } from './source/choices.js';
import type { Source, SourceRow } from './source/source.js';

/** Where a source's header and data are, and where its columns go. */
export interface SourceStructure {
  readonly header?: SourceRow;
  /** None of its names is known, but it is unlike the rows below. */
  readonly isHeaderGuessed: boolean;
  readonly above: readonly SourceRow[];
  readonly rows: readonly SourceRow[];
  readonly columns: readonly MappedColumn[];
  /** What must be settled before it can be imported. */
  readonly problem?: Notice;
}

/** The column that is made of composers who stand as headings. */
const HEADING = 'Heading';

/** The fields that another library of this program declared. */
function declaredFields({ fields, isExact }: Source, headers: readonly string[]): readonly Field[] {
  const own = isExact ? headers.filter((name) => /^[a-z]\w*$/.test(name) && !fieldNamed(NEW_CATALOG, name)) : [];
  return fields ?? own.map((name) => declareField(name));
}

/** Gives new fields the types that their values show, and settles how each column of durations is read. */
function withTypes(columns: readonly MappedColumn[], source: Source, rows: readonly SourceRow[]): MappedColumn[] {
  const headers = columns.map(({ header }) => header);
  return columns.map((column, position) => {
    const { field: mapped, isNew } = column;
    if (!mapped) return column;
    const header = headerWithUnit(column, headers);
    const isDeclared = source.isExact && source.fields?.some(({ name }) => name === mapped.name);
    const isOpen = isNew && mapped.type === 'text' && !isDeclared && !fieldNamed(NEW_CATALOG, mapped.name);
    const field = isOpen ? withShownType(mapped, { ...column, header }) : mapped;
    const durations = field.type === 'duration' ? durationReading(source, header, rows, position) : undefined;
    return { ...column, field, isTypeShown: field !== mapped, durations };
  });
}

/** `composers` are the library's, whose names help to tell a column of composers. */
export function findStructure(
  source: Source,
  table: Table,
  { rules, header: headerRow }: ImportChoices,
  composers: readonly Group[],
): SourceStructure {
  const filled = source.rows.filter(({ cells }) => cells.some((cell) => cell.trim()));
  if (filled.length === 0 && !source.headers?.length)
    throw new Refusal(`${source.name} has no rows to import. Check that it is the right file.`);
  const isKnown =
    table.name === RECORDS && !source.isExact && !source.isCataloged ? knownSurnames(composers) : undefined;
  const found = (): number =>
    headerRow === undefined ? findHeader(filled, headerScorer(table, rules)).index : headerAt(filled, headerRow);
  const named = source.headers ? -1 : found();
  const isOpen = !source.headers && named < 0 && headerRow === undefined && rules.length === 0;
  const index = isOpen && isKnown ? unnamedHeader(filled, isKnown) : named;
  const headers = (source.headers ?? filled[index]?.cells ?? []).map((header) => tidyCell(header));
  const wide = filled.find(({ cells }, position) => position >= index && isTooWide(cells));
  if (wide) throw tooWide(wide.number);

  const context = { table, rules, declared: declaredFields(source, headers), isKnown };
  const map = (rows: readonly SourceRow[], names: readonly string[]): Pick<SourceStructure, 'rows' | 'columns'> => {
    const repeatsHeader = headerRepeatTest(names);
    const body = rows.filter((row) => !repeatsHeader(row));
    const profiles = profileColumns(names, body);
    const columns = profiles.map((column) => ({ ...column, isHandedDown: source.handedDown?.includes(column.header) }));
    return { rows, columns: withTypes(mapColumns(columns, context), source, body) };
  };
  const below = filled.slice(index + 1);
  // Rules may name the column of headings, so it is looked for before them, and by the headers alone.
  const lacksComposer =
    isKnown &&
    !source.headers &&
    !headers.some((header) => usualMeaning(header)?.field === COMPOSER || surnamesOf(header));
  const width = lacksComposer ? below.reduce((most, { cells }) => Math.max(most, cells.length), headers.length) : 0;
  const headed = lacksComposer ? withHeadingColumn(below, width, isKnown) : undefined;
  const { rows, columns } = headed
    ? map(headed, [...Array.from({ length: width }, (_, position) => headers[position] ?? ''), HEADING])
    : map(below, headers);
  return {
    header: filled[index],
    isHeaderGuessed: index !== named,
    above: filled.slice(0, Math.max(0, index)),
    rows,
    columns,
    problem: unmappedField(table, columns, headers.length > 0, filled[firstFullRow(filled)], isKnown),
  };
}
