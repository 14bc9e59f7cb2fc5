import { type Command, InvalidArgumentError, Option } from 'commander';
import { fileExchange } from '../../io/file-exchange.js';
import { EXPORT_FORMATS } from '../../io/formats/index.js';
import { historyListing } from '../../model/changes/history.js';
import { LOAN_LIST, loanList } from '../../model/circulation/loan-list.js';
import { formatByEnding } from '../../model/ports/exchange.js';
import { programmeListing, pullListing, reportListing } from '../../model/print/concerts.js';
import { SHEETS, type Sheet } from '../../model/print/labels/sheets.js';
import { PAPERS, type Paper } from '../../model/print/paper.js';
import { type Listing, printedText, printoutOf, requireShelfField } from '../../model/print/printout.js';
import { parseQuery } from '../../model/query/parse.js';
import { Refusal } from '../../model/refusal.js';
import { requireConcert } from '../../model/repertoire/tables.js';
import { selectRows } from '../../model/store/rows-selection.js';
import { libraryName } from '../../model/store/settings.js';
import { type Store, sortOf, type Wanted } from '../../model/store/store.js';
import { RECORDS, type Table } from '../../model/tables/table.js';
import { quoted } from '../../model/text/wording.js';
import { wholeNumber } from '../common/arguments.js';
import { tableOf, tableOption, withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emit, nothingFound, tell } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { matchingListing, QUERY_ARGUMENT, SORT_OPTION } from './matching-listing.js';
import { destinationOf, NEEDS_DESTINATION, type PrintOptions } from './print-options.js';

const ONLY_FOR_LABELS = {
  parts: '--parts',
  skip: '--skip',
  offset: '--offset',
  giveBarcodes: '--give-barcodes',
} as const;
const OTHER_KINDS = ['history', 'shelfList', 'sort', 'overdue', 'reminders', 'labels', 'table'];
const SHEET_NAMES = SHEETS.map(({ name }) => name);

function paperNamed(text: string): Paper {
  const paper = PAPERS.find((name) => name === text.toLowerCase());
  if (!paper) throw new InvalidArgumentError(`Use ${PAPERS.join(' or ')}.`);
  return paper;
}

function sheetNamed(text: string): Sheet {
  const sheet = SHEETS.find(({ name }) => name === text.toUpperCase());
  if (!sheet) throw new InvalidArgumentError(`Use one of ${SHEET_NAMES.join(', ')}.`);
  return sheet;
}

async function loansWanted(text: string, sort?: string): Promise<Wanted> {
  return { query: await parseQuery(text, LOAN_LIST), sort: sortOf(LOAN_LIST, sort) };
}

async function overdueListing(store: Store, wanted: Wanted): Promise<Listing> {
  return {
    title: `${await libraryName(store, (await store.overview()).name)}: overdue loans`,
    table: LOAN_LIST,
    selection: selectRows(LOAN_LIST, await loanList(store, { onlyOverdue: true }), wanted),
  };
}

async function reminders(store: Store, text: string, sort?: string): Promise<Listing | undefined> {
  const { reminderListing } = await import('../../model/print/reminders.js');
  const listing = await reminderListing(store, await loansWanted(text, sort));
  if (listing.sections?.length) return listing;
  if (text) nothingFound(`Nothing overdue matches ${quoted(text)}, so no reminder was printed.`);
  else tell('Nothing is overdue, so no reminder was printed.');
  return undefined;
}

async function ofConcerts(store: Store, text: string, options: PrintOptions): Promise<Listing> {
  if (text) throw new Refusal(`A concert's printout takes no search. Leave out ${quoted(text)}.`);
  const given = options.programme ?? options.pullList;
  if (given === undefined) return reportListing(store, options);
  return (options.programme === undefined ? pullListing : programmeListing)(store, await requireConcert(store, given));
}

/** Undefined, after saying so, when there is nothing to print. */
async function listingFor(
  store: Store,
  table: Table,
  text: string,
  options: PrintOptions,
): Promise<Listing | undefined> {
  if (options.programme !== undefined || options.pullList !== undefined || options.report)
    return ofConcerts(store, text, options);
  if (options.since ?? options.until)
    throw new Refusal('--since and --until give the period of a report. Add --report.');
  if (options.reminders) return reminders(store, text, options.sort);
  if (options.overdue) return overdueListing(store, await loansWanted(text, options.sort));
  if (options.history)
    return historyListing(store, { record: text, table: table.name === RECORDS ? undefined : table.name });
  if (!options.shelfList) return matchingListing(store, table, text, options.sort);
  const listing = await matchingListing(store, table, text, requireShelfField(table).name);
  return listing && { ...listing, title: `${listing.title}: shelf list` };
}

