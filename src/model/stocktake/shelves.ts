import type { Table } from '../tables/table.js';
import { shelfField } from '../tables/table.js';

/** In the table of paused stocktakes, the range that is the whole library. */
export const ALL_SHELVES = 'all';

/** The search for the shelves from one mark to another. Either may be empty. */
export function shelvesBetween(catalog: Table, from: string, to: string): string {
  const limit = (mark: string): string => mark && `"${mark.replaceAll('"', ' ')}"`;
  return from || to ? `${shelfField(catalog)?.name}:${limit(from)}..${limit(to)}` : ALL_SHELVES;
}

export function describeShelves(shelves: string): string {
  const [range, from = 'the first shelf', to = 'the last shelf'] =
    /^\w+:(?:"(.*?)")?\.\.(?:"(.*)")?$/.exec(shelves) ?? [];
  if (range) return `${from} to ${to}`;
  return shelves === ALL_SHELVES ? 'the whole library' : shelves;
}
