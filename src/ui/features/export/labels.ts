import type { Destination } from '../../../model/ports/exchange.js';
import { labelsOf } from '../../../model/print/labels/labels.js';
import { placementOn } from '../../../model/print/labels/placement.js';
import { labelsOn, SHEETS, type Sheet } from '../../../model/print/labels/sheets.js';
import { PAPER_SIZES } from '../../../model/print/paper.js';
import { Refusal } from '../../../model/refusal.js';
import { selectRows } from '../../../model/store/rows-selection.js';
import { allRows } from '../../../model/store/store.js';
import { type Row, titleOf, valueIn } from '../../../model/tables/row.js';
import { declareField, RECORDS } from '../../../model/tables/table.js';
import { clip } from '../../../model/text/display.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { replacing, writeOut } from '../../screens/form/writing-files.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { marksIn } from '../../screens/list/marks.js';
import { currentRecord, currentTable, holdsRecords } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Listings, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { chosenListing, defaultName, FILE_HINT, PDF, printerChoices, rowListings, whatField } from './listings.js';
import { offeringBarcodes } from './offer-barcodes.js';

/** What belongs to the printer and its sheets, and so holds for the next labels too. */
const LABEL_SETTINGS = new Slot<Row>({});
const EACH_PART = 'Part or numbered copy';

function describeSheet(sheet: Sheet): string {
  const { name, paper, size } = sheet;
  return `${name}: ${labelsOn(sheet)} on ${PAPER_SIZES[paper].name}, each ${size.x.toFixed(1)} × ${size.y.toFixed(1)} mm`;
}

async function labelListings(session: Session): Promise<Listings> {
  if (currentTable(session).name !== RECORDS)
    throw new Refusal("Labels are for the catalog's records. Go to the catalog first.");
  const listings = [...(await rowListings(session, holdsRecords))];
  const { state } = session;
  const table = state.overview.catalog;
  const title = LIBRARY_NAME.of(state);
  const record = currentRecord(state);
  if (record)
    listings.splice(marksIn(state, table) ? 1 : 0, 0, [
      `This record (${clip(titleOf(table, record), 36)})`,
      () => ({ title, table, selection: selectRows(table, [record]) }),
    ]);
  return new Map(listings);
}

async function destinationOf(session: Session, values: Row): Promise<Destination> {
  const name = valueIn(values, 'file');
  const printer = (await printerChoices(session)).get(valueIn(values, 'to'));
  if (printer !== undefined && !name) return { printer };
  const path = name || `${await defaultName(session)}-labels`;
  return { path: /\.pdf$/i.test(path) ? path : `${path}.pdf` };
}

async function submit(session: Session, listings: Listings, values: Row): Promise<void> {
  const sheet = SHEETS.find((each) => describeSheet(each) === values.sheet) as Sheet;
  const placement = placementOn(sheet, Number(valueIn(values, 'used')), valueIn(values, 'offset'));
  LABEL_SETTINGS.set(session, {
    sheet: valueIn(values, 'sheet'),
    offset: valueIn(values, 'offset'),
    to: valueIn(values, 'to'),
  });
  const { title, selection } = await chosenListing(listings, values);
  const found = await allRows(selection);
  if (found.length === 0) throw new Refusal('There are no records to label. Choose others under What.');
  const destination = await destinationOf(session, values);
  const print = async (records: readonly Row[], done = ''): Promise<void> => {
    const warnings: string[] = [];
    await writeOut(session, 'path' in destination ? destination.path : undefined, async (progress) => {
      const labels = await labelsOf(session.store, records, values.each === EACH_PART ? 'part' : 'item');
      const run = { ...placement, title: `${title}: labels`, labels };
      const printed = await session.library.exchange.printLabels(run, destination, progress);
      warnings.push(...printed.warnings);
      return done + printed.summary;
    });
    if (warnings.length > 0)
      ask(session, { title: 'Check these labels', text: warnings, answers: [{ label: 'Close' }] });
  };
  const offer = (): Promise<void> => offeringBarcodes(session, found, print);
  return 'path' in destination ? replacing(session, destination.path, offer) : offer();
}

export function askForLabels(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const listings = await labelListings(session);
    const fields = [
      whatField(listings),
      choiceField('each', ['Item', EACH_PART], 'One for each'),
      choiceField('sheet', SHEETS.map(describeSheet)),
      declareField('used', { label: 'Already used', type: 'int' }),
      declareField('offset', { label: 'Move the print' }),
      choiceField('to', [PDF, ...(await printerChoices(session)).keys()]),
      declareField('file', { label: 'File name' }),
    ];
    const usualSheet = SHEETS.find(({ paper }) => paper === session.library.exchange.paper) as Sheet;
    askInForm(session, {
      title: 'Labels',
      instruction: 'Ctrl+S prints the labels.',
      hints: {
        used: 'How many labels are gone from the first sheet, counting along the rows.',
        offset: 'If the print misses the labels: mm to move right and down, such as 0.5,-1.',
        file: FILE_HINT,
      },
      name: 'labels',
      fields,
      values: { sheet: describeSheet(usualSheet), ...LABEL_SETTINGS.of(session.state) },
      pickers: filePicking(session, 'write').pickers,
      button: 'Print',
      submit: (values) => submit(session, listings, values),
    });
  });
}
