import type { Change } from '../../model/store/change-set.js';
import type { Place, Placement } from '../text/edit/placement.js';
import type { EntryFacts, LoggedEntry } from './logged-entry.js';

/** A history entry as a backup or a server keeps it: each change with its own place, and the rest of each placement. */
export interface EntryParts {
  readonly facts: EntryFacts;
  readonly lines: readonly (Change & Place)[];
  /** Each table's placement without its places, under the name that the stored formats use. */
  readonly layouts: Readonly<Record<string, object>>;
}

export async function partsOf({ changes, placements, ...facts }: LoggedEntry): Promise<EntryParts> {
  const all = [...(await placements())];
  const places = new Map(all.map(([table, layout]) => [table, layout.places.values()]));
  const lines = (await changes()).map(({ table, before, after }) => {
    const { from, to } = places.get(table)?.next().value ?? {};
    return { table, before, after, from, to };
  });
  return { facts, lines, layouts: Object.fromEntries(all.map(([table, { places: _, ...layout }]) => [table, layout])) };
}

export function joinedEntry(
  facts: EntryFacts,
  layouts: () => Promise<EntryParts['layouts']>,
  lines: () => Promise<EntryParts['lines']>,
): LoggedEntry {
  return {
    ...facts,
    changes: async () => (await lines()).map(({ table, before, after }) => ({ table, before, after })),
    placements: async () => {
      const all = await lines();
      const placesOf = (name: string): Place[] =>
        all.flatMap(({ table, from, to }) => (table === name ? { from, to } : []));
      return new Map(
        Object.entries(await layouts()).map(([table, layout]) => [
          table,
          { ...layout, places: placesOf(table) } as unknown as Placement,
        ]),
      );
    },
  };
}
