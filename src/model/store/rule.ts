import { Refusal } from '../refusal.js';
import type { Row } from '../tables/row.js';
import type { CheckedChangeSet } from './change-set.js';
import type { Store } from './store.js';

/** A refusal that a person may overrule. */
export class Objection extends Refusal {
  readonly fact: string;
  /** What to do instead, without a full stop: "Return it first". */
  readonly advice: string;
  /** What going on does, as a sentence for a question and as a phrase for a flag: "delete it and end the loan". */
  readonly consequence: string;
  readonly override: string;

  /** The screen asks first, and a command goes on and warns. */
  readonly isWarning: boolean;

  constructor({ fact, advice = '', consequence = '', override = '' }: Pick<Objection, 'fact'> & Partial<Objection>) {
    super(`${fact} ${advice}.`);
    this.fact = fact;
    this.advice = advice;
    this.consequence = consequence;
    this.override = override;
    this.isWarning = !advice;
  }
}

export function warning(fact: string, consequence: string): Objection {
  return new Objection({ fact, consequence });
}

export type Objecting = (objection: Objection) => void;

/** A stored row that breaks a rule, as another program can leave it. */
export interface RowFault {
  readonly table: string;
  readonly row: Row;
  readonly problem: string;
}

/** Something that must hold after every save, whoever makes it. `changes/rules.ts` lists them. */
export interface Rule {
  /**
   * Returns the change set, with any further changes that it needs, or throws a `Refusal`. The store shows the library
   * as it is before the change.
   */
  enforce(store: Store, changeSet: CheckedChangeSet, object: Objecting): Promise<CheckedChangeSet>;
  /** For the `check` command. */
  faults?(store: Store): Promise<RowFault[]>;
}
