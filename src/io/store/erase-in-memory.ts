import type { Erasure, PlanErasure } from '../../model/store/erasure.js';
import { RECORDS } from '../../model/tables/table.js';
import { joinedEntry, partsOf } from './entry-parts.js';
import { erasedLines } from './erased-lines.js';
import type { LoggedEntry } from './logged-entry.js';

/** The history after the erasure. An entry that stays as it was is the same object. */
export async function erasedInMemory(
  entries: readonly LoggedEntry[],
  plan: PlanErasure,
): Promise<{ erasure: Erasure; history: LoggedEntry[] }> {
  const past = await Promise.all(
    entries.map(async (entry) => {
      const parts = await partsOf(entry);
      return { ...parts.facts, changes: parts.lines.filter(({ table }) => table !== RECORDS), entry, parts };
    }),
  );
  const erasure = await plan(past);
  const history = past.map((each) => {
    const { facts, layouts, lines } = each.parts;
    const erased = erasedLines(erasure, each);
    if (!erased) return each.entry;
    const kept = lines.map((line) => erased.lines.get(line) ?? line);
    return joinedEntry(
      { ...facts, summary: erased.summary },
      async () => layouts,
      async () => kept,
    );
  });
  return { erasure, history };
}
