import { widthOf } from '../text/display.js';
import { COMPOSER, type Field, shelfField, type Table, titleField } from './table.js';
import { isNumeric, typeOf } from './values.js';

export interface Column {
  readonly field: Field;
  readonly width: number;
}

const NARROWEST = { title: 22, composer: 14, other: 12 };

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
): Column[] {
  const title = titleField(table);
  const keys = fields.filter((field) => field.key).map((field) => field.name);
  const ofRepertoire = ['voicing', 'duration', 'scoring'].map(
    (kind) => fields.find(({ type }) => type === kind)?.name ?? '',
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
  const rank = (field: Field): number =>
    priority.includes(field.name) ? priority.indexOf(field.name) : priority.length;
  // The sorted column's heading also holds an arrow.
  const fullWidth = (field: Field): number =>
    Math.max(field.width, widthOf(field.label) + Number(field.name === wanted));
  const widths = new Map<Field, number>();
  let left = room + gap;
  for (const field of fields.toSorted((a, b) => rank(a) - rank(b))) {
    const kind = field === title ? 'title' : field.name === COMPOSER ? 'composer' : 'other';
    const width = Math.min(fullWidth(field), NARROWEST[kind], room);
    // A lesser field comes in only if the ones before it keep room to be read.
    const isNeeded = rank(field) <= priority.indexOf(wanted);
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
