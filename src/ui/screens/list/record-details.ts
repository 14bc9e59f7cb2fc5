import { highlights } from '../../../model/query/highlight.js';
import type { Query } from '../../../model/query/query.js';
import { type Row, shownRow, valueIn } from '../../../model/tables/row.js';
import { declareField, type Table } from '../../../model/tables/table.js';
import { clip, visible, widthOf, wrap } from '../../../model/text/display.js';
import { fitLine, gap, highlighted, type Line, lineWidth, span } from '../../drawing/line.js';
import type { DetailSlot, DetailsPane } from './details-layout.js';
import { detailLabel, detailsLayout } from './details-layout.js';

/** No pane shows more of one value than this. */
const LONGEST_SHOWN = 4000;
const MORE = ' … Enter shows all';

interface Pane extends DetailsPane {
  readonly query?: Query;
}

interface Entry {
  readonly name: string;
  readonly label: string;
  readonly value: string;
}

function entryLines({ name, label, value }: Entry, width: number, mostLines: number, query?: Query): Line[] {
  const ranges = query ? highlights(query, name, value) : [];
  const text = visible(value);
  let offset = 0;
  return (mostLines === 1 ? [clip(text, width)] : wrap(text, width, mostLines)).map((part, index) => {
    offset = Math.max(offset, text.indexOf(part, offset));
    const line = [
      index ? gap(widthOf(label)) : span(label, value ? 'label' : 'faint'),
      gap(1),
      ...highlighted(part, ranges, offset),
    ];
    offset += part.length;
    return line;
  });
}

/** Entries one after another, sharing lines where they are short. Each gets a line before any gets a second. */
function flowing(entries: readonly Entry[], { width, query }: Pane, height: number): Line[] {
  const laidOut = (mostEach: number): Line[] => {
    const lines: Line[] = [];
    for (const entry of entries) {
      const [first = [], ...rest] = entryLines(entry, Math.max(8, width - widthOf(entry.label) - 1), mostEach, query);
      const last = lines.at(-1);
      if (last && rest.length === 0 && lineWidth(last) + 2 + lineWidth(first) <= width)
        lines[lines.length - 1] = [...last, gap(2), ...first];
      else lines.push(first, ...rest);
    }
    return lines;
  };
  for (let mostEach = height; mostEach > 1; mostEach--)
    if (laidOut(mostEach).length <= height) return laidOut(mostEach);
  const lines = laidOut(1);
  if (lines.length <= height || height === 0) return lines.slice(0, height);
  return [
    ...lines.slice(0, height - 1),
    [...fitLine(lines[height - 1] ?? [], width - MORE.length), span(MORE, 'faint')],
  ];
}

/** A value that its place would cut short takes free lines: in one column where it stands, and otherwise below. */
function fitted(slots: readonly DetailSlot[], shownValue: (name: string) => string, pane: Pane): DetailSlot[] {
  // One line stays free for the rare fields.
  let spare = pane.height - Math.max(0, ...slots.map(({ row, lines }) => row + lines)) - Number(!!pane.uses);
  let shift = 0;
  return slots.flatMap((slot) => {
    const lacking = wrap(shownValue(slot.field.name), slot.width, pane.height).length - slot.lines;
    const moved = { ...slot, row: slot.row + shift };
    if (lacking <= 0 || spare <= 0) return moved;
    const isAlone = !slots.some((other) => other !== slot && other.row === slot.row);
    const more = isAlone ? Math.min(lacking, spare) : 0;
    spare -= more || 1;
    shift += more;
    return isAlone ? { ...moved, lines: slot.lines + more } : [];
  });
}

/** A record's common fields in their places, each once. Under them come its rare fields and what other rows have to do with it. */
export function recordDetails(table: Table, row: Row | undefined, related: Row, pane: Pane): Line[] {
  const shownValue = (name: string): string => valueIn(row, name).slice(0, LONGEST_SHOWN);
  const slots = fitted(detailsLayout(table, pane), shownValue, pane);
  const lines: Line[] = [];
  for (const { field, label, row: top, column, width, lines: height } of slots) {
    const entry = { name: field.name, label, value: shownValue(field.name) };
    const own = entryLines(entry, width, height, pane.query);
    for (let index = 0; index < height; index++)
      lines[top + index] = [...fitLine(lines[top + index] ?? [], column), ...(own[index] ?? [])];
  }
  for (let index = 0; index < lines.length; index++) lines[index] ??= [];
  const undeclared = Object.keys(shownRow(row ?? {})).filter(
    (name) => !table.fields.some((field) => field.name === name),
  );
  const rare = [...table.fields, ...undeclared.map((name) => declareField(name))]
    .filter(
      (field) => field.name !== pane.hidden && shownValue(field.name) && !slots.some((slot) => slot.field === field),
    )
    .map((field) => ({ name: field.name, label: detailLabel(field), value: shownValue(field.name) }));
  const others = Object.entries(related).flatMap(([label, text]) =>
    text ? { name: '', label: `${label}:`, value: text.slice(0, LONGEST_SHOWN) } : [],
  );
  lines.push(...flowing([...others, ...rare], pane, pane.height - lines.length));
  return lines;
}
