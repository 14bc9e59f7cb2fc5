import { borrowerNamed, cardHolder } from '../circulation/borrowers.js';
import { isOpen, LOANS } from '../circulation/loans.js';
import { isSamePerson } from '../circulation/person-names.js';
import { memoize } from '../memoize.js';
import { Refusal } from '../refusal.js';
import { FORGOTTEN } from '../store/erasure.js';
import { cleanText } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import { counted, listed, quoted } from '../text/wording.js';
import type { Scope, Target } from './eraser.js';
import { contactsIn, KnownNames } from './known-names.js';
import type { Ledger, RowVersion } from './ledger.js';
import { NOW, versionsIn } from './ledger.js';
import type { Holder } from './name-holders.js';
import { NameHolders } from './name-holders.js';
import type { RoleOf } from './roles.js';

/** Each borrower's row as it is, or as it was when they were deleted. */
function lastRows({ versions }: Ledger, holders: NameHolders): Row[] {
  const rows = new Map<Holder | undefined, Row>();
  for (const { role, row, name, change } of versions)
    if (role.kind === 'borrowers') rows.set(holders.at(name, change), { ...row, name });
  return [...rows.values()].reverse();
}

/** A card must be exact, since a loose match could erase someone else. */
function borrowerMeant(ledger: Ledger, holders: NameHolders, typed: string): Row | undefined {
  const { borrowers, versions } = ledger;
  const present = borrowerNamed(borrowers, typed) ?? cardHolder(borrowers, typed, false);
  if (present) return present;
  const past = lastRows(ledger, holders);
  const names = [...new Set(versions.map(({ name }) => name))];
  const spelling = names.findLast((name) => isSamePerson(name, typed));
  return borrowerNamed(past, typed) ?? (spelling ? { name: spelling } : cardHolder(past, typed, false));
}

/** The rows of these borrowers, and the loans under `names` at times when no listed borrower had that name. */
function scopeOf(
  roleOf: RoleOf,
  holders: NameHolders,
  people: ReadonlySet<Holder>,
  names: readonly string[],
  versions: readonly RowVersion[],
): Scope & { readonly contacts: readonly string[] } {
  const isNamed = memoize((name) => names.some((each) => isSamePerson(each, name)), Infinity);
  const isTheirs = (name: string, change: number): boolean => {
    const holder = holders.at(name, change);
    if (holder) return people.has(holder);
    const last = holders.everyHolderOf(name).at(-1);
    return isNamed(name) || (!!last && people.has(last));
  };
  // An address or a card that another listed borrower has now is that borrower's.
  const taken = new Set(contactsIn(versions.filter(({ name, change }) => change === NOW && !isTheirs(name, NOW))));
  const theirs = new Set(contactsIn(versions.filter(({ name, change }) => isTheirs(name, change))));
  const contacts = [...theirs].filter((contact) => !taken.has(contact));
  const contactKeys = new Set(contacts.map(spellingKey));
  const coversMention = (name: string, change: number): boolean =>
    contactKeys.has(spellingKey(name)) || isTheirs(name, change);
  return {
    roleOf,
    contacts,
    covers: (role, row, change) => (role.kind === 'scans' ? coversMention : isTheirs)(valueIn(row, role.name), change),
    coversMention,
    coversNote: (name, isRowCovered) =>
      coversMention(name, NOW) || (isRowCovered && holders.everyHolderOf(name).some((holder) => people.has(holder))),
  };
}

function requireNothingOut({ loans, roleOf }: Ledger, scope: Scope, name: string): void {
  const role = roleOf(LOANS.name);
  const out = loans.filter(
    (loan) => role && isOpen(loan) && loan.borrower !== FORGOTTEN && scope.covers(role, loan, NOW),
  );
  const barcodes = [...new Set(out.map((loan) => valueIn(loan, 'barcode')))];
  if (out.length > 0)
    throw new Refusal(
      `${quoted(name)} still has ${counted(out.length, 'loan')} out (${listed(barcodes, 5)}), so nothing was erased. Return ${out.length > 1 ? 'them' : 'it'} first.`,
    );
}

/** The person with this name or card, under every name that they have had. Refuses one who has something out. */
export function personTarget(ledger: Ledger, text: string): Target {
  const typed = cleanText(text).trim();
  if (!typed) throw new Refusal("The borrower's name is empty. Give one.");
  const { history, roleOf, borrowers, versions } = ledger;
  const listedNames = borrowers.map((borrower) => valueIn(borrower, 'name'));
  const known = new KnownNames(versions);
  const holders = new NameHolders(history, roleOf, known, listedNames);
  const borrower = borrowerMeant(ledger, holders, typed);
  const name = borrower?.name ?? typed;
  const holder = holders.at(name, NOW);
  // Whoever was deleted under the name's other order is the same person. One who is listed under it is not.
  const people = new Set(
    holders.everyHolderOf(name).filter((each) => {
      const listedAs = borrowerNamed(borrowers, each.name)?.name ?? name;
      return each === holder || (isSamePerson(each.name, name) && listedAs === name);
    }),
  );
  // A loan that was made before its borrower was listed may have the card for a name.
  const card = valueIn(borrower, 'barcode');
  const scope = scopeOf(roleOf, holders, people, card ? [name, card] : [name], versions);
  requireNothingOut(ledger, scope, name);

  const others = holders.everyHolderOf(name).filter((other) => !people.has(other));
  const renamed = others.findLast((other) => !isSamePerson(other.name, name));
  const namesake = others.find((other) => isSamePerson(other.name, name));
  if (renamed && !versions.some(({ role, row, change }) => scope.covers(role, row, change)))
    throw new Refusal(
      `${quoted(name)} is a former name of ${quoted(renamed.name)}, so nothing was erased. To forget that borrower, give the later name.`,
    );
  const names = [...new Map([name, ...holders.namesOf(people)].map((each) => [spellingKey(each), each])).values()];
  const former = names.filter((each) => !isSamePerson(each, name)).map(quoted);
  const stillTheirs = names.filter((each) => scope.coversMention(each, NOW));
  const otherListed = new Set(listedNames.filter((each) => !scope.coversMention(each, NOW)).map(spellingKey));
  return {
    scope,
    names: [...names, ...scope.contacts],
    description: quoted(name) + (former.length > 0 ? `, formerly ${listed(former, 5)},` : ''),
    summary: (loans) => `Forgot a borrower${loans > 0 ? `, who had ${counted(loans, 'loan')}` : ''}`,
    notes: [
      renamed && `The history keeps the name where it meant the borrower who became ${quoted(renamed.name)}.`,
      namesake && `${quoted(namesake.name)} is listed as another borrower, and stays.`,
    ].flatMap((note) => note ?? []),
    scopeInCopy(copied, roleInCopy) {
      const inCopy = new NameHolders(copied, roleInCopy, known);
      // The copy may go on to a name that this library never had.
      const same = stillTheirs
        .flatMap((each) => inCopy.at(each, NOW) ?? inCopy.everyHolderOf(each).at(-1) ?? [])
        .filter((each) => !otherListed.has(spellingKey(each.name)));
      return scopeOf(roleInCopy, inCopy, new Set(same), stillTheirs, versionsIn(copied, roleInCopy));
    },
  };
}
