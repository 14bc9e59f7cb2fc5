import { BORROWERS } from '../circulation/borrowers.js';
import { LOANS } from '../circulation/loans.js';
import { PARTS } from '../circulation/parts.js';
import { BORROWER_RULE } from '../circulation/rules/borrower-rule.js';
import { COPIES_RULE } from '../circulation/rules/copies-rule.js';
import { ITEM_RULE } from '../circulation/rules/item-rule.js';
import { LOAN_RULE } from '../circulation/rules/loan-rule.js';
import { PARTS_RULE } from '../circulation/rules/parts-rule.js';
import { NAMES } from '../composers/variants.js';
import { FORGOTTEN_RULE } from '../forgetting/forgotten-rule.js';
import { LINKS } from '../links/links.js';
import { CONCERT_RULE } from '../repertoire/concert-rule.js';
import { CONCERTS, PROGRAMMES } from '../repertoire/tables.js';
import { STOCKTAKE } from '../stocktake/paused.js';
import type { RowFault, Rule } from '../store/rule.js';
import type { Store } from '../store/store.js';
import { builtInTableRule, FIELDS_RULE } from './fields-rule.js';
import { LINK_RULE } from './link-rule.js';
import { UNIQUE_RULE } from './unique-rule.js';

/** In order: each sees what the ones before it added, so the rule for unique values comes last. */
export const RULES: readonly Rule[] = [
  FORGOTTEN_RULE,
  FIELDS_RULE,
  builtInTableRule(NAMES),
  builtInTableRule(STOCKTAKE),
  builtInTableRule(LOANS),
  builtInTableRule(PARTS),
  builtInTableRule(BORROWERS),
  builtInTableRule(CONCERTS),
  builtInTableRule(PROGRAMMES),
  builtInTableRule(LINKS),
  ITEM_RULE,
  BORROWER_RULE,
  LOAN_RULE,
  LINK_RULE,
  PARTS_RULE,
  COPIES_RULE,
  CONCERT_RULE,
  UNIQUE_RULE,
];

export async function ruleFaults(store: Store): Promise<RowFault[]> {
  return (await Promise.all(RULES.map((rule) => rule.faults?.(store) ?? []))).flat();
}
