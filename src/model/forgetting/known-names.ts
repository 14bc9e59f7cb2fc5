import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { RowVersion } from './ledger.js';
import { NOW } from './ledger.js';
import { Mentions } from './mentions.js';
import type { Role } from './roles.js';

/** In free text, a shorter card number is more likely a count or an id. */
const SHORTEST_CONTACT = 4;
/** No letter, as where columns have shifted, or several cells in one. */
const NO_NAME = /^\P{L}*$|[;|\t].*[;|\t]|,.*,\S|,,/u;

export function contactsIn(versions: readonly RowVersion[]): string[] {
  return versions
    .flatMap(({ role, row }) => (role.kind === 'borrowers' ? [valueIn(row, 'email'), valueIn(row, 'barcode')] : []))
    .filter((value) => value.length >= SHORTEST_CONTACT);
}

/** Tells the names that a library has had from what other programs have left in their column. */
export class KnownNames {
  /** Everyone's, so that a part of a longer name is not taken for a shorter one. */
  readonly mentions: Mentions;
  /** Only those of rows that are vouched for. */
  readonly sureMentions: Mentions;
  private readonly vouched = new Set<string>();

  constructor(versions: readonly RowVersion[], further: readonly string[] = []) {
    for (const { role, name, change, isTyped } of versions)
      if (name && (isTyped || (change === NOW && !NO_NAME.test(name)))) this.vouched.add(`${role.kind} ${name}`);
    const mentionsOf = (some: readonly RowVersion[]): Mentions =>
      new Mentions(new Set([...further, ...some.map(({ name }) => name), ...contactsIn(some)]));
    this.mentions = mentionsOf(versions.filter(({ role, row }) => !this.isGarbled(role, row)));
    this.sureMentions = mentionsOf(versions.filter(({ role, row }) => this.isVouchedFor(role, row)));
  }

  /** The row's name was saved by this program, or is in its table now. */
  isVouchedFor(role: Role, row: Row): boolean {
    return this.vouched.has(`${role.kind} ${valueIn(row, role.name)}`);
  }

  isGarbled(role: Role, row: Row): boolean {
    return role.kind !== 'scans' && NO_NAME.test(valueIn(row, role.name)) && !this.isVouchedFor(role, row);
  }
}
