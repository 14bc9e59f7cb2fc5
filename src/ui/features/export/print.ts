import { withDerivedInUse } from '../../../model/derived/fields.js';
import type { PrintTarget } from '../../../model/ports/exchange.js';
import { PAPER_SIZES, PAPERS, type Paper } from '../../../model/print/paper.js';
import type { Printout } from '../../../model/print/printout.js';
import { PAGE_BREAK, printedText, printoutOf } from '../../../model/print/printout.js';
import { columnsWithin } from '../../../model/tables/list-columns.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { COMPOSER, declareField, fieldNamed, RECORDS } from '../../../model/tables/table.js';
import { grouped, quoted } from '../../../model/text/wording.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { fillIn, formScreen, valuesOf } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { replacing, writeOut } from '../../screens/form/writing-files.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { currentTable } from '../../screens/list/row-screen.js';
import { openPager } from '../../screens/pager/pager.js';
import { askToTick } from '../../screens/question/ticks.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Listings, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { chosenListing, defaultName, FILE_HINT, listingsNow, PDF, printerChoices, whatField } from './listings.js';

const TEXT = 'Text file';
/** Where the last printout went. */
const PRINT_SETTINGS = new Slot<Row>({});
const MOST_PREVIEWED = 500;
const NEW_PAGE = `${'─'.repeat(30)} new page ${'─'.repeat(30)}`;

/** Loaded on first use, for a quick start. */
export async function openLabels(session: Session): Promise<void> {
  return (await import('./labels.js')).askForLabels(session);
}

async function targetOf(session: Session, values: Row, printer: string | undefined): Promise<PrintTarget> {
  const to = valueIn(values, 'to');
  const name = valueIn(values, 'file');
  const paper = valueIn(values, 'paper').toLowerCase() as Paper;
  if (printer !== undefined && !name) return { format: 'pdf', paper, printer };
  const path = name || `${await defaultName(session)}-printed`;
  const named = /\.(pdf|txt)$/i.test(path) ? path : path + (to === TEXT ? '.txt' : '.pdf');
  return { format: /\.pdf$/i.test(named) ? 'pdf' : 'text', paper, path: named };
}

async function preview(session: Session, printout: Printout, target: PrintTarget): Promise<void> {
  const isTypeset = target.format === 'pdf' && !printout.isChosen;
  const main = columnsWithin(printout.table, printout.columns, session.state.size.columns - 4, 2, printout.sortedBy);
  const columns = isTypeset ? main.map(({ field, width }) => ({ ...field, width })) : printout.columns;
  let text = '';
  for await (const piece of printedText({ ...printout, columns }, MOST_PREVIEWED)) text += piece;
  const more = (await printout.selection.count()) - MOST_PREVIEWED;
  const print = (): Promise<void> =>
    writeOut(session, 'path' in target ? target.path : undefined, (progress) =>
      session.library.exchange.print(printout, target, progress),
    );
  const run = (): Promise<void> => ('path' in target ? replacing(session, target.path, print) : print());
  const lines = [
    ...text.replaceAll(PAGE_BREAK, `\n${NEW_PAGE}\n\n`).split('\n'),
    ...(more > 0 ? [`… and ${grouped(more)} more.`] : []),
  ];
  openPager(session, `Preview, for ${'path' in target ? target.path : 'the printer'}`, lines, {
    left: 0,
    confirm: { label: 'Print', run },
  });
  const note = columns.length < printout.columns.length ? ' The pages hold every field.' : '';
  session.say(`Nothing is printed until you press Ctrl+S.${note}`);
}

async function tickColumns(session: Session, listings: Listings): Promise<void> {
  const values = valuesOf(formScreen(session));
  const listing = await chosenListing(listings, values);
  const { columns } = await printoutOf(session.store, listing, valueIn(values, 'columns')).catch(() =>
    printoutOf(session.store, listing),
  );
  const { fields } = withDerivedInUse(session.state.overview, listing.table);
  askToTick(session, {
    title: 'Tick the columns to print',
    noun: 'columns',
    items: fields,
    ticked: fields.filter(({ name }) => columns.some((column) => column.name === name)),
    labelOf: ({ name, label }) =>
      name === COMPOSER && listing.table.name === RECORDS && !listing.sortedBy
        ? `${label}, instead of as a heading`
        : label,
    use: (ticked) =>
      fillIn(
        session,
        ticked
          .map(({ name, label }) =>
            fieldNamed({ ...listing.table, fields }, label)?.name === name && !label.includes(',') ? label : name,
          )
          .join(', '),
      ),
    otherAnswer: { label: 'Print all that hold anything', run: () => fillIn(session, '') },
  });
}

export function openPrint(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const listings = await listingsNow(session);
    const printers = await printerChoices(session);
    const fields = [
      whatField(listings),
      choiceField('to', [...printers.keys(), PDF, TEXT]),
      declareField('file', { label: 'File name' }),
      choiceField(
        'paper',
        PAPERS.map((paper) => PAPER_SIZES[paper].name),
      ),
      declareField('columns'),
      declareField('heading'),
    ];
    askInForm(session, {
      title: 'Print',
      instruction:
        printers.size > 0
          ? 'Ctrl+S shows a preview.'
          : 'No printer is set up here, so it goes to a file. Ctrl+S shows a preview.',
      hints: {
        file: FILE_HINT,
        columns: 'Ctrl+O opens a list to tick them in. Empty means all that hold anything.',
        heading: `A heading of your own. Left empty, it is ${quoted(LIBRARY_NAME.of(session.state))}, which File, Library's name changes.`,
      },
      name: 'print',
      fields,
      values: { paper: PAPER_SIZES[session.library.exchange.paper].name, ...PRINT_SETTINGS.of(session.state) },
      pickers: {
        ...filePicking(session, 'write').pickers,
        columns: { label: 'Tick columns', run: () => tickColumns(session, listings) },
      },
      button: 'Preview',
      otherButtons: currentTable(session).name === RECORDS ? [{ label: 'Labels…', run: openLabels }] : [],
      submit: async (values) => {
        PRINT_SETTINGS.set(session, {
          to: valueIn(values, 'to'),

          paper: valueIn(values, 'paper'),
        });
        const listing = await chosenListing(listings, values);
        await preview(
          session,
          await printoutOf(
            session.store,
            { ...listing, title: values.heading || listing.title },
            valueIn(values, 'columns'),
          ),
          await targetOf(session, values, printers.get(valueIn(values, 'to'))),
        );
      },
    });
  });
}
