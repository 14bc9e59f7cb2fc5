import { widthOf } from '../text/display.js';
import { COMPOSER, type Field, shelfField, type Table, titleField } from './table.js';
import { isNumeric, typeOf } from './values.js';

export interface Column {
  readonly field: Field;
  readonly width: number;
}

interface Leanings {
  /** This field's values are not cut for the sake of a lesser one. */
  readonly whole?: string;
  /** Such a field gives way to those that more rows fill. */
  isRare?(field: Field): boolean;
  /** A person picked the fields, so all of them are narrowed before one is left out. */
  readonly isPicked?: boolean;
}

const NARROWEST = { title: 22, composer: 14, other: 12 };
const LEAST_SHOWN = 6;
const NARROWEST_ON_SCREEN = { ...NARROWEST, other: 10 };
const NARROWEST_PICKED = { title: 14, composer: 10, other: 7 };

export function alignmentOf(field: Field): 'left' | 'right' {
  return typeOf(field).alignment;
}

/** The most telling fields that fit side by side, `gap` apart. `wanted` is always among them. */
export function columnsWithin(
  table: Table,
  fields: readonly Field[],
  room: number,
  gap: number,
  wanted?: string,
  { whole, isRare, isPicked }: Leanings = {},
): Column[] {
  const title = fields.find(({ name }) => name === titleField(table).name) ?? titleField(table);
  const keys = fields.filter((field) => field.key).map((field) => field.name);
  const ofRepertoire = ['voicing', 'duration', 'scoring'].map(
    (kind) => fields.find(({ type }) => type === kind)?.name ?? (isRare ? kind : ''),
  );
  const priority = [
    title.name,
    ...keys,
    COMPOSER,
    wanted,
    shelfField(table)?.name,
    'performer1',
    ...ofRepertoire,
    'year',
  ];
  const rank = (field: Field): number => {
    const place = priority.includes(field.name) ? priority.indexOf(field.name) : priority.length;
    return place > priority.indexOf(wanted) && field.name !== whole && isRare?.(field) ? priority.length + 1 : place;
  };
  // The sorted column's heading also holds an arrow.
  const fullWidth = (field: Field): number =>
    Math.max(field.width, widthOf(field.label) + Number(field.name === wanted));
  const widths = new Map<Field, number>();
  let left = room + gap;
  for (const field of fields.toSorted((a, b) => rank(a) - rank(b))) {
    const kind = field === title ? 'title' : field.name === COMPOSER ? 'composer' : 'other';
    const narrowest = (isPicked ? NARROWEST_PICKED : isRare ? NARROWEST_ON_SCREEN : NARROWEST)[kind];
    const isWhole = field.name === whole;
    // It takes what is left, however little, rather than be left out.
    const width = Math.min(fullWidth(field), isWhole ? Math.max(left - gap, LEAST_SHOWN) : narrowest, room);
    // A lesser field comes in only if the ones before it keep room to be read.
    const isNeeded = isPicked || isWhole || rank(field) <= priority.indexOf(wanted);
    const isMain = rank(field) < priority.length;
    const fairWidth = (other: Field): number =>
      isMain ? Math.min(fullWidth(other), other === title ? room * 0.4 : 0) : fullWidth(other);
    const owed = isNeeded ? 0 : [...widths].reduce((sum, [other, has]) => sum + Math.max(0, fairWidth(other) - has), 0);
    if (width + gap + owed > left) continue;
    widths.set(field, width);
    left -= width + gap;
  }
  for (let grew = true; grew && left > 0; ) {
    grew = false;
    for (const [field, width] of widths) {
      const more = Math.min(left, fullWidth(field) - width, field === title ? 3 : field.name === COMPOSER ? 2 : 1);
      if (more <= 0) continue;
      widths.set(field, width + more);
      left = left - more;
      grew = true;
    }
  }
  const stretchy =
    widths.has(title) && !isNumeric(title) && !title.key
      ? title
      : [...widths.keys()].findLast((field) => !isNumeric(field));
  return fields.flatMap((field) => {
    const width = widths.get(field);
    return width === undefined ? [] : { field, width: width + (field === stretchy ? left : 0) };
  });
}
