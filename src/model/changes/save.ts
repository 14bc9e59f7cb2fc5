import { Refusal } from '../refusal.js';
import type { ChangeSet, CheckedChangeSet, HistoryEntry } from '../store/change-set.js';
import type { Objection } from '../store/rule.js';
import type { SaveOptions, Store } from '../store/store.js';
import { requireWritable } from '../store/store.js';
import { LINK_RULE } from './link-rule.js';
import { RULES } from './rules.js';

/** Works out a change from what the store shows. It may run again, so it must not ask or write. Undefined is no change. */
export type Plan<Result extends ChangeSet | undefined = ChangeSet> = () => Result | Promise<Result>;

export interface ConsentOptions extends SaveOptions {
  /** The objections that the person has seen and overruled. Any other refuses the save. */
  readonly overruled?: readonly Objection[] | 'all';
}

export interface Review {
  readonly changeSet: CheckedChangeSet;
  readonly objections: readonly Objection[];
}

/** What the rules make of a change set, for a preview or a question. Writes nothing, and throws what `save` would. */
export async function review(store: Store, planned: ChangeSet): Promise<Review> {
  const objections: Objection[] = [];
  let changeSet: CheckedChangeSet = planned;
  const rules = planned.restores ? (planned.restores === 'loss' ? [LINK_RULE] : []) : RULES;
  for (const rule of rules) changeSet = await rule.enforce(store, changeSet, (objection) => objections.push(objection));
  return { changeSet, objections };
}

async function prepare(
  store: Store,
  plan: Plan<ChangeSet | undefined>,
  { overruled = [] }: ConsentOptions,
): Promise<Review | undefined> {
  const planned = await plan();
  if (!planned) return undefined;
  if (planned.changes.length === 0 && !planned.reshapes?.length) {
    requireWritable(await store.overview());
    throw new Refusal('Nothing was changed, so there is nothing to save.');
  }
  const { changeSet, objections } = await review(store, planned);
  const unseen = objections.filter(({ fact }) => overruled === 'all' || !overruled.some((seen) => seen.fact === fact));
  const standing = unseen.find(({ isWarning }) => !isWarning);
  if (standing && overruled !== 'all') throw standing;
  return { changeSet, objections: unseen.filter(({ isWarning }) => isWarning) };
}

/**
 * The only way to change a library. The plan and the rules first run without the lock, so that a slow plan holds
 * nobody up. If the library has changed by the time the lock is held, they run again under it.
 */
export function save(store: Store, plan: Plan, options?: ConsentOptions): Promise<HistoryEntry>;
export function save(
  store: Store,
  plan: Plan<ChangeSet | undefined>,
  options?: ConsentOptions,
): Promise<HistoryEntry | undefined>;
export async function save(
  store: Store,
  plan: Plan<ChangeSet | undefined>,
  options: ConsentOptions = {},
): Promise<HistoryEntry | undefined> {
  await store.catchUp();
  const { revision } = store;
  let prepared = await prepare(store, plan, options);
  if (!prepared) return undefined;
  const entry = await store.apply(async () => {
    if (store.revision !== revision) prepared = await prepare(store, plan, options);
    return prepared?.changeSet;
  }, options);
  for (const { fact, consequence } of prepared?.objections ?? [])
    options.onWarning?.(`Warning: ${fact} ${consequence}`);
  return entry;
}
