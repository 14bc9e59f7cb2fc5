import { highlights } from '../../../model/query/highlight.js';
import type { Query } from '../../../model/query/query.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { declareField, type Field, type Table } from '../../../model/tables/table.js';
import { clip, fit, visible, widthOf, wrap } from '../../../model/text/display.js';
import { fitLine, gap, highlighted, type Line, lineWidth, span } from '../../drawing/line.js';

const WIDEST_LABEL = 14;
/** No pane shows more of one value than this. */
const LONGEST_SHOWN = 4000;

interface Entry {
  readonly field: Field;
  readonly value: string;
}

interface Pane {
  readonly width: number;
  readonly height: number;
  readonly query?: Query;
}

function entryLines({ field, value }: Entry, labelWidth: number, { width, height, query }: Pane): Line[] {
  const ranges = query ? highlights(query, field.name, value) : [];
  const text = visible(value);
  let offset = 0;
  return wrap(text, width - labelWidth - 1, height + 1).map((part, index) => {
    offset = Math.max(offset, text.indexOf(part, offset));
    const line = [
      span(fit(index ? '' : field.label, labelWidth), 'label'),
      gap(1),
      ...highlighted(part, ranges, offset),
    ];
    offset += part.length;
    return line;
  });
}

/** Short fields share lines, for a record that would not fit with one to a line. */
function packed(entries: readonly Entry[], pane: Pane): Line[] {
  const lines: Line[] = [];
  for (const entry of entries) {
    const label = `${clip(entry.field.label, WIDEST_LABEL)}:`;
    const [first = [], ...rest] = entryLines({ ...entry, field: { ...entry.field, label } }, widthOf(label), pane);
    const last = lines.at(-1);
    if (last && rest.length === 0 && lineWidth(last) + 2 + lineWidth(first) <= pane.width)
      lines[lines.length - 1] = [...last, gap(2), ...first];
    else lines.push(first, ...rest);
  }
  return lines;
}

/** A record's fields, as fully as the pane allows. With no record, the fields show empty. */
export function recordDetails(table: Table, row: Row | undefined, hidden: string | undefined, pane: Pane): Line[] {
  const undeclared = Object.keys(row ?? {}).filter((name) => !table.fields.some((field) => field.name === name));
  const all = [...table.fields, ...undeclared.map((name) => declareField(name))].map((field) => ({
    field,
    value: valueIn(row, field.name).slice(0, LONGEST_SHOWN),
  }));
  const filled = all.filter(({ field, value }) => value && field.name !== hidden);
  const labelWidth = Math.min(WIDEST_LABEL, Math.max(...all.map(({ field }) => widthOf(visible(field.label))))) + 1;
  const aligned = (entries: readonly Entry[]): Line[] =>
    entries.flatMap((entry) => entryLines(entry, labelWidth, pane));
  let lines = aligned(row && all.length > pane.height ? filled : all);
  if (row && lines.length > pane.height) lines = aligned(filled);
  if (row && lines.length > pane.height) lines = packed(filled, pane);
  if (!row || lines.length <= pane.height) return lines;
  const more = clip(' … Enter shows all', pane.width);
  return [
    ...lines.slice(0, pane.height - 1),
    [...fitLine(lines[pane.height - 1] ?? [], pane.width - more.length), span(more, 'faint')],
  ];
}

/** The same, and under it what other rows have to do with this one, in up to half of the pane. */
export function detailsWith(
  related: Row,
  table: Table,
  row: Row | undefined,
  hidden: string | undefined,
  pane: Pane,
): Line[] {
  const entries = Object.entries(related).filter(([, text]) => text);
  const height = Math.max(1, Math.floor(pane.height / 2 / entries.length));
  const lines = entries
    .slice(0, pane.height >> 1)
    .flatMap(([label, text]) =>
      wrap(`${label}: ${text.slice(0, LONGEST_SHOWN)}`, pane.width, height).map(
        (line, index): Line =>
          index === 0
            ? [span(line.slice(0, label.length + 1), 'label'), span(line.slice(label.length + 1))]
            : [span(line)],
      ),
    );
  return [...recordDetails(table, row, hidden, { ...pane, height: pane.height - lines.length }), ...lines];
}
