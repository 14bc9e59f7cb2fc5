import { isOpen, LOANS } from '../circulation/loans.js';
import { memoize } from '../memoize.js';
import { Refusal } from '../refusal.js';
import type { PastEntry } from '../store/erasure.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { parseDate } from '../text/dates.js';
import { spellingKey } from '../text/fold.js';
import { counted, localTime, quoted } from '../text/wording.js';
import type { Scope, Target } from './eraser.js';
import type { Ledger } from './ledger.js';
import type { Role, RoleOf } from './roles.js';

/** Which loans had ended by a date. Each earlier version of a loan shares the fate of its last. */
class EndedLoans {
  private readonly keyOf = memoize(spellingKey, Infinity);
  private readonly isByThen = memoize((text) => {
    const checked = parseDate(text);
    return 'value' in checked && checked.value <= this.date;
  }, Infinity);
  private readonly byRow = new WeakMap<Row, boolean>();
  private readonly byLoan = new Map<string, boolean>();

  constructor(private readonly date: string) {}

  notePresent(role: Role, loan: Row): void {
    this.note(role, loan, this.wasReturned(role, loan));
  }

  /** Call it after the present loans are noted. */
  scopeOf(history: readonly PastEntry[], roleOf: RoleOf): Scope {
    for (const { id, time, changes } of history.toReversed()) {
      for (const { table, before, after } of changes) {
        const role = roleOf(table, id);
        const last = after ?? before;
        if (role?.kind !== 'loans' || !last) continue;
        // A loan that was deleted or undone while it was open ended then.
        const wasDropped = !after && isOpen({ returned: valueIn(last, role.returned) });
        const hasEnded =
          this.byLoan.get(this.identityOf(role, last)) ??
          (wasDropped ? localTime(time).slice(0, 10) <= this.date : this.wasReturned(role, last));
        for (const row of [after, before]) if (row) this.note(role, row, hasEnded);
      }
    }
    return {
      roleOf,
      covers: (role, row) =>
        role.kind === 'loans' &&
        (this.byRow.get(row) ?? this.byLoan.get(this.identityOf(role, row)) ?? this.wasReturned(role, row)),
      coversMention: () => false,
      coversNote: (_, isRowCovered) => isRowCovered,
    };
  }

  private note(role: Role, row: Row, hasEnded: boolean): void {
    this.byRow.set(row, hasEnded);
    this.byLoan.set(this.identityOf(role, row), hasEnded);
  }

  /** The id alone will not do, since that of a deleted loan is given out again. */
  private identityOf({ name }: Role, row: Row): string {
    return [row.id, row.lent, row.barcode, this.keyOf(valueIn(row, name))].join('\n');
  }

  private wasReturned({ returned }: Role, row: Row): boolean {
    return this.isByThen(valueIn(row, returned));
  }
}

/** The loans that were returned on that day or before it. */
export function oldLoansTarget({ loans, history, roleOf, versions }: Ledger, text: string): Target {
  const checked = parseDate(text);
  if ('problem' in checked) throw new Refusal(`The date ${quoted(text)}: ${checked.problem}.`);
  const date = checked.value;
  const scopeOf = (entries: readonly PastEntry[], roles: RoleOf): Scope => {
    const ended = new EndedLoans(date);
    const role = roleOf(LOANS.name);
    for (const loan of loans) if (role) ended.notePresent(role, loan);
    return ended.scopeOf(entries, roles);
  };
  const scope = scopeOf(history, roleOf);
  const names = versions.flatMap(({ role, row, change, name }) => (scope.covers(role, row, change) ? name : []));
  return {
    scope,
    scopeInCopy: scopeOf,
    names: [...new Set(names)],
    description: `the names on loans returned by ${date}`,
    summary: (count) => `Forgot the names on ${counted(count, 'loan')} returned by ${date}`,
    notes: [],
  };
}
