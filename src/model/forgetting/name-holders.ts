import { spokenNameKey } from '../circulation/person-names.js';
import { memoize } from '../memoize.js';
import { addTo } from '../multimap.js';
import type { PastEntry } from '../store/erasure.js';
import { type Row, valueIn } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import type { KnownNames } from './known-names.js';
import type { Role, RoleOf } from './roles.js';

/** A listed borrower, through all their names. */
export interface Holder {
  /** Their latest. */
  name: string;
  isDeleted?: boolean;
}

interface Tenure {
  holder: Holder;
  readonly spelling: string;
  /** The change that gave them another name. */
  until: number;
}

/** The name has moved to another column, or come back from one. */
function isShifted({ name }: Role, before: Row = {}, after: Row = {}): boolean {
  const moves = (from: Row, to: Row): boolean => Object.values(to).includes(valueIn(from, name));
  return (
    !!before[name] && !!after[name] && before[name] !== after[name] && (moves(before, after) || moves(after, before))
  );
}

/** Who went by each name when. A name that one borrower gives up may pass to another. */
export class NameHolders {
  /** By spelling key, oldest first. */
  private readonly tenures = new Map<string, Tenure[]>();
  /** The same by `spokenNameKey`. */
  private readonly spoken = new Map<string, Tenure[]>();
  /** The name's own spelling comes before its other order, as at the desk. */
  private readonly tenuresOf = memoize(
    (name): Tenure[] => [
      ...new Set([...(this.tenures.get(spellingKey(name)) ?? []), ...(this.spoken.get(spokenNameKey(name)) ?? [])]),
    ],
    Infinity,
  );

  constructor(history: readonly PastEntry[], roleOf: RoleOf, known: KnownNames, listed: readonly string[] = []) {
    for (const { id, changes } of history) {
      const renamed: Holder[] = [];
      for (const { table, before, after } of changes) {
        const role = roleOf(table, id);
        if (role?.kind !== 'borrowers') continue;
        // A garbled row is no renaming, and rows that were garbled alike would make one borrower of several.
        if ([before, after].some((row) => row && known.isGarbled(role, row)) || isShifted(role, before, after))
          continue;
        const tenure = this.present(valueIn(before ?? after, role.name));
        const name = valueIn(after ?? before, role.name);
        if (spellingKey(name) !== spellingKey(tenure.holder.name)) {
          tenure.until = id;
          renamed.push(tenure.holder);
        }
        tenure.holder.name = name;
        tenure.holder.isDeleted = !after;
      }
      // Only now, since two borrowers may swap their names in one change.
      for (const holder of renamed) this.giveName(holder);
    }
    for (const name of listed) this.present(name).holder.name = name;
  }

  /** Who had the name once the change was made, or else took it next, and with it the loans under it. */
  at(name: string, change: number): Holder | undefined {
    return this.tenuresOf(name).find(({ until }) => change < until)?.holder;
  }

  everyHolderOf(name: string): Holder[] {
    return this.tenuresOf(name).map(({ holder }) => holder);
  }

  namesOf(holders: ReadonlySet<Holder>): string[] {
    return [...this.tenures.values()].flat().flatMap(({ holder, spelling }) => (holders.has(holder) ? spelling : []));
  }

  /** Whoever was deleted under that name becomes one with them, as their loans do. One who is still listed does not. */
  private giveName(holder: Holder): void {
    const earlier = this.current(holder.name)?.holder;
    if (!earlier?.isDeleted) this.begin(holder);
    else for (const each of [...this.tenures.values()].flat()) if (each.holder === earlier) each.holder = holder;
  }

  private current(name: string): Tenure | undefined {
    return this.tenures.get(spellingKey(name))?.findLast(({ until }) => until === Infinity);
  }

  private present(name: string): Tenure {
    return this.current(name) ?? this.begin({ name });
  }

  private begin(holder: Holder): Tenure {
    const tenure = { holder, spelling: holder.name, until: Infinity };
    addTo(this.tenures, spellingKey(holder.name), tenure);
    addTo(this.spoken, spokenNameKey(holder.name), tenure);
    return tenure;
  }
}
