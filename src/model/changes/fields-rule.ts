import { Refusal } from '../refusal.js';
import { builtInAs, hasBuiltInTable } from '../store/built-in-tables.js';
import { StaleFields } from '../store/change-set.js';
import { losesField, reshapeIsDue } from '../store/reshape.js';
import type { Rule } from '../store/rule.js';
import type { Table } from '../tables/table.js';

/** A change that only starts or drops a table must really do so, or the history would record what did not happen. */
export const FIELDS_RULE: Rule = {
  async enforce(store, changeSet) {
    const { tables } = await store.overview();
    for (const reshape of changeSet.changes.length === 0 ? (changeSet.reshapes ?? []) : []) {
      const present = tables.find(({ name }) => name === reshape.table);
      const hasRows =
        !!present && !reshape.after && (await store.select({ table: present.name }).rows(0, 1)).length > 0;
      if (reshapeIsDue(reshape, present, hasRows)) continue;
      throw new StaleFields(
        reshape.table,
        hasRows
          ? `The table ${reshape.table} has rows, so it is kept. Delete them first.`
          : `There is already a table named ${reshape.table}. Look at it under that name.`,
      );
    }
    return changeSet;
  },
};

/** The program finds a built-in table's fields by name, and would silently lose track of its rows without them. */
export function builtInTableRule(declared: Table): Rule {
  return {
    async enforce(store, changeSet) {
      const builtIn = builtInAs(await store.overview(), declared);
      // An undo may take back the very change that gave a library's own table these fields.
      for (const reshape of changeSet.reverses === undefined ? (changeSet.reshapes ?? []) : []) {
        const isBuiltIn = reshape.before && hasBuiltInTable({ tables: [reshape.before] }, builtIn);
        const lost = isBuiltIn && builtIn.fields.find(({ name }) => losesField(reshape, name));
        if (lost)
          throw new Refusal(
            `The table ${builtIn.name} needs its field ${lost.name} under that name. Change its label instead.`,
          );
      }
      return changeSet;
    },
  };
}
