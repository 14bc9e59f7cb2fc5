import { Refusal } from '../refusal.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { parseDate } from '../text/dates.js';
import { compareKeys } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { counted, listed, quoted } from '../text/wording.js';
import { borrowerName } from './borrowers.js';
import type { ItemState, Part } from './item-state.js';
import { itemState } from './item-state.js';
import { barcodeField, barcodeOf, recordsWithBarcode, withoutLink } from './items/barcodes.js';
import { isLoose, looseNote, scannedItem } from './items/scans.js';
import { copiesOf, totalCopies } from './items/works.js';
import { dueDate, endOfLoan, isLentTo, LOANS, nextLoanId, openLoans, today, until, usualDueDate } from './loans.js';
import { markingFound } from './part-edits.js';
import type { Scanned } from './scanned-parts.js';
import { requireSet, waysToSplit, whatWasScanned } from './scanned-parts.js';

/** A loan that has lost its record is still returned by its own barcode, unless another item is out under that. */
function openKey(open: ReadonlyMap<string, unknown>, barcode: string): string | undefined {
  const key = uniqueKey(barcode);
  return open.has(key) ? key : [...open.keys()].find((each) => withoutLink(each) === key);
}

/** The barcode among the open loans that a scan stands for. Refuses an item that is not out. */
export async function lentBarcode(store: Store, open: ReadonlyMap<string, unknown>, scan: string): Promise<string> {
  const isTakenAsItIs = !!openKey(open, scan) || !barcodeField((await store.overview()).catalog);
  const barcode = isTakenAsItIs ? scan : ((await scannedItem(store, scan))?.barcode ?? scan);
  if (openKey(open, barcode)) return barcode;
  const taken = isLoose(scan, barcode) ? `, taken for ${barcode},` : '';
  throw new Refusal(`The barcode ${quoted(scan)}${taken} is not on loan. Check it against the list of loans.`);
}

function describeLent(item: ItemState, loans: readonly Row[]): string {
  const part = loans.length === 1 && loans[0] && item.partOn(loans[0]);
  return part ? item.describePart(part) : item.description;
}

/** The item of a scan, which may be one that only a loan still knows. */
async function lentItem(store: Store, scan: string): Promise<Scanned> {
  const open = await openLoans(store);
  const stateOf = (barcode: string): Promise<ItemState> => itemState(store, openKey(open, barcode) ?? barcode);
  const mayBePart = !openKey(open, scan) && scan.includes('/') && barcodeField((await store.overview()).catalog);
  const [way] = mayBePart ? waysToSplit(scan).filter(({ barcode }) => openKey(open, barcode)) : [];
  const lent = way && (await stateOf(way.barcode));
  // The barcode of a part that has lost its record may have passed to another item.
  const isLost = way && lent?.records.length === 0 && (await recordsWithBarcode(store, scan)).length === 0;
  if (isLost) return { item: lent, part: lent.requirePart(way.name), barcodeScan: way.barcode };
  const scanned = mayBePart ? await whatWasScanned(store, scan) : undefined;
  if (scanned?.part) return scanned;
  return { item: await stateOf(await lentBarcode(store, open, scan)), barcodeScan: scan };
}

/** The open loans that a scan stands for. The borrower must be named where there are several. */
async function loansOf(store: Store, { item, part }: Scanned, typed?: string): Promise<Row[]> {
  if (part && !part.loan) {
    const byCount =
      item.loansByCount.length > 0 ? ` Copies that were lent by count are returned as ${item.barcode}.` : '';
    throw new Refusal(
      `The part ${quoted(item.codeOf(part))} is not on loan.${byCount || ' Check it against the list of parts.'}`,
    );
  }
  const out = part?.loan ? [part.loan] : item.loans;
  const borrower = typed === undefined ? undefined : await borrowerName(store, typed);
  const theirs = out.filter((loan) => borrower === undefined || isLentTo(loan, borrower));
  if (new Set(theirs.map((loan) => spellingKey(valueIn(loan, 'borrower')))).size !== 1) {
    const borrowers = listed([...new Set(out.map((loan) => valueIn(loan, 'borrower')))], 6, '; ');
    throw new Refusal(`The barcode ${quoted(part ? item.codeOf(part) : item.barcode)} is lent to: ${borrowers}.`, {
      remedy: { setting: 'borrower' },
    });
  }
  return theirs.sort((a, b) => compareKeys(valueIn(a, 'due'), valueIn(b, 'due')));
}

function withLooseNote(changeSet: ChangeSet, { item, barcodeScan }: Scanned): ChangeSet {
  return { ...changeSet, summary: changeSet.summary + looseNote(barcodeScan, item.barcode) };
}

/** Returns all the copies of these loans, or so many of them, the earliest first. The rules free their parts. */
export async function returning(
  store: Store,
  loans: readonly Row[],
  copies = totalCopies(loans),
  known?: ItemState,
): Promise<ChangeSet> {
  if (!(copies >= 1 && copies <= totalCopies(loans)))
    throw new Refusal(`From 1 to ${totalCopies(loans)} copies can be returned. Give another number.`);
  const changes: Change[] = [];
  let left = copies;
  for (const before of loans) {
    const back = Math.min(left, copiesOf(before));
    left -= back;
    if (back === copiesOf(before)) changes.push(endOfLoan(before));
    else if (back > 0) {
      changes.push({ table: LOANS.name, before, after: { ...before, copies: String(copiesOf(before) - back) } });
      changes.push({
        table: LOANS.name,
        after: { ...before, id: String(await nextLoanId(store)), copies: String(back), returned: today() },
      });
    }
  }
  const what = describeLent(known ?? (await itemState(store, barcodeOf(loans[0]))), loans);
  const stillOut = totalCopies(loans) - copies;
  const summary = `Returned ${copies > 1 || stillOut > 0 ? `${copies} of ` : ''}${what} from ${loans[0]?.borrower}${stillOut > 0 ? `, who still has ${stillOut}` : ''}`;
  return { action: 'return', summary, changes };
}

