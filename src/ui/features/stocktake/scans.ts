import { save } from '../../../model/changes/save.js';
import { isLoose } from '../../../model/circulation/items/scans.js';
import { STOCK_LIST } from '../../../model/stocktake/findings.js';
import { pausedStocktakes, pausing, STOCKTAKE } from '../../../model/stocktake/paused.js';
import { describeShelves } from '../../../model/stocktake/shelves.js';
import { Stock, scansIn } from '../../../model/stocktake/stocktake.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import { unlessEmpty } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { uniqueKey } from '../../../model/tables/unique-keys.js';
import { counted } from '../../../model/text/wording.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { listKind, openList } from '../../screens/list/list.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import { rowContents, setListData } from '../../screens/list/list-screen.js';
import { NO_LISTINGS } from '../../shell/commands.js';
import { returnToFirst } from '../../shell/navigation.js';
import { whileSaving } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { reportOn, STOCK_REPORT } from './report.js';

interface Stocktake {
  readonly shelves: string;
  readonly stock: Stock;
  readonly scans: readonly string[];
  /** How many of the scans, from the first on, the library already holds. */
  readonly stored: number;
}

type ScanScreen = ListScreen<Stocktake, Row>;

/** The list shows the latest scans; the report has them all. */
const MOST_SHOWN = 100;
/** The value of a draft that holds the scans, one to a line. No table can have a field of this name. */
export const DRAFTED_SCANS = '#scans';

/** The scans of further items, each as its record's own barcode. All must have been looked up. */
function freshScans(stock: Stock, earlier: readonly string[], scans: readonly string[]): string[] {
  const known = new Set(earlier.map(uniqueKey));
  return scans
    .map((scan) => stock.barcodeFor(scan))
    .filter((barcode) => !known.has(uniqueKey(barcode)) && known.add(uniqueKey(barcode)));
}

async function addScans(session: Session, screen: ScanScreen, barcodes: readonly string[]): Promise<void> {
  const { scans, stock } = screen.data;
  const last = barcodes.at(-1);
  if (last === undefined) return;
  // Kept at once, so that a look-up that fails loses no scan.
  setListData(session, screen, { ...screen.data, scans: scans.concat(barcodes) });
  await stock.lookUp(barcodes);
  const fresh = freshScans(stock, scans, barcodes);
  setListData(session, screen, { ...screen.data, scans: scans.concat(fresh) });
  const ambiguity = stock.ambiguityOf(last);
  if (ambiguity) return session.say(`${ambiguity} Type the barcode in full.`, 'problem');
  const barcode = stock.barcodeFor(last);
  const { status, title } = stock.rowOf(stock.judge(last));
  session.say(
    `${last}${isLoose(last, barcode) ? `, taken for ${barcode}` : ''}: ${fresh.includes(barcode) ? status : 'already scanned'}. ${title}`,
    status === 'found' ? 'done' : 'problem',
  );
}

async function typeScan(session: Session, key: Key, screen: ScanScreen): Promise<void> {
  const input = edit(screen.input, key);
  const isComplete =
    key.name === 'enter' || key.name === 'tab' || (key.name === 'paste' && /[\r\n]/.test(key.text ?? ''));
  session.change(screen, { input: isComplete ? editorOf('') : input });
  if (isComplete) await addScans(session, screen, scansIn(input.text));
}

/** Stores the scans so far, as one change. */
async function pause(session: Session, { data: { shelves, scans } }: ScanScreen): Promise<void> {
  const plan = async (): Promise<ChangeSet | undefined> => unlessEmpty(await pausing(session.store, shelves, scans));
  await whileSaving(
    session,
    (options) => save(session.store, plan, options),
    (entry) => entry && `${entry.summary}. Loans, More, Stocktake resumes it.`,
  );
  returnToFirst(session);
}

async function showReport(session: Session, _: Key, screen: ScanScreen): Promise<void> {
  await typeScan(session, { name: 'enter' }, screen);
  openList(session, STOCK_REPORT, await reportOn(session.store, session.latest(screen).data));
}

export const SCANS = listKind<Stocktake, Row>({
  help: 'Stocktake',
  scopes: [],
  commands: [
    {
      label: 'Count it',
      help: 'Count the barcode, as a scanner does by itself',
      keys: ['enter', 'tab'],
      footer: 1,
      run: typeScan,
    },
    {
      label: 'Report',
      help: 'Show what is missing, on loan, unknown and out of place',
      keys: ['ctrl+s'],
      footer: 2,
      run: showReport,
    },
    {
      label: 'Pause',
      help: 'Keep the scans, to go on later',
      keys: ['escape'],
      footer: 91,
      run: (session, _, screen) => pause(session, screen),
    },
  ],
  header: { kind: 'prompt', label: () => 'Barcode', type: typeScan },
  table: () => STOCK_LIST,
  title: ({ shelves, scans, stock }) =>
    `Stocktake of ${describeShelves(shelves)}: ${counted(scans.length, 'scan')}, ${counted(stock.size, 'item')} expected`,
  whenEmpty: () => 'Scan each item, or type its barcode and press Enter.',
  load: (_, { scans, stock }) =>
    rowContents(
      STOCK_LIST,
      scans
        .slice(-MOST_SHOWN)
        .reverse()
        .map((barcode) => stock.rowOf(stock.judge(barcode))),
    ),
  listings: NO_LISTINGS,
  beforeLeaving: pause,
  draft({ data: { shelves, scans, stored } }) {
    const unsaved = scans.slice(stored).join('\n');
    return unsaved ? { table: STOCKTAKE.name, values: { shelves, [DRAFTED_SCANS]: unsaved } } : undefined;
  },
});

/** Starts a stocktake, or goes on with the paused one of these shelves. `scans` are any that are not stored yet. */
export async function beginStocktake(session: Session, shelves: string, scans: readonly string[] = []): Promise<void> {
  const stock = await Stock.of(session.store, shelves);
  const stored = (await pausedStocktakes(session.store)).get(shelves) ?? [];
  await stock.lookUp([...stored, ...scans]);
  returnToFirst(session);
  const all = [...stored, ...freshScans(stock, stored, scans)];
  openList(session, SCANS, { shelves, stock, scans: all, stored: stored.length });
  const loose = stock.describeLoose([...stored, ...scans]);
  if (loose) session.say(loose);
}
