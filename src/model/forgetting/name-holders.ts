import { addTo } from '../multimap.js';
import type { PastEntry } from '../store/erasure.js';
import { valueIn } from '../tables/row.js';
import { spellingKey } from '../text/fold.js';
import type { RoleOf } from './roles.js';

/** A listed borrower, through all their names. */
export interface Holder {
  /** Their latest. */
  name: string;
}

interface Tenure {
  holder: Holder;
  readonly spelling: string;
  /** The change that gave them another name. */
  until: number;
}

/** Who went by each name when. A name that one borrower gives up may pass to another. */
export class NameHolders {
  /** By spelling key, oldest first. */
  private readonly tenures = new Map<string, Tenure[]>();

  constructor(history: readonly PastEntry[], roleOf: RoleOf, listed: readonly string[] = []) {
    for (const { id, changes } of history) {
      const renamed: Holder[] = [];
      for (const { table, before, after } of changes) {
        const role = roleOf(table, id);
        if (role?.kind !== 'borrowers') continue;
        const tenure = this.present(valueIn(before ?? after, role.name));
        const name = valueIn(after ?? before, role.name);
        if (spellingKey(name) !== spellingKey(tenure.holder.name)) {
          tenure.until = id;
          renamed.push(tenure.holder);
        }
        tenure.holder.name = name;
      }
      // Only now, since two borrowers may swap their names in one change.
      for (const holder of renamed) this.giveName(holder);
    }
    for (const name of listed) this.present(name).holder.name = name;
  }

  /** Who had the name once the change was made, or else took it next, and with it the loans under it. */
  at(key: string, change: number): Holder | undefined {
    return this.tenures.get(key)?.find(({ until }) => change < until)?.holder;
  }

  last(key: string): Holder | undefined {
    return this.tenures.get(key)?.at(-1)?.holder;
  }

  everyHolderOf(key: string): Holder[] {
    return this.tenures.get(key)?.map(({ holder }) => holder) ?? [];
  }

  namesOf(holders: ReadonlySet<Holder>): string[] {
    return [...this.tenures.values()].flat().flatMap(({ holder, spelling }) => (holders.has(holder) ? spelling : []));
  }

  /** Whoever was deleted under that name becomes one with them, as their loans do. */
  private giveName(holder: Holder): void {
    const isVacant = !this.at(spellingKey(holder.name), Number.MAX_SAFE_INTEGER);
    const tenure = this.present(holder.name);
    const deleted = tenure.holder;
    for (const each of isVacant ? [tenure] : [...this.tenures.values()].flat())
      if (each.holder === deleted) each.holder = holder;
  }

  private present(name: string): Tenure {
    const last = this.tenures.get(spellingKey(name))?.at(-1);
    if (last?.until === Infinity) return last;
    const tenure = { holder: { name }, spelling: name, until: Infinity };
    addTo(this.tenures, spellingKey(name), tenure);
    return tenure;
  }
}
