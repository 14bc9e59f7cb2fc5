import { Refusal } from '../refusal.js';
import { partNamesFor } from '../scoring/part-names.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { quoted } from '../text/wording.js';
import type { ItemState } from './item-state.js';
import { namingParts } from './part-edits.js';
import { partKey } from './parts.js';

function scoringsOf(catalog: Table, { records }: ItemState): string[] {
  const fields = catalog.fields.filter(({ type }) => type === 'scoring');
  return records.flatMap((record) => fields.map(({ name }) => valueIn(record, name).trim())).filter(Boolean);
}

/** The parts that any of an item's works calls for. */
export function partsInScoring(catalog: Table, item: ItemState): string[] {
  const names = new Set(scoringsOf(catalog, item).flatMap(partNamesFor));
  // One work's Flute is another's Flute 1.
  return [...names].filter((name) => !names.has(`${name} 1`));
}

/** Names those of the scoring's parts that the set lacks, and then the others. */
export function namingPartsFromScoring(store: Store, item: ItemState, others: readonly string[]): Promise<ChangeSet> {
  const [scoring] = scoringsOf(item.catalog, item);
  if (!scoring)
    throw new Refusal(
      `${item.description} has no scoring. Fill in a field of the type scoring, or give the parts' names.`,
    );
  const names = partsInScoring(item.catalog, item);
  if (names.length === 0)
    throw new Refusal(
      `The scoring ${quoted(scoring)} does not say how many play. Correct it, or give the parts' names.`,
    );
  const held = new Set(item.recorded.map(({ name }) => partKey(name)));
  const lacking = [...names.filter((name) => !held.has(partKey(name))), ...others];
  if (lacking.length === 0)
    throw new Refusal(`${item.description} has all the parts of its scoring. Give a name to add another.`);
  return namingParts(store, item, lacking);
}
