import { type SqlEvent, type SqlOutcome, type SqlValue, textOfValue } from '../../model/sql/engine.js';
import { distinctNames, gridFor } from '../../model/sql/results.js';
import { guardFormula } from '../formats/common/spreadsheet-text.js';
import { quotedCell } from '../formats/common/text-rows.js';

const ANY_TEXT = /^/;

type ResultFormat = 'table' | 'csv' | 'tsv' | 'json' | 'jsonl';

interface ResultOptions {
  onOutcome?(outcome: SqlOutcome, hadRows: boolean): void;
  readonly nullText?: string;
}

/** NULL is nothing at all unless a text is chosen for it, and the empty string a pair of quotes. */
function separated(values: readonly SqlValue[], separator: string, nullText = ''): string {
  const cells = values.map((value) => {
    const text = typeof value === 'string' ? guardFormula(value) : value === null ? nullText : textOfValue(value);
    return value === '' || value === nullText ? quotedCell(text, ANY_TEXT) : quotedCell(text);
  });
  return `${cells.join(separator)}\n`;
}

function jsonOf(names: readonly string[], row: readonly SqlValue[]): string {
  return `{${row.map((value, index) => `${JSON.stringify(names[index])}:${JSON.stringify(value instanceof Uint8Array ? textOfValue(value) : value)}`).join(',')}}`;
}

/** Results as text, batch by batch, so that a large one takes little memory. In JSON each result is a list of its own. */
export async function* resultText(
  events: AsyncIterable<SqlEvent>,
  format: ResultFormat,
  { onOutcome, nullText }: ResultOptions = {},
): AsyncGenerator<string> {
  let names: string[] | undefined;
  let grid: ReturnType<typeof gridFor> | undefined;
  let count = 0;
  let results = 0;
  const separator = format === 'csv' ? ',' : '\t';
  const heading = (sample: readonly (readonly SqlValue[])[]): string => {
    grid = gridFor(names?.map((name) => ({ name })) ?? [], sample, nullText);
    const opening =
      { table: `${grid.heading.join('\n')}\n`, json: '[', jsonl: '' }[format as string] ??
      separated(names ?? [], separator);
    return (results++ > 0 && !format.startsWith('json') ? '\n' : '') + opening;
  };
  const closing = (): string =>
    names ? (grid ? '' : heading([])) + (format === 'json' ? `${count > 0 ? '\n' : ''}]\n` : '') : '';
  const lineOf = (row: readonly SqlValue[]): string => {
    if (format === 'json') return `${count++ > 0 ? ',' : ''}\n${jsonOf(names ?? [], row)}`;
    if (format === 'jsonl') return `${jsonOf(names ?? [], row)}\n`;
    return format === 'table' ? `${grid?.lineOf(row)}\n` : separated(row, separator, nullText);
  };
  for await (const event of events) {
    if ('rows' in event) {
      yield (grid ? '' : heading(event.rows)) + event.rows.map(lineOf).join('');
      continue;
    }
    yield closing();
    if (!('columns' in event)) onOutcome?.(event, !!names);
    names = 'columns' in event ? distinctNames(event.columns) : undefined;
    grid = undefined;
    count = 0;
  }
}
