import { memoize } from '../memoize.js';
import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import { builtInAs, presentBuiltIn, startingIfNeeded } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import { rowsDigest } from '../store/rows-digest.js';
import type { Store } from '../store/store.js';
import { cleanText, requireValidRow } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { declareField } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { compareKeys } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { listed, quoted } from '../text/wording.js';
import { barcodeOf } from './items/barcodes.js';
import { fitsLoosely } from './items/loose-barcodes.js';
import { spokenNameKey } from './person-names.js';

/** A loan names its borrower, who need not be listed here. */
export const BORROWERS: Table = {
  name: 'borrowers',
  fields: [
    declareField('name', { key: true, width: 24 }),
    declareField('group', { width: 16 }),
    declareField('number', { width: 6 }),
    declareField('email', { label: 'E-mail', width: 28 }),
    declareField('barcode', { label: 'Card', unique: true, width: 14 }),
  ],
};

const EVERY_BORROWER = rowsDigest();

export async function listedBorrowers(store: Store): Promise<Row[]> {
  const table = presentBuiltIn(await store.overview(), BORROWERS);
  return table ? [...(await store.digestOf(table.name, EVERY_BORROWER))] : [];
}

/** A borrower may be in several, with commas or semicolons between them. */
export function groupsOfBorrower(borrower: Row): string[] {
  return valueIn(borrower, 'group')
    .split(/[;,]/)
    .flatMap((group) => group.trim() || []);
}

/** Each group, under its first spelling, with its members. */
export function borrowerGroups(borrowers: readonly Row[]): Map<string, Row[]> {
  const memberships = borrowers.flatMap((borrower) => groupsOfBorrower(borrower).map((group) => ({ group, borrower })));
  const groups = [...groupBy(memberships, ({ group }) => spellingKey(group))].sort(([a], [b]) => compareKeys(a, b));
  return new Map(
    groups.map(([, members]) => [members[0]?.group ?? '', [...new Set(members.map(({ borrower }) => borrower))]]),
  );
}

export async function requireGroup(store: Store, typed: string): Promise<{ name: string; members: Row[] }> {
  const groups = borrowerGroups(await listedBorrowers(store));
  const [name, members] = [...groups].find(([group]) => spellingKey(group) === spellingKey(typed)) ?? [];
  if (name && members) return { name, members };
  const known = groups.size > 0 ? ` The groups are: ${listed([...groups.keys()], 12)}.` : '';
  throw new Refusal(`No borrower is in the group ${quoted(typed)}.${known}`, { remedy: { setting: 'borrowers' } });
}

/** The borrower whose card this is. A looser scan counts only where it fits one card. */
export function cardHolder(borrowers: readonly Row[], scan: string, isLooseEnough = true): Row | undefined {
  const holders = borrowers.filter((borrower) => barcodeOf(borrower));
  const [fitting, other] = isLooseEnough ? holders.filter((borrower) => fitsLoosely(scan, barcodeOf(borrower))) : [];
  return holders.find((borrower) => barcodeOf(borrower) === uniqueKey(scan)) ?? (other ? undefined : fitting);
}

/** Finds a borrower by any spelling of their name, and failing that by the other order. */
export function borrowerFinder(borrowers: readonly Row[]): (name: string) => Row | undefined {
  const [spelled, spoken] = [spellingKey, spokenNameKey].map((keyOf) =>
    groupBy(borrowers, ({ name = '' }) => keyOf(name)),
  );
  return memoize((name) => (spelled?.get(spellingKey(name)) ?? spoken?.get(spokenNameKey(name)))?.[0], Infinity);
}

export function borrowerNamed(borrowers: readonly Row[], name: string): Row | undefined {
  const key = spellingKey(name);
  return (
    borrowers.find((borrower) => spellingKey(valueIn(borrower, 'name')) === key) ?? borrowerFinder(borrowers)(name)
  );
}

/** The listed spelling for a name or a card, and otherwise the name as it was typed. */
export async function borrowerName(store: Store, typed: string): Promise<string> {
  const borrowers = await listedBorrowers(store);
  const borrower = borrowerNamed(borrowers, typed) ?? cardHolder(borrowers, typed);
  return borrower ? valueIn(borrower, 'name') : cleanText(typed).trim();
}

export async function addingBorrower(store: Store, values: Row): Promise<ChangeSet> {
  const overview = await store.overview();
  const table = presentBuiltIn(overview, BORROWERS) ?? builtInAs(overview, BORROWERS);
  const after = requireValidRow(table, { ...values, name: valueIn(values, 'name').trim() });
  return {
    action: 'add',
    summary: `Added ${quoted(valueIn(after, 'name'))} to the borrowers`,
    changes: [{ table: table.name, after }],
    reshapes: startingIfNeeded(overview, builtInAs(overview, BORROWERS)),
  };
}
