import { BORROWERS } from '../circulation/borrowers.js';
import { isOpen, LOANS } from '../circulation/loans.js';
import { Refusal } from '../refusal.js';
import { builtInAs, hasBuiltInTable, withStartedTables } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import { FORGOTTEN } from '../store/erasure.js';
import type { Rule } from '../store/rule.js';
import type { Row } from '../tables/row.js';
import { sameRow } from '../tables/row.js';

function isOutToNobody(loan: Row | undefined): boolean {
  return loan?.borrower === FORGOTTEN && isOpen(loan);
}

function cannotReverse(id: number): Refusal {
  return new Refusal(
    `Change ${id} cannot be undone, because its borrower has been forgotten. Make the change afresh instead.`,
  );
}

/** The others who came or went in the same change, as in an import, can still be taken back. */
function withoutForgotten(changeSet: ChangeSet, id: number, isForgotten: (change: Change) => boolean): ChangeSet {
  const changes = changeSet.changes.filter((change) => !isForgotten(change) && !sameRow(change.before, change.after));
  const altersFields = changeSet.reshapes?.some(({ before, after }) => before && after);
  if (changes.length === 0 && !altersFields) throw cannotReverse(id);
  return { ...changeSet, changes, rebased: [...new Set(changeSet.changes.map(({ table }) => table))] };
}

/** Nothing is out to a forgotten borrower, and none is listed. */
export const FORGOTTEN_RULE: Rule = {
  async enforce(store, changeSet) {
    const { changes, reverses } = changeSet;
    const tables = withStartedTables(await store.overview(), changeSet);
    const loans = hasBuiltInTable(tables, LOANS) ? changes.filter(({ table }) => table === LOANS.name) : [];
    const borrowers = builtInAs(tables, BORROWERS).name;
    if (reverses !== undefined) {
      if (loans.some(({ before, after }) => isOutToNobody(before) || isOutToNobody(after)))
        throw cannotReverse(reverses);
      const isForgotten = ({ table, before, after }: Change): boolean =>
        table === borrowers && (before ?? after)?.name === FORGOTTEN;
      return changes.some(isForgotten) ? withoutForgotten(changeSet, reverses, isForgotten) : changeSet;
    }
    const isListed = changes.some(({ table, after }) => table === borrowers && after?.name === FORGOTTEN);
    if (isListed || loans.some(({ after }) => isOutToNobody(after)))
      throw new Refusal(`${FORGOTTEN} stands for an erased name, and cannot borrow. Give the borrower's name.`);
    return changeSet;
  },
};
