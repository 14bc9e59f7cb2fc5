import { handingOutScanned } from '../../../model/circulation/hand-out.js';
import type { Part } from '../../../model/circulation/item-state.js';
import { ItemState, itemState } from '../../../model/circulation/item-state.js';
import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { describeLoansByCount, PART_LIST, partRow } from '../../../model/circulation/loan-list.js';
import { describeLoans } from '../../../model/circulation/loans.js';
import { partRowsOf } from '../../../model/circulation/parts.js';
import { whatWasScanned } from '../../../model/circulation/scanned-parts.js';
import { partsInList } from '../../../model/circulation/settling.js';
import { groupBy } from '../../../model/multimap.js';
import type { Listing } from '../../../model/print/printout.js';
import { Refusal } from '../../../model/refusal.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { grouped, listed, quoted } from '../../../model/text/wording.js';
import { edit, editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { listKind, openList } from '../../screens/list/list.js';
import { moveInRows } from '../../screens/list/list-keys.js';
import { showRows } from '../../screens/list/list-loading.js';
import type { ListKind, ListScreen } from '../../screens/list/list-screen.js';
import { listContents, onItem } from '../../screens/list/list-screen.js';
import { markOnly, marksIn } from '../../screens/list/marks.js';
import { listHeight } from '../../screens/list/reloading.js';
import { listAt } from '../../screens/list/row-list.js';
import { currentRecord, whyNoCatalogRecord } from '../../screens/list/row-screen.js';
import { only, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, returnToRecords, screenOf } from '../../shell/navigation.js';
import type { Feature, Session, UiState } from '../../shell/session.js';
import { openPrint } from '../export/print.js';
import { withBarcode } from '../loans/barcode-field.js';
import { askToHandOut } from './hand-out.js';
import { askAboutParts, askForNames, askToCollect } from './part-actions.js';

/** Opened with the set as it was then. */
type PartsScreen = ListScreen<ItemState, Part>;

function markedNames(state: UiState): Set<string> {
  return new Set(Array.from(marksIn(state, PART_LIST)?.values() ?? [], (row) => valueIn(row, 'part')));
}

function markedParts(state: UiState, item: ItemState): Part[] {
  const names = markedNames(state);
  return item.parts.filter(({ name }) => names.has(name));
}

function mark(session: Session, item: ItemState, parts: readonly Part[]): void {
  markOnly(session, PART_LIST, [...new Map(parts.map((part) => [part.name, partRow(item, part)])).values()]);
}

async function toggleMark(session: Session, part: Part, screen: PartsScreen): Promise<void> {
  const marked = markedParts(session.state, screen.data);
  const others = marked.filter(({ name }) => name !== part.name);
  mark(session, screen.data, others.length < marked.length ? others : [...marked, part]);
  await moveInRows(session, { name: 'down' }, screen);
}

async function typedParts({ store }: Session, item: ItemState, text: string): Promise<Part[]> {
  const scanned = text.includes('/') && !item.partNamed(text) ? await whatWasScanned(store, text) : undefined;
  if (!scanned) return partsInList(item, text);
  if (scanned.part && scanned.item.barcode === item.barcode) return [scanned.part];
  throw new Refusal(`${quoted(text)} is not of this set, but of ${scanned.item.description}.`);
}

/** A scan only marks, so that nothing is collected until all have been scanned and counted. */
async function markTyped(session: Session, screen: PartsScreen, text: string): Promise<void> {
  session.change(screen, { input: editorOf('') });
  const item = screen.data;
  const parts: Part[] = [];
  try {
    for (const line of text.split(/[\r\n]+/)) parts.push(...(await typedParts(session, item, line.trim())));
  } catch (error) {
    session.terminal.bell();
    throw error;
  }
  mark(session, item, [...markedParts(session.state, item), ...parts]);
  const position = item.parts.findIndex(({ name }) => name === parts.at(-1)?.name);
  await showRows(session, screen, await listAt(screen.list, Math.max(0, position), listHeight(session, screen)));
  session.say(`Marked: ${listed([...markedNames(session.state)], 12)}. Ctrl+R collects these, or all but these.`);
}

function typePart(session: Session, key: Key, screen: PartsScreen): Promise<void> | void {
  const input = edit(screen.input, key);
  const isComplete = ['enter', 'tab'].includes(key.name) || /[\r\n]/.test(key.text ?? '');
  return isComplete ? markTyped(session, screen, input.text) : session.change(screen, { input });
}

function tallyOf(item: ItemState): string {
  const statuses = groupBy(item.parts, (part) => partRow(item, part).status);
  return ['in', 'out', 'missing'].map((status) => `${statuses.get(status)?.length ?? 0} ${status}`).join(', ');
}

const whileEmpty = only<PartsScreen>(({ input }) => !input.text);

export const PARTS_OF_SET: ListKind<ItemState, Part> = listKind({
  help: 'Parts',
  scopes: ['undoable', 'printable'],
  commands: [
    {
      label: 'Mark it',
      help: 'Mark the typed or scanned parts: 7, or 3-5',
      keys: ['enter', 'tab'],
      footer: 1,
      whyNot: only(({ input }) => input.text.trim()),
      run: typePart,
    },
    {
      label: 'Change',
      help: 'Lend or return the marked parts, or mark them as missing',
      keys: ['enter'],
      footer: 5,
      whyNot: whyReadOnly,
      run: onItem((session, part, { data }) => {
        const marked = markedParts(session.state, data);
        askAboutParts(session, data, marked.length > 0 ? marked : [part]);
      }),
    },
    {
      label: 'Mark',
      help: 'Mark or unmark the part',
      keys: ['space'],
      footer: 52,
      whyNot: whileEmpty,
      run: onItem(toggleMark),
    },
    {
      label: 'Hand out',
      help: 'Hand the set out to a group',
      keys: ['ctrl+g'],
      footer: 2,
      whyNot: whyReadOnly,
      run: (session, _, { data }) =>
        askToHandOut(session, data.description, (request) => handingOutScanned(session.store, data.barcode, request)),
    },
    {
      label: 'Collect',
      help: 'Collect all, the marked, or all but the marked',
      keys: ['ctrl+r'],
      footer: 3,
      whyNot: whyReadOnly,
      run: (session, _, { data }) => askToCollect(session, data, markedParts(session.state, data)),
    },
    { label: 'Print', keys: ['ctrl+p'], footer: 4, run: openPrint },
    {
      label: 'Name parts',
      help: 'Add named parts',
      keys: ['ctrl+n'],
      footer: 51,
      whyNot: whyReadOnly,
      run: (session, _, { data }) => askForNames(session, data),
    },
  ],
  header: { kind: 'prompt', label: () => 'Mark', hasCursor: true, type: typePart },
  table: () => PART_LIST,
  title: (item) => `Parts of ${item.description}`,
  whenEmpty: () => 'This item has no copies, or no longer has this barcode. Esc goes back.',
  async load(session, { barcode }) {
    const item = await itemState(session.store, barcode);
    session.change(screenOf(session.state, PARTS_OF_SET) as PartsScreen, { data: item });
    mark(session, item, markedParts(session.state, item));
    return listContents(PART_LIST, item.parts, (part) => partRow(item, part));
  },
  describe(session, { loan, row }) {
    const { data: item } = screenOf(session.state, PARTS_OF_SET) as PartsScreen;
    return [
      `${tallyOf(item)}. ${describeLoansByCount(item) ?? ''}`,
      loan
        ? `This one is out ${describeLoans({}, [loan])}.`
        : row?.missing
          ? `This one is missing since ${row.missing}.`
          : '',
      'To mark parts, scan them, type their numbers and Enter, or press Space.',
      item.isNamed ? '' : 'These are its copies by number. Ctrl+N names parts instead.',
    ];
  },
  listings({ state }, { data: item }) {
    const listing = (title: string, test: (row: Row) => boolean) => (): Listing => ({
      title: `${state.overview.name}: ${item.description}, ${title}`,
      table: PART_LIST,
      selection: selectRows(PART_LIST, item.parts.map((part) => partRow(item, part)).filter(test)),
    });
    const away = item.loans.length + item.missing.length > 0;
    return new Map([
      ...(away ? [['Who has what is out', listing('out or missing', ({ status }) => status !== 'in')] as const] : []),
      ['All its parts', listing('all parts', () => true)],
    ]);
  },
});

export async function openParts(session: Session, barcode: string): Promise<void> {
  const item = await itemState(session.store, barcode);
  closeDialogs(session);
  // Which also refuses a set that is too large to list.
  mark(session, item, item.parts.slice(0, 0));
  openList(session, PARTS_OF_SET, item);
}

function openPartsOfCurrent(session: Session): Promise<void> {
  return leavingForm(session, () => {
    returnToRecords(session);
    return withBarcode(session, currentRecord(session.state) as Row, 'parts need', (record) =>
      openParts(session, barcodeOf(record)),
    );
  });
}

export const PART_KEEPING: Feature = {
  commands: [
    {
      label: 'Parts',
      help: "Show a set's copies or parts, to hand out or collect",
      keys: ['f3'],
      scopes: ['record'],
      menu: 'Tools',
      footer: 74,
      whyNot: whyNoCatalogRecord,
      run: openPartsOfCurrent,
    },
  ],
  async relatedTo({ store }, table, row) {
    const rows = table.name === RECORDS && barcodeOf(row) ? await partRowsOf(store, [barcodeOf(row)]) : [];
    const item = new ItemState(table, [row], [], rows);
    const missing = item.missing.map(({ name }) => name).join(', ');
    const facts = [item.isNamed && grouped(rows.length), missing && `missing ${missing}`].filter(Boolean);
    return { 'Parts (F3)': facts.join('; ') };
  },
};
