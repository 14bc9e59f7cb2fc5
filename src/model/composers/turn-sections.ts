import { Refusal } from '../refusal.js';
import { builtInRows } from '../store/built-in-tables.js';
import type { Change, ChangeSet } from '../store/change-set.js';
import type { Group } from '../store/grouping.js';
import { spellingOf } from '../store/grouping.js';
import type { Store } from '../store/store.js';
import { pagesOf } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import { COMPOSER, RECORDS } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { counted } from '../text/wording.js';
import { filingForm, peopleIn, readCredit } from './credit.js';
import { beginsAsPerson } from './name-forms.js';
import { turnableAmong } from './name-order.js';
import { NAMES } from './variants.js';

/** Each forename-first section of the catalog, and its name by surname. */
export function sectionsToTurn(composers: readonly Group[]): Map<string, string> {
  const sections = composers.flatMap(({ name, count }) =>
    count > 0 ? { name, credit: readCredit(name).composers } : [],
  );
  const inWhole = turnableAmong(sections.map(({ credit }) => credit));
  // A person sees each of them first, so a plain forename is evidence enough.
  const mayTurn = (name: string): boolean => inWhole(name) || beginsAsPerson(name);
  const spellings = new Map(composers.map((group) => [spellingOf(group), group.name]));
  const turned = new Map<string, string>();
  for (const { name, credit } of sections) {
    const filed = name.replace(credit, () => filingForm(credit, mayTurn));
    const key = spellingKey(filed);
    if (key === spellingKey(name) || peopleIn(credit)[0]?.includes(',')) continue;
    if (!spellings.has(key)) spellings.set(key, filed);
    turned.set(name, spellings.get(key) ?? filed);
  }
  return turned;
}

export function describeTurns(turns: ReadonlyMap<string, string>): string[] {
  return Array.from(turns, ([from, to]) => `${from} → ${to}`);
}

/** Moves the records of those sections, as one change. Search takes words in any order, so no variant is recorded. */
export async function turning(store: Store, turns: ReadonlyMap<string, string>): Promise<ChangeSet> {
  const moved = (table: string, before: Row): Change[] => {
    const composer = turns.get(valueIn(before, COMPOSER));
    return composer ? [{ table, before, after: { ...before, composer } }] : [];
  };
  const records: Change[] = [];
  for await (const rows of pagesOf(store.select({}))) records.push(...rows.flatMap((row) => moved(RECORDS, row)));
  if (records.length === 0) throw new Refusal('Someone else has just changed those names. Look at them again.');
  const variants = (await builtInRows(store, NAMES)).flatMap((row) => moved(NAMES.name, row));
  const summary = `Turned ${counted(turns.size, 'name')} round, surname first (${counted(records.length, 'record')})`;
  return { action: 'names', summary, changes: records.concat(variants) };
}
