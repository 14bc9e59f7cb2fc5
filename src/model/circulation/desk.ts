import { Refusal } from '../refusal.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { wordsOf } from '../text/fold.js';
import { quoted } from '../text/wording.js';
import { borrowerGroups, cardHolder, listedBorrowers } from './borrowers.js';
import { handingOutScanned } from './hand-out.js';
import { recordsWithBarcode } from './items/barcodes.js';
import { totalCopies } from './items/works.js';
import { lending } from './lending.js';
import { isLentTo } from './loans.js';
import { isSamePerson } from './person-names.js';
import { whatWasScanned } from './scanned-parts.js';
import { returningScanned } from './settling.js';

/** Whom the desk lends to. */
export interface Recipient {
  readonly name: string;
  /** A set is handed out to its members. */
  readonly isGroup?: boolean;
  /** For telling them apart in a list. */
  readonly note: string;
}

function recipientOf(borrower: Row): Recipient {
  return { name: valueIn(borrower, 'name'), note: [borrower.group, borrower.number].filter(Boolean).join(' ') };
}

/** A barcode nearly always has a digit, and a name hardly ever. */
function mayBeName(text: string): boolean {
  return /\p{L}.*\p{L}/u.test(text) && !/\d/.test(text);
}

/** The borrowers and groups in whose name each typed word begins a word, an exact one first. A new name comes last. */
export function recipientsFor(borrowers: readonly Row[], text: string): Recipient[] {
  const words = wordsOf(text);
  if (!/\p{L}/u.test(text)) return [];
  const groups = Array.from(borrowerGroups(borrowers), ([name, members]) => ({
    name,
    isGroup: true,
    note: `group of ${members.length}`,
  }));
  const fitting = [...borrowers.map(recipientOf), ...groups].filter(({ name }) =>
    words.every((word) => wordsOf(name).some((own) => own.startsWith(word))),
  );
  const isExact = ({ name }: Recipient): boolean => isSamePerson(name, text);
  const isNew = mayBeName(text) && !fitting.some(isExact);
  return [
    ...fitting.toSorted((a, b) => Number(isExact(b)) - Number(isExact(a))),
    ...(isNew ? [{ name: text.trim(), note: 'not listed' }] : []),
  ];
}

/** The recipient that a scan or a typed line means. Undefined for an item. `picked` is the name that is highlighted. */
export async function recipientMeant(store: Store, text: string, picked?: Recipient): Promise<Recipient | undefined> {
  const borrowers = await listedBorrowers(store);
  const exact = cardHolder(borrowers, text, false);
  if (exact) return recipientOf(exact);
  const loose = cardHolder(borrowers, text);
  if (!loose && !picked) return undefined;
  const isItem =
    mayBeName(text) && !text.includes('/')
      ? (await recordsWithBarcode(store, text)).length > 0
      : await whatWasScanned(store, text);
  return isItem ? undefined : loose ? recipientOf(loose) : picked;
}

/** A scanner often reads one label twice, so a second scan is named as such. */
export async function lendingAtDesk(
  store: Store,
  scan: string,
  { name, isGroup }: Recipient,
  due: string,
): Promise<ChangeSet> {
  const { item, part } = (await whatWasScanned(store, scan)) ?? {};
  if (!item) throw new Refusal(`No record or card has the barcode ${quoted(scan)}. Still lending to ${name}.`);
  if (isGroup) return handingOutScanned(store, scan, { group: name, due });
  const held = part ? 0 : totalCopies(item.loans.filter((loan) => isLentTo(loan, name)));
  if (held > 0 && item.copiesIn === 0) throw new Refusal(`${name} already has ${item.description}.`);
  const changeSet = await lending(store, { barcode: scan, borrower: name, due });
  return held > 0 ? { ...changeSet, summary: `${changeSet.summary}; they now have ${held + 1}` } : changeSet;
}

/** `bringer` settles whose copy it is, where several borrowers have one. */
export async function returningAtDesk(store: Store, scan: string, bringer?: Recipient): Promise<ChangeSet> {
  const { item, part } = (await whatWasScanned(store, scan)) ?? {};
  if (item?.loans.length === 0 && !part?.isMissing)
    throw new Refusal(`Already in: ${part ? item.describePart(part) : item.description}.`);
  const isTheirs = bringer && !part && item?.loans.some((loan) => isLentTo(loan, bringer.name));
  return returningScanned(store, scan, { from: isTheirs ? bringer.name : undefined });
}
