import { Refusal } from '../refusal.js';
import { builtInAs, startingIfNeeded } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { FormerValues } from '../store/former-values.js';
import type { Overview, Store } from '../store/store.js';
import { cleanText } from '../tables/check-row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { counted, listed, quoted } from '../text/wording.js';
import type { ItemState, Part } from './item-state.js';
import { barcodeOf } from './items/barcodes.js';
import { endOfLoan, today } from './loans.js';
import { changeOfPart, isAway, PARTS, partKey } from './parts.js';

function editOfParts(overview: Overview, summary: string, changes: (table: Table) => Change[]): ChangeSet {
  const table = builtInAs(overview, PARTS);
  return { action: 'parts', summary, changes: changes(table), reshapes: startingIfNeeded(overview, table) };
}

function describeParts(item: ItemState, parts: readonly Part[]): string {
  const [only] = parts;
  if (only && parts.length === 1) return item.describePart(only);
  return `${item.isNamed ? '' : 'copies '}${listed(
    parts.map(({ name }) => name),
    6,
  )} of ${item.description}`;
}

/** A label may give a part by its position. */
const FORMER_POSITIONS = new FormerValues((_, row) => row.part && `${barcodeOf(row)}/#${row.position}`);

/** Adds named parts after those that the set has. */
export async function namingParts(store: Store, item: ItemState, typed: readonly string[]): Promise<ChangeSet> {
  const names = typed.map((name) => cleanText(name).replace(/\s+/g, ' ').trim());
  if (names.length === 0 || names.includes('')) throw new Refusal("A part's name is empty. Give one, such as Oboe 2.");
  if (!item.isNamed && item.recorded.length > 0)
    throw new Refusal(
      `${item.description} has numbered copies that are out or missing: ${listed(
        item.recorded.map(({ name }) => name),
        8,
      )}. Return or find them before naming its parts.`,
    );
  const keys = item.recorded.map(({ name }) => partKey(name));
  for (const name of names) {
    if (keys.includes(partKey(name)))
      throw new Refusal(
        `${item.description} would have two parts called ${quoted(name)}. Number them, as in Violin 1 and Violin 2.`,
      );
    keys.push(partKey(name));
  }
  const former = await FORMER_POSITIONS.highestIn(store, `${uniqueKey(item.barcode)}/#`);
  const last = Math.max(former, ...item.partRows.map((row) => Number(row.position) || 0));
  return editOfParts(await store.overview(), `Named ${counted(names.length, 'part')} of ${item.description}`, (table) =>
    names.map((part, index) =>
      changeOfPart(table, undefined, { barcode: item.barcode, part, position: String(last + index + 1) }),
    ),
  );
}

export function removingParts(overview: Overview, item: ItemState, parts: readonly Part[]): ChangeSet {
  if (!item.isNamed)
    throw new Refusal(`The copies of ${item.description} are numbered. Change its Copies, or mark one as missing.`);
  const out = parts.find(({ loan }) => loan);
  if (out)
    throw new Refusal(
      `${item.describePart(out)} is out to ${out.loan?.borrower}. Return it first, or mark it as missing.`,
    );
  return editOfParts(overview, `Removed ${describeParts(item, parts)}`, ({ name }) =>
    parts.map(({ row }) => ({ table: name, before: row })),
  );
}

/** A part that is lost while it is out ends its loan. */
export function markingMissing(overview: Overview, item: ItemState, parts: readonly Part[]): ChangeSet {
  const fresh = parts.filter(({ isMissing }) => !isMissing);
  if (fresh.length === 0) throw new Refusal(`Already marked as missing: ${describeParts(item, parts)}.`);
  const loans = fresh.flatMap(({ loan }) => (loan ? [loan] : []));
  const ended =
    loans.length > 1
      ? `, ending ${loans.length} loans`
      : loans.map((loan) => `, ending the loan to ${loan.borrower}`).join('');
  return editOfParts(overview, `Marked ${describeParts(item, fresh)} as missing${ended}`, (table) => [
    ...fresh.map(({ name, row }) =>
      changeOfPart(table, row, { barcode: item.barcode, ...row, part: name, missing: today(), loan: '' }),
    ),
    ...loans.map((loan) => endOfLoan(loan, 'lost')),
  ]);
}

export function markingFound(overview: Overview, item: ItemState, parts: readonly Part[]): ChangeSet {
  // Another program may have ended a loan, and left its id on the part.
  const away = parts.filter(({ isMissing, loan, row }) => isMissing || (row && isAway(row) && !loan));
  if (away.length === 0) throw new Refusal(`Not marked as missing: ${describeParts(item, parts)}.`);
  return editOfParts(overview, `Found ${describeParts(item, away)}`, (table) =>
    away.map(({ row, loan }) => changeOfPart(table, row, { missing: '', loan: valueIn(loan, 'id') })),
  );
}