/** Takes back these loans of one set, whoever has them. */
export function collecting(item: ItemState, loans: readonly Row[]): ChangeSet {
  if (loans.length === 0) throw new Refusal(`Nothing of ${item.description} is left to collect.`);
  const left = item.loans.filter((loan) => !loans.includes(loan));
  const names = item.recorded.flatMap(({ name, loan }) => (loan && left.includes(loan) ? name : []));
  const which = names.length === left.length ? `: ${listed(names, 8)}` : '';
  const rest = left.length > 0 ? `; ${totalCopies(left)} still out${which}` : '';
  return {
    action: 'return',
    summary: `Collected ${totalCopies(loans)} of ${item.description}${rest}`,
    changes: loans.map((loan) => endOfLoan(loan)),
  };
}

/** The parts in a list with commas between them, where a name may hold a comma too. "3-5" is three numbered copies. */
export function partsInList(item: ItemState, list: string): Part[] {
  const pieces = list.split(',').filter((piece) => piece.trim());
  const parts: Part[] = [];
  while (pieces.length > 0) {
    const length = item.isNamed
      ? pieces.findLastIndex((_, last) => item.partNamed(pieces.slice(0, last + 1).join())) + 1
      : 1;
    const name = pieces
      .splice(0, length || 1)
      .join()
      .trim();
    for (const each of item.isNamed ? [name] : name.replace(/ *- */g, '-').split(/\s+/)) {
      const ends = (item.isNamed ? [each] : each.split(/(?<=\d)-(?=\d)/)).map((end) => item.requirePart(end));
      const [first = 0, last = 0] = ends.map((end) => Number(end.name)).sort((a, b) => a - b);
      parts.push(...(ends.length === 2 ? item.parts.slice(first - 1, last) : ends));
    }
  }
  return parts;
}

/** Collects a set from everyone, but for the parts in the list. */
export async function collectingAll(store: Store, scan: string, except = ''): Promise<ChangeSet> {
  const isLent = openKey(await openLoans(store), scan);
  const scanned = await (isLent ? lentItem : requireSet)(store, scan);
  const { item } = scanned;
  const kept = partsInList(item, except);
  const unlent = kept.find((part) => !part.loan && !part.isMissing);
  if (unlent)
    throw new Refusal(
      `The part ${quoted(item.codeOf(unlent))} is not on a loan of its own, so nothing was collected. Check the list of parts.`,
    );
  return withLooseNote(
    collecting(
      item,
      item.loans.filter((loan) => !kept.some((part) => part.loan === loan)),
    ),
    scanned,
  );
}

interface Settlement {
  /** The borrower, where several have copies. */
  readonly from?: string;
  readonly copies?: number;
  readonly due?: string;
}

/** A missing part that comes back is found. */
export async function returningScanned(
  store: Store,
  scan: string,
  { from, copies }: Settlement = {},
): Promise<ChangeSet> {
  const scanned = await lentItem(store, scan);
  const { item, part } = scanned;
  if (part?.isMissing && !part.loan) return markingFound(await store.overview(), item, [part]);
  return withLooseNote(await returning(store, await loansOf(store, scanned, from), copies, item), scanned);
}

export async function renewingScanned(store: Store, scan: string, { from, due }: Settlement = {}): Promise<ChangeSet> {
  const scanned = await lentItem(store, scan);
  return withLooseNote(await renewing(store, await loansOf(store, scanned, from), due), scanned);
}

/** By default for the usual time, counted from the old due date, or from today if that has passed. */
export function renewedDate(loan: Row | undefined): string {
  const checked = parseDate(valueIn(loan, 'due'));
  return usualDueDate('value' in checked && checked.value > today() ? checked.value : today());
}

function dueChanges(loans: readonly Row[], due: string): Change[] {
  return loans
    .filter((loan) => loan.due !== due)
    .map((before) => ({ table: LOANS.name, before, after: { ...before, due } }));
}

export async function renewing(store: Store, loans: readonly Row[], dueText?: string): Promise<ChangeSet> {
  const due = dueDate(dueText, renewedDate(loans.at(-1)));
  const changes = dueChanges(loans, due);
  return {
    action: 'renew',
    summary: `Renewed ${describeLent(await itemState(store, barcodeOf(loans[0])), loans)} for ${loans[0]?.borrower} ${until(due)}`,
    changes,
  };
}

function describeLoanCount(loans: readonly Row[]): string {
  const borrowers = [...new Set(loans.map((loan) => valueIn(loan, 'borrower')))];
  return `${counted(loans.length, 'loan')} of ${listed(borrowers, 3, '; ')}`;
}

/** Returns loans of any items, whoever has them. */
export function returningAll(loans: readonly Row[]): ChangeSet {
  return {
    action: 'return',
    summary: `Returned ${describeLoanCount(loans)}`,
    changes: loans.map((loan) => endOfLoan(loan)),
  };
}

export function renewingAll(loans: readonly Row[], dueText: string): ChangeSet {
  const due = dueDate(dueText, usualDueDate());
  return {
    action: 'renew',
    summary: `Renewed ${describeLoanCount(loans)} ${until(due)}`,
    changes: dueChanges(loans, due),
  };
}