async function print(words: string[], options: PrintOptions, command: Command): Promise<void> {
  const { output: path, printer, paper, labels } = options;
  const text = words.join(' ').trim();
  if (path && !options.format && formatByEnding(EXPORT_FORMATS, path))
    throw new Refusal(`A printout is text or PDF, which ${path} is not. Use: musiclib-tui export`);
  if (labels) return (await import('./print-labels.js')).printLabels(text, labels, options, command);
  const [, stray] = Object.entries(ONLY_FOR_LABELS).find(([name]) => name in options) ?? [];
  if (stray) throw new Refusal(`${stray} is for labels. Add --labels with one of ${SHEET_NAMES.join(', ')}.`);
  const format = options.format ?? (printer !== undefined || path?.toLowerCase().endsWith('.pdf') ? 'pdf' : 'text');
  return withLibrary(command, async (store, overview) => {
    const listing = await listingFor(store, tableOf(command, overview), text, options);
    if (!listing) return;
    const printout = await printoutOf(store, { ...listing, title: options.title ?? listing.title }, options.columns);
    const destination = destinationOf(options);
    if (destination)
      tell(
        await withProgress((progress) =>
          fileExchange(store).print(printout, { ...destination, format, paper }, progress),
        ),
      );
    else if (format === 'text') await emit(printedText(printout));
    else throw new Refusal(NEEDS_DESTINATION);
  });
}

export function addPrint(program: Command): void {
  program
    .command('print')
    .description('print as text or PDF, to the terminal, a file or a printer')
    .argument(...QUERY_ARGUMENT)
    .option('-o, --output <file>', 'a PDF if it ends in .pdf, and otherwise text')
    .addOption(
      new Option('--printer <name>', 'send a PDF through lp; "default" is the default printer').conflicts('output'),
    )
    .addOption(new Option('--format <format>', 'the format, whatever the ending').choices(['text', 'pdf']))
    .addOption(new Option('--paper <size>', 'the paper').choices(PAPERS).default('a4').argParser(paperNamed))
    .option('--columns <fields>', 'these fields, with commas between; otherwise all that are filled')
    .option('--title <text>', "the printout's heading")
    .option(...SORT_OPTION)
    .addOption(new Option('--shelf-list', 'in shelf order').conflicts(['sort', 'history']))
    .option('--history', 'the changes instead of the records')
    .addOption(new Option('--overdue', 'the overdue loans instead of the records').conflicts(['history', 'shelfList']))
    .addOption(
      new Option('--reminders', 'a page for each borrower who has something overdue').conflicts([
        'history',
        'shelfList',
        'overdue',
        'table',
      ]),
    )
    .addOption(
      new Option('--programme <concert>', "a concert's programme, with its running time").conflicts([
        ...OTHER_KINDS,
        'pullList',
        'report',
      ]),
    )
    .addOption(
      new Option('--pull-list <concert>', 'what to fetch for it, in shelf order').conflicts([...OTHER_KINDS, 'report']),
    )
    .addOption(new Option('--report', 'the works performed, as concerts report lists them').conflicts(OTHER_KINDS))
    .option('--since <date>', 'with --report: from this day, month or year')
    .option('--until <date>', 'with --report: to this one')
    .addOption(
      new Option('--labels <sheet>', 'a label for each item, as a PDF for this sheet')
        .choices(SHEET_NAMES)
        .argParser(sheetNamed)
        .conflicts(['columns', 'title', 'history', 'overdue', 'reminders', 'table']),
    )
    .option('--parts', 'with --labels: one for each part or numbered copy')
    .option('--skip <n>', 'with --labels: how many of the first sheet are already used', wholeNumber)
    .option('--offset <x,y>', 'with --labels: move them by so many mm right and down; may be negative')
    .option('--give-barcodes', 'with --labels: first give the next free barcodes to the items that have none')
    .addOption(tableOption())
    .addHelpText(
      'after',
      examples(
        'print -o catalog.pdf',
        'print --shelf-list --printer office',
        'print bach --columns title,location',
        'print --reminders -o reminders.pdf',
        'print messiah --labels L7651 --parts --skip 12 -o labels.pdf',
      ),
    )
    .action(print);
}
