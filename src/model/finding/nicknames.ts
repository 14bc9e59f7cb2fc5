import { Refusal } from '../refusal.js';
import { builtInAs, builtInRows, startingIfNeeded } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import type { Store } from '../store/store.js';
import { requireValidRow } from '../tables/check-row.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField } from '../tables/table.js';
import { spellingKey } from '../text/fold.js';
import { quoted } from '../text/wording.js';
import { ComposerWords } from './composer-words.js';

/** A library's own names for works, beside those of works.txt. */
export const NICKNAMES: Table = {
  name: 'nicknames',
  fields: [
    declareField('nickname', { key: true, width: 24 }),
    declareField('composer', { key: true, width: 24 }),
    declareField('work', { label: 'Words of its title', required: true, width: 40 }),
  ],
};

export async function ownNicknames(store: Store): Promise<Row[]> {
  return builtInRows(store, builtInAs(await store.overview(), NICKNAMES));
}

/** Records a name under which search also finds the composer's works that have these words in their titles. */
export async function recordingNickname(store: Store, values: Row): Promise<ChangeSet> {
  const overview = await store.overview();
  const table = builtInAs(overview, NICKNAMES);
  const after = requireValidRow(table, values);
  const nickname = valueIn(after, 'nickname');
  const isSame = (row: Row): boolean =>
    ['nickname', 'composer'].every((name) => spellingKey(valueIn(row, name)) === spellingKey(valueIn(after, name)));
  const composer = valueIn(after, COMPOSER);
  if (ComposerWords.of(await store.groups('composer')).namesOf(composer).length === 0)
    throw new Refusal(
      `There is no composer ${quoted(composer)}. Give the name, or the surname, as the catalog has it.`,
    );
  const before = (await ownNicknames(store)).find(isSame);
  return {
    action: 'names',
    summary: `Recorded ${quoted(nickname)} as a nickname of ${quoted(valueIn(after, 'work'))}`,
    changes: [{ table: table.name, before, after: { ...before, ...after } }],
    reshapes: startingIfNeeded(overview, table),
  };
}
