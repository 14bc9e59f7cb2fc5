import { compareKeys, nameKey, titleKey } from '../../text/filing-order.js';
import type { SourceRow } from '../source/source.js';
import { loneCell } from './stray-rows.js';

const DITTO = /^([-–—] ?)?(["“”„〃»″]+|''|,,|\/\/)( ?[-–—])?$|^(ditto|dito|idem|dto\.|do\.|ders\.|(same )?as above)$/i;

export function isDitto(cell: string): boolean {
  return cell.length < 15 && DITTO.test(cell.trim());
}

/** The positions of the columns that matter here. A composer may have two, for surname and forenames. */
export interface Places {
  readonly composers: readonly number[];
  readonly title: number;
}

/** How a row would read with the values from above, and why. */
export interface Filled {
  readonly cells: readonly string[];
  readonly by: 'ditto' | 'heading' | 'group';
}

function composerIn({ cells }: SourceRow, { composers }: Places): string {
  return composers
    .map((position) => cells[position]?.trim() ?? '')
    .join(' ')
    .trim();
}

function isHeading(row: SourceRow, places: Places): boolean {
  const isElsewhere = (cell: string, position: number): boolean =>
    !!cell.trim() && !places.composers.includes(position);
  return (
    !!composerIn(row, places) &&
    !row.cells[places.title]?.trim() &&
    (loneCell(row) >= 0 || row.cells.filter(isElsewhere).every((cell) => /\d{4}/.test(cell)))
  );
}

/** Every row that could take values from above. Nothing is carried from one sheet to the next, or past a banner. */
export function fillFromAbove(
  rows: readonly SourceRow[],
  places: Places,
  banners: ReadonlySet<SourceRow>,
): Map<SourceRow, Filled> {
  const filled = new Map<SourceRow, Filled>();
  let previous: readonly string[] = [];
  let named: { readonly cells: readonly string[]; readonly isHeading: boolean } | undefined;
  for (const [index, row] of rows.entries()) {
    const isEmpty = !composerIn(row, places);
    if (row.sheet !== rows[index - 1]?.sheet || (isEmpty && banners.has(row) && !named?.isHeading)) named = undefined;
    if (isEmpty && banners.has(row)) continue;
    const hasDitto = row.cells.some(isDitto);
    let cells = hasDitto
      ? row.cells.map((cell, position) => (isDitto(cell) && previous[position]?.trim()) || cell)
      : row.cells;
    if (isEmpty && named) {
      const above = named.cells;
      const width = Math.max(cells.length, above.length);
      cells = Array.from({ length: width }, (_, at) => (places.composers.includes(at) ? above[at] : cells[at]) ?? '');
      filled.set(row, { cells, by: named.isHeading ? 'heading' : 'group' });
    } else if (hasDitto) filled.set(row, { cells, by: 'ditto' });
    if (!isEmpty) named = { cells, isHeading: isHeading(row, places) };
    previous = cells;
  }
  return filled;
}

function isInOrder(keys: readonly string[]): boolean {
  const rises = keys.slice(1).filter((key, index) => compareKeys(keys[index] ?? '', key) <= 0).length;
  return keys.length > 1 && rises >= (keys.length - 1) * 0.85;
}

/**
 * Whether each composer is written once, above their other works. A wrong composer is worse than none, so it takes
 * more than empty cells: no name may repeat, and the list must be arranged by composer.
 */
export function isWrittenOncePerGroup(works: readonly SourceRow[], places: Places): boolean {
  const names = works.map((row) => composerIn(row, places));
  const written = names.filter(Boolean);
  const empty = names.length - written.length;
  if (!names[0] || empty < 2 || empty < names.length / 6) return false;
  const inSheets = works.flatMap(({ sheet }, index) => (names[index] ? `${sheet} ${names[index]}` : []));
  const repeatedBelow = inSheets.filter((name, index) => name === inSheets[index - 1]).length;
  if (new Set(inSheets).size < written.length * 0.8 || repeatedBelow > written.length * 0.03) return false;
  const isByTitle = works.length > 7 && isInOrder(works.map(({ cells }) => titleKey(cells[places.title] ?? '')));
  if (isByTitle) return false;
  const bySurname = written.map((name) => nameKey(name.includes(',') ? name : (name.split(' ').at(-1) ?? '')));
  const isByComposer = isInOrder(bySurname) || isInOrder(written.map(nameKey));
  const standsFirst = Math.min(...places.composers) < places.title;
  const groups = names.filter((name, index) => name && names[index + 1] === '').length;
  if (empty > written.length) return (standsFirst || isByComposer) && written.length > 1;
  if (!standsFirst) return false;
  const hasManyGroups = groups >= Math.max(3, written.length / 2);
  return isByComposer ? hasManyGroups || written.length >= 20 : hasManyGroups && empty === written.length;
}
