import type { PrintTarget } from '../../../model/ports/exchange.js';
import { PAPERS, type Paper } from '../../../model/print/paper.js';
import type { Printout } from '../../../model/print/printout.js';
import { PAGE_BREAK, printedText, printoutOf } from '../../../model/print/printout.js';
import { columnsWithin } from '../../../model/tables/list-columns.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { grouped } from '../../../model/text/wording.js';
import { replacing } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { openPager } from '../../screens/pager/pager.js';
import { closeDialogs } from '../../shell/navigation.js';
import type { Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { chosenListing, defaultName, listingsNow, PDF, PRINTER, whatField, writeOut } from './listings.js';

const TEXT = 'Text file';
/** Where the last printout went. */
const PRINT_SETTINGS = new Slot<Row>({});
const MOST_PREVIEWED = 500;
const NEW_PAGE = `${'─'.repeat(30)} new page ${'─'.repeat(30)}`;

function targetOf(session: Session, values: Row): PrintTarget {
  const to = valueIn(values, 'to');
  const name = valueIn(values, 'file');
  const paper = valueIn(values, 'paper').toLowerCase() as Paper;
  if (to === PRINTER) return { format: 'pdf', paper, printer: name };
  const path = name || `${defaultName(session)}-printed`;
  const named = /\.(pdf|txt)$/i.test(path) ? path : path + (to === PDF ? '.pdf' : '.txt');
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
    writeOut(session, (progress) => session.library.exchange.print(printout, target, progress));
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

export function openPrint(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const listings = await listingsNow(session);
    const fields = [
      whatField(listings),
      choiceField('to', [PRINTER, PDF, TEXT]),
      declareField('file', { label: 'Printer or file' }),
      choiceField(
        'paper',
        PAPERS.map((paper) => paper.charAt(0).toUpperCase() + paper.slice(1)),
      ),
      declareField('columns'),
      declareField('heading'),
    ];
    askInForm(session, {
      title: 'Print',
      instruction: 'Ctrl+S shows a preview.',
      hints: {
        file: "The printer's or the file's name. Leave it empty for the usual one.",
        columns: 'Fields with commas between, such as title, shelf mark. Empty means all.',
        heading: 'A heading of your own. Leave it empty for the usual one.',
      },
      table: { name: 'print to', fields },
      values: PRINT_SETTINGS.of(session.state),
      button: 'Preview',
      submit: async (values) => {
        PRINT_SETTINGS.set(session, {
          to: valueIn(values, 'to'),
          file: values.to === PRINTER ? valueIn(values, 'file') : '',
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
          targetOf(session, values),
        );
      },
    });
  });
}
