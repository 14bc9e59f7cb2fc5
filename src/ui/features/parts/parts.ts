import { BORROWERS } from '../../../model/circulation/borrowers.js';
import { handingOutScanned } from '../../../model/circulation/hand-out.js';
import type { Part } from '../../../model/circulation/item-state.js';
import { ItemState, itemState } from '../../../model/circulation/item-state.js';
import { barcodeOf } from '../../../model/circulation/items/barcodes.js';
import { describeLoansByCount, PART_LIST, partRow } from '../../../model/circulation/loan-list.js';
import { describeLoans } from '../../../model/circulation/loans.js';
import { PARTS, partRowsOf } from '../../../model/circulation/parts.js';
import { groupBy } from '../../../model/multimap.js';
import type { Listing } from '../../../model/print/printout.js';
import { presentBuiltIn } from '../../../model/store/built-in-tables.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import type { Row } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { grouped } from '../../../model/text/wording.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { listKind, openList } from '../../screens/list/list.js';
import type { ListKind } from '../../screens/list/list-screen.js';
import { listContents, onItem } from '../../screens/list/list-screen.js';
import { currentRecord, whyNoCatalogRecord } from '../../screens/list/row-screen.js';
import { only, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, returnToRecords, screenOf } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { openPrint } from '../export/print.js';
import { withBarcode } from '../loans/barcode-field.js';
import { askToHandOut } from './hand-out.js';
import { askAboutParts, askForNames, askToCollect } from './part-actions.js';
import type { PartsScreen } from './part-marks.js';
import { markedParts, markParts, toggleMark, typePart } from './part-marks.js';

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
      keys: ['ctrl+t'],
      footer: 2,
      whyNot: whyReadOnly,
      run: (session, _, { data }) =>
        askToHandOut(session, data.description, (request) => handingOutScanned(session.store, data.barcode, request)),
    },
    {
      label: 'Collect',
      help: 'Collect all, the marked, or all but the marked',
      keys: ['ctrl+e'],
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
  title: (item) => `${item.isNamed ? 'Parts' : 'Copies'} of ${item.description}`,
  whenEmpty: () => 'This item has no copies, or no longer has this barcode. Esc goes back.',
  async load(session, { barcode }) {
    const item = await itemState(session.store, barcode);
    session.change(screenOf(session.state, PARTS_OF_SET) as PartsScreen, { data: item });
    markParts(session, item, markedParts(session.state, item));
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
      'To mark some, scan them, type their numbers and Enter, or press Space.',
      item.isNamed ? '' : 'These are its copies by number. Ctrl+N names parts instead.',
    ];
  },
  listings({ state }, { data: item }) {
    const listing = (title: string, test: (row: Row) => boolean) => (): Listing => ({
      title: `${LIBRARY_NAME.of(state)}: ${item.description}, ${title}`,
      table: PART_LIST,
      selection: selectRows(PART_LIST, item.parts.map((part) => partRow(item, part)).filter(test)),
    });
    const all = item.isNamed ? 'parts' : 'copies';
    const away = item.loans.length + item.missing.length > 0;
    return new Map([
      ...(away ? [['Who has what is out', listing('out or missing', ({ status }) => status !== 'in')] as const] : []),
      [`All its ${all}`, listing(`all ${all}`, () => true)],
    ]);
  },
});

export async function openParts(session: Session, barcode: string): Promise<void> {
  const item = await itemState(session.store, barcode);
  closeDialogs(session);
  // Reading them refuses a set that is too large to list, before its screen is open.
  void item.parts;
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
      label: 'Copies and parts',
      short: 'Parts',
      help: "Show a set's copies or parts, to hand out or collect",
      keys: ['f3'],
      scopes: ['records'],
      menu: 'Loans',
      isInFront: ({ overview }) => !!presentBuiltIn(overview, PARTS) || !!presentBuiltIn(overview, BORROWERS),
      words: 'set copies hand out collect missing',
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
    return { [`${item.isNamed ? 'Parts' : 'Copies'} (F3)`]: facts.join('; ') };
  },
  forms: {
    'part names': async (session, about) => askForNames(session, await itemState(session.store, barcodeOf(about))),
  },
};
