import { borrowerNamed, cardHolder } from '../circulation/borrowers.js';
import { isOpen, LOANS } from '../circulation/loans.js';
import { memoize } from '../memoize.js';
import { Refusal } from '../refusal.js';
import { cleanText } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import { counted, listed, quoted } from '../text/wording.js';
import type { Scope } from './eraser.js';
import { isErasable } from './eraser.js';
import type { Ledger, RowVersion } from './ledger.js';
import { NOW, versionsIn } from './ledger.js';
import type { Holder } from './name-holders.js';
import { NameHolders } from './name-holders.js';
import type { RoleOf } from './roles.js';
import type { Target } from './target.js';

/** In free text, a shorter card number is more likely a count or an id. */
const SHORTEST_CONTACT = 4;

/** Each borrower's row as it is, or as it was when they were deleted. */
function lastRows({ versions }: Ledger, holders: NameHolders): Row[] {
  const rows = new Map<Holder | undefined, Row>();
  for (const { role, row, name, change } of versions)
    if (role.kind === 'borrowers') rows.set(holders.at(spellingKey(name), change), { ...row, name });
  return [...rows.values()].reverse();
}

/** A card must be exact, since a loose match could erase someone else. */
function borrowerMeant(ledger: Ledger, holders: NameHolders, typed: string): Row | undefined {
  const { borrowers, versions } = ledger;
  const present = borrowerNamed(borrowers, typed) ?? cardHolder(borrowers, typed, false);
  if (present) return present;
  const past = lastRows(ledger, holders);
  const names = [...new Set(versions.map(({ name }) => name))];
  const spelling = names.findLast((name) => spellingKey(name) === spellingKey(typed));
  return borrowerNamed(past, typed) ?? (spelling ? { name: spelling } : cardHolder(past, typed, false));
}

export function contactsIn(versions: readonly RowVersion[]): string[] {
  return versions
    .flatMap(({ role, row }) => (role.kind === 'borrowers' ? [valueIn(row, 'email'), valueIn(row, 'barcode')] : []))
    .filter((value) => value.length >= SHORTEST_CONTACT);
}

/** The rows of these borrowers, and the loans under `keys` at times when no listed borrower had that name. */
function scopeOf(
  roleOf: RoleOf,
  holders: NameHolders,
  people: ReadonlySet<Holder>,
  keys: ReadonlySet<string>,
  versions: readonly RowVersion[],
): Scope & { readonly contacts: ReadonlySet<string> } {
  const keyOf = memoize(spellingKey, Infinity);
  const isTheirs = (key: string, change: number): boolean => {
    const holder = holders.at(key, change);
    if (holder) return people.has(holder);
    const last = holders.last(key);
    return keys.has(key) || (!!last && people.has(last));
  };
  const theirs = versions.filter(({ name, change }) => isTheirs(keyOf(name), change));
  const contacts = new Set(contactsIn(theirs).map(spellingKey));
  return {
    roleOf,
    contacts,
    covers: (role, row, change) => isTheirs(keyOf(valueIn(row, role.name)), change),
    coversMention: (key, change) => contacts.has(key) || isTheirs(key, change),
  };
}

function requireNothingOut({ loans, roleOf }: Ledger, scope: Scope, name: string): void {
  const role = roleOf(LOANS.name);
  const out = loans.filter((loan) => role && isOpen(loan) && isErasable(scope, role, loan, NOW));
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
  const holders = new NameHolders(history, roleOf, listedNames);
  const borrower = borrowerMeant(ledger, holders, typed);
  const name = borrower?.name ?? typed;
  const key = spellingKey(name);
  const holder = holders.at(key, NOW);
  const people = new Set(holder && [holder]);
  // A loan that was made before its borrower was listed may have the card for a name.
  const card = spellingKey(valueIn(borrower, 'barcode'));
  const scope = scopeOf(roleOf, holders, people, new Set(card ? [key, card] : [key]), versions);
  requireNothingOut(ledger, scope, name);

  const others = holders.everyHolderOf(key).filter((other) => other !== holder);
  const renamed = others.at(-1);
  if (renamed && !versions.some(({ role, row, change }) => scope.covers(role, row, change)))
    throw new Refusal(
      `${quoted(name)} is a former name of ${quoted(renamed.name)}, so nothing was erased. To forget that borrower, give the later name.`,
    );
  const names = new Map([name, ...holders.namesOf(people)].map((each) => [spellingKey(each), each]));
  const former = [...names].flatMap(([each, spelling]) => (each === key ? [] : quoted(spelling)));
  const keys = new Set([...names.keys()].filter((each) => scope.coversMention(each, NOW)));
  const otherListed = new Set(listedNames.map(spellingKey).filter((each) => !keys.has(each)));
  return {
    scope,
    keys: new Set([...names.keys(), ...scope.contacts]),
    description: quoted(name) + (former.length > 0 ? `, formerly ${listed(former, 5)},` : ''),
    summary: (loans) => `Forgot a borrower${loans > 0 ? `, who had ${counted(loans, 'loan')}` : ''}`,
    notes: renamed
      ? [`The history keeps the name where it meant the borrower who became ${quoted(renamed.name)}.`]
      : [],
    scopeInCopy(copied, roleInCopy) {
      const inCopy = new NameHolders(copied, roleInCopy);
      // The copy may go on to a name that this library never had.
      const same = [...keys]
        .flatMap((each) => inCopy.last(each) ?? [])
        .filter((each) => !otherListed.has(spellingKey(each.name)));
      return scopeOf(roleInCopy, inCopy, new Set(same), keys, versionsIn(copied, roleInCopy));
    },
  };
}
