import { Refusal } from '../../../model/refusal.js';
import type { Finding } from '../../../model/stocktake/findings.js';
import { markingParts, missingIn, STOCK_LIST, tally } from '../../../model/stocktake/findings.js';
import { finishing } from '../../../model/stocktake/paused.js';
import { describeShelves } from '../../../model/stocktake/shelves.js';
import { Stock } from '../../../model/stocktake/stocktake.js';
import { together } from '../../../model/store/change-set.js';
import type { Store } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { bulkDelete } from '../../../model/upkeep/bulk-edit.js';
import { listKind } from '../../screens/list/list.js';
import { printsAsShown, rowContents } from '../../screens/list/list-screen.js';
import { markOnly } from '../../screens/list/marks.js';
import { ask } from '../../screens/question/question.js';
import { returnToFirst } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { previewChanges } from '../bulk/bulk.js';

interface Scanned {
  readonly shelves: string;
  readonly scans: readonly string[];
}

interface Report extends Scanned {
  readonly stock: Stock;
  readonly findings: readonly Finding[];
}

/** Against the library as it is now, since loans and records may have changed while the shelves were scanned. */
export async function reportOn(store: Store, { shelves, scans }: Scanned): Promise<Report> {
  const stock = await Stock.of(store, shelves);
  return { shelves, scans, stock, findings: await stock.findings(scans) };
}

async function finishStocktake(session: Session, scanned: Scanned): Promise<void> {
  const { shelves, scans } = scanned;
  const { findings } = await reportOn(session.store, scanned);
  const missing = missingIn(findings);
  const ofParts = await markingParts(session.store, findings);
  const finish = async (): Promise<void> => {
    const changeSet = await finishing(session.store, shelves, ofParts);
    if (changeSet.changes.length > 0) await carryOut(session, () => changeSet);
    returnToFirst(session);
    session.say(`${changeSet.summary}.`, 'done');
  };
  const mark = async (): Promise<void> => {
    await finish();
    markOnly(session, session.state.overview.catalog, missing);
    session.say(
      `Marked ${counted(missing.length, 'missing record')}, to print, or to change under Tools, Tidy up.`,
      'done',
    );
  };
  const remove = async (): Promise<void> => {
    if (scans.length === 0) throw new Refusal('Nothing has been scanned, so everything would be deleted. Scan first.');
    const deleting = bulkDelete(session.state.overview.catalog, missing);
    await previewChanges(
      session,
      await finishing(session.store, shelves, together([deleting, ofParts])),
      'Delete',
      returnToFirst,
    );
  };
  const forMissing = [
    { label: 'Finish, and mark the missing records, to print or change', run: mark },
    { label: 'Finish, and delete the missing records…', run: remove },
  ];
  ask(session, {
    title: 'Finish the stocktake?',
    text: [
      `Missing: ${counted(missing.length, 'record')}. Finishing forgets the scans.`,
      ...(ofParts ? [`It also records: ${ofParts.summary}.`] : []),
    ],
    answers: [{ label: 'No, go back' }, { label: 'Finish', run: finish }, ...(missing.length > 0 ? forMissing : [])],
    yes: 1,
  });
}

export const STOCK_REPORT = listKind<Report, Row>({
  help: 'Stocktake',
  scopes: ['list', 'markable', 'printable'],
  commands: [
    {
      label: 'Finish…',
      help: 'Finish, and mark or delete what is missing',
      keys: ['ctrl+s'],
      footer: 1,
      run: (session, _, { data }) => finishStocktake(session, data),
    },
  ],
  header: { kind: 'text', text: ({ findings }) => `${tally(findings)}.` },
  table: () => STOCK_LIST,
  title: ({ shelves }) => `Stocktake of ${describeShelves(shelves)}`,
  whenEmpty: () => 'Everything is where it should be.',
  load: (_, { stock, findings }) =>
    rowContents(
      STOCK_LIST,
      findings.filter(({ status }) => status !== 'found').map((finding) => stock.rowOf(finding)),
    ),
  listings: printsAsShown,
});
