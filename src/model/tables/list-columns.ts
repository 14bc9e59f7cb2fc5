import { widthOf } from '../text/display.js';
import { COMPOSER, type Field, shelfField, type Table, titleField } from './table.js';
import { isNumeric, typeOf } from './values.js';

export interface Column {
  readonly field: Field;
  readonly width: number;
}

/** How narrow a column may be made before its field is left out instead. */
export interface LeastWidths {
  readonly title: number;
  readonly composer: number;
  readonly other: number;
}

/** What the screen knows of a list, beyond its fields. */
interface Leanings {
  /** This field's values are not cut for the sake of a lesser one. */
  readonly whole?: string;
  /** These give way to the fields that more rows fill. */
  readonly rare?: readonly string[];
  /** All are narrowed before one is left out. */
  readonly needsAll?: boolean;
  readonly least?: LeastWidths;
  /** How wide most titles are. They get that much before a field that is not needed. */
  readonly usualTitle?: number;
}

const LEAST: LeastWidths = { title: 22, composer: 14, other: 12 };
/** The title goes down to this, for a field that must be whole. */
const SQUEEZED_TITLE = 14;

export function alignmentOf(field: Field): 'left' | 'right' {
  return typeOf(field).alignment;
}

interface Claim {
  readonly field: Field;
  /** A `needed` field takes any room there is. A `main` one leaves the title a fair part, and a `lesser` one takes only what is spare. */
  readonly standing: 'needed' | 'main' | 'lesser';
}

/** The fields in the order in which they get room. */
function claimsOf(
  table: Table,
  fields: readonly Field[],
  wanted: string | undefined,
  { whole, rare, needsAll }: Leanings,
): Claim[] {
  const keys = fields.filter((field) => field.key).map((field) => field.name);
  const needed = [titleField(table).name, ...keys, COMPOSER, wanted, whole];
  // The screen, which alone gives `rare`, also knows these by name where they are plain text.
  const ofRepertoire = ['voicing', 'duration', 'scoring'].map(
    (kind) => fields.find(({ type }) => type === kind)?.name ?? (rare && kind),
  );
  const main = [shelfField(table)?.name, 'performer1', ...ofRepertoire, 'year'].filter(
    (name) => !rare?.includes(name ?? ''),
  );
  const priority = [...needed, ...main];
  const rank = ({ name }: Field): number =>
    priority.includes(name) ? priority.indexOf(name) : priority.length + Number(!!rare?.includes(name));
  return fields
    .toSorted((a, b) => rank(a) - rank(b))
    .map((field) => ({
      field,
      standing: needsAll || needed.includes(field.name) ? 'needed' : main.includes(field.name) ? 'main' : 'lesser',
    }));
}

/** The most telling fields that fit side by side, `gap` apart. `wanted` is always among them. */
export function columnsWithin(
  table: Table,
  fields: readonly Field[],
  room: number,
  gap: number,
  wanted?: string,
  leanings: Leanings = {},
): Column[] {
  const { whole, least = LEAST } = leanings;
  const title = fields.find(({ name }) => name === titleField(table).name) ?? titleField(table);
  const claims = claimsOf(table, fields, wanted, leanings);
  // The sorted column's heading also holds an arrow.
  const fullWidth = (field: Field): number =>
    Math.max(field.width, widthOf(field.label) + Number(field.name === wanted));
  const leastWidth = (field: Field): number => {
    const other = field.key || field.type === 'date' ? LEAST.other : least.other;
    const limit = field === title ? least.title : field.name === COMPOSER ? least.composer : other;
    return Math.min(fullWidth(field), field.name === whole ? room : limit, room);
  };
  const besideTitle = claims
    .filter(({ field, standing }) => whole && field !== title && standing === 'needed')
    .reduce((sum, { field }) => sum + gap + leastWidth(field), 0);
  const fairTitle = Math.max(room * 0.4, Math.min(room * 0.75, leanings.usualTitle ?? 0));
  const widths = new Map<Field, number>();
  let left = room + gap;
  for (const { field, standing } of claims) {
    // The whole field takes what is left, rather than be left out.
    const most =
      field === title
        ? Math.max(SQUEEZED_TITLE, room - besideTitle)
        : field.name === whole
          ? Math.max(left - gap, least.other)
          : room;
    const width = Math.min(leastWidth(field), most);
    const fairWidth = (other: Field): number =>
      standing === 'main' ? Math.min(fullWidth(other), other === title ? fairTitle : 0) : fullWidth(other);
    const owed =
      standing === 'needed'
        ? 0
        : [...widths].reduce((sum, [other, has]) => sum + Math.max(0, fairWidth(other) - has), 0);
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
