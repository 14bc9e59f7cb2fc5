import { Refusal } from '../refusal.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { counted, listed } from '../text/wording.js';
import { requireGroup } from './borrowers.js';
import type { ItemState, Part } from './item-state.js';
import { isIn } from './item-state.js';
import { looseNote } from './items/scans.js';
import type { Grant } from './lending.js';
import { granting, requireOneItem } from './lending.js';
import { dueDate, isLentTo, until, usualDueDate } from './loans.js';
import { partKey } from './parts.js';
import { requireSet } from './scanned-parts.js';

/** Who of a group gets which part of one set. */
export interface Allotment {
  readonly grants: readonly Grant[];
  /** Those for whom no part is left. */
  readonly without: readonly string[];
  /** Those whose own number is out, missing or not in the set, and who get another. */
  readonly displaced: readonly string[];
}

export interface HandOutRequest {
  readonly group: string;
  readonly due?: string;
  /** Hands out what there is, even if some go without. */
  readonly mayFallShort?: boolean;
}

/** There are too few parts for the group. */
export class Shortfall extends Refusal {
  constructor(readonly fact: string) {
    super(fact, { remedy: { setting: 'fallShort' } });
  }
}

/** One part for each member who has none: their own number first, and then the lowest that is nobody's own. */
function allot(item: ItemState, members: readonly Row[]): Allotment {
  const waiting = members.filter((member) => !item.loans.some((loan) => isLentTo(loan, valueIn(member, 'name'))));
  const inOrder = item.parts.filter(isIn);
  const free = new Map(inOrder.map((part) => [partKey(part.name), part]));
  const ownKey = (member: Row): string => partKey(valueIn(member, 'number'));
  const given = new Map<Row, Part>();
  const give = (member: Row, key: string | undefined): void => {
    const part = given.has(member) || given.size >= item.partsIn ? undefined : free.get(key ?? '');
    if (!part) return;
    given.set(member, part);
    free.delete(key ?? '');
  };
  for (const member of waiting) give(member, ownKey(member));
  const displaced = waiting.filter(
    (member) => !given.has(member) && ownKey(member) && (!item.isNamed || item.partNamed(valueIn(member, 'number'))),
  );
  const owned = new Set(members.map(ownKey));
  // An oboist whose own part is out has no use for the horn's.
  for (const member of item.isNamed ? waiting.filter((each) => !displaced.includes(each)) : waiting)
    give(member, [...free.keys()].find((key) => !owned.has(key)) ?? [...free.keys()][0]);
  const namesOf = (some: readonly Row[]): string[] => some.map((member) => valueIn(member, 'name'));
  return {
    grants: Array.from(given, ([member, part]) => ({ item, part, borrower: valueIn(member, 'name') })).sort(
      (a, b) => inOrder.indexOf(a.part) - inOrder.indexOf(b.part),
    ),
    without: namesOf(waiting.filter((member) => !given.has(member))),
    displaced: namesOf(displaced.filter((member) => given.has(member))),
  };
}

/** Hands out each set to a group, as one change. `what` names the sets together. */
export async function handingOut(
  store: Store,
  items: readonly ItemState[],
  what: string,
  { group, due: dueText, mayFallShort }: HandOutRequest,
): Promise<ChangeSet> {
  const { name, members } = await requireGroup(store, group);
  const due = dueDate(dueText, usualDueDate());
  const allotments = items.map((item) => {
    requireOneItem(item);
    const allotment = allot(item, members);
    const { grants, without } = allotment;
    if (without.length > 0 && !mayFallShort)
      throw new Shortfall(
        `${item.description} has parts for ${grants.length} of ${name}, and none for ${counted(without.length, 'other')}: ${listed(without, 5, '; ')}.`,
      );
    return allotment;
  });
  const grants = allotments.flatMap((each) => each.grants);
  const without = allotments.flatMap((each) => each.without).length;
  const displaced = allotments.flatMap((each) => each.displaced).length;
  if (grants.length === 0)
    throw new Refusal(
      without > 0
        ? `No part of ${what} is in. Collect some first.`
        : `Everyone in ${name} already has a part of ${what}.`,
    );
  const notes = [
    ...(displaced > 0 ? [`; ${displaced} did not get their own number`] : []),
    ...(without > 0 ? [`; ${without} went without`] : []),
  ];
  const count = items.some((item) => item.isNamed)
    ? counted(grants.length, 'part')
    : counted(grants.length, 'copy', 'copies');
  return {
    ...(await granting(store, grants, due)),
    summary: `Handed out ${count} of ${what} to ${name} ${until(due)}${notes.join('')}`,
  };
}

export async function handingOutScanned(store: Store, scan: string, request: HandOutRequest): Promise<ChangeSet> {
  const { item, barcodeScan } = await requireSet(store, scan);
  const changeSet = await handingOut(store, [item], item.description, request);
  return { ...changeSet, summary: changeSet.summary + looseNote(barcodeScan, item.barcode) };
}
