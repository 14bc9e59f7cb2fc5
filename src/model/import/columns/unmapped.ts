import type { Notice } from '../../remedy.js';
import { COMPOSER, RECORDS, type Table, titleField } from '../../tables/table.js';
import { quoted } from '../../text/wording.js';
import type { SourceRow } from '../source/source.js';
import { guessComposer, guessTitle } from './by-content.js';
import { type MappedColumn, positionOfField } from './mapping.js';
import type { SurnameTest } from './profile.js';

const MOST_LISTED = 20;

/** Says which field an import needs and no column gives. Its advice names the columns whose values fit best. */
export function unmappedField(
  table: Table,
  columns: readonly MappedColumn[],
  hasHeader: boolean,
  first: SourceRow | undefined,
  isKnown: SurnameTest = () => false,
): Notice | undefined {
  const needed = table.name === RECORDS ? [titleField(table)] : table.fields.filter((field) => field.key);
  const missing = needed.find(({ name }) => positionOfField(columns, name) < 0);
  if (!missing && (hasHeader || columns.some(({ field, isNew }) => field && !isNew))) return undefined;
  const { name } = missing ?? titleField(table);
  const cells = hasHeader ? columns.map(({ header }) => header) : (first?.cells ?? []);
  const listed = cells
    .slice(0, MOST_LISTED)
    .map((cell, position) => `${position + 1} ${quoted(cell)}`)
    .join(', ');
  const open = [...columns.entries()].filter(([, { isNew }]) => isNew);
  const wantsComposer =
    table.name === RECORDS && !hasHeader && positionOfField(columns, COMPOSER) < 0 && open.length > 1;
  const composer = wantsComposer ? guessComposer(open, isKnown)?.position : undefined;
  const others = open.filter(([position]) => position !== composer);
  const position = (table.name === RECORDS ? guessTitle(others, isKnown)?.position : undefined) ?? others[0]?.[0] ?? 0;
  return {
    message: hasHeader
      ? `The ${name} column cannot be told among: ${listed}.`
      : `The header cannot be told. Row ${first?.number} has: ${listed}.`,
    remedy: {
      setting: 'column',
      field: name,
      column: position + 1,
      cell: cells[position],
      example: columns[position]?.example,
      possibleHeader: hasHeader ? undefined : (first?.number ?? 1),
      composerColumn: composer === undefined ? undefined : composer + 1,
    },
  };
}
