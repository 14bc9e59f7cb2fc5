import { Refusal } from '../refusal.js';
import type { ChangeSet } from '../store/change-set.js';
import { recordingSetting, setting } from '../store/settings.js';
import type { Store } from '../store/store.js';
import { scoring } from '../tables/types/scoring.js';
import { quoted } from '../text/wording.js';

const FORCES = 'forces';

/** The players that the library can field. Empty until they are recorded. */
export async function ownForces(store: Store): Promise<string> {
  return setting(store, FORCES);
}

/** Changes nothing where the library has these forces already. */
export async function recordingForces(store: Store, typed: string): Promise<ChangeSet> {
  const value = typed.trim();
  if (!scoring.compare?.('<=', value))
    throw new Refusal(
      `${quoted(value)} does not say who plays. Write the forces as in 2 2 2 2 - 4 2 3 1 - timp - str.`,
    );
  return recordingSetting(store, FORCES, value, `Remembered ${quoted(value)} as the library's forces`);
}
