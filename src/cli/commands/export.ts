import { type Command, InvalidArgumentError, Option } from 'commander';
import { exported, fileExchange } from '../../io/file-exchange.js';
import { EXPORT_FORMATS } from '../../io/formats/index.js';
import { historyListing } from '../../model/changes/history.js';
import { LOAN_LIST, loanList } from '../../model/circulation/loan-list.js';
import { withDerivedFields } from '../../model/derived/fields.js';
import { selectMatching } from '../../model/derived/select.js';
import { formatByEnding, PAPERS, type Paper } from '../../model/ports/exchange.js';
import { type Listing, printedText, printoutOf, requireShelfField } from '../../model/print/printout.js';
import { parseQuery } from '../../model/query/parse.js';
import { Refusal } from '../../model/refusal.js';
import { selectRows } from '../../model/store/rows-selection.js';
import type { Store } from '../../model/store/store.js';
import { sortOf } from '../../model/store/store.js';
import { COMPOSER, RECORDS, type Table } from '../../model/tables/table.js';
import { tableOf, tableOption, withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emit, tell } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { reportNoMatch } from './search.js';

interface ExportOptions {
  readonly output: string;
  readonly format?: string;
  readonly root?: string;
  readonly sort?: string;
}

interface PrintOptions {
  readonly output?: string;
  readonly printer?: string;
  readonly format?: 'text' | 'pdf';
  readonly paper: Paper;
  readonly columns?: string;
  readonly sort?: string;
  readonly shelfList?: boolean;
  readonly history?: boolean;
  readonly overdue?: boolean;
}

function paperNamed(text: string): Paper {
  const paper = PAPERS.find((name) => name === text.toLowerCase());
  if (!paper) throw new InvalidArgumentError(`Use ${PAPERS.join(' or ')}.`);
  return paper;
}

/** Undefined, after saying so, when a search finds nothing. */
async function listingOf(store: Store, table: Table, text: string, sortText?: string): Promise<Listing | undefined> {
  const sort = sortOf(withDerivedFields(table), sortText);
  const selection = await selectMatching(store, table, text, sortText);
  if (text && (await selection.count()) === 0) return void (await reportNoMatch(store, table, text));
  const title = [(await store.overview()).name, table.name !== RECORDS && table.name, text].filter(Boolean).join(': ');
  return { title, table, selection, sortedBy: sort?.field === COMPOSER ? undefined : sort?.field };
}

function exportRecords(words: string[], options: ExportOptions, command: Command): Promise<void> {
  const format =
    EXPORT_FORMATS.find(({ name }) => name === options.format) ?? formatByEnding(EXPORT_FORMATS, options.output);
  const endings = EXPORT_FORMATS.map((each) => each.endings[0]);
  if (!format)
    throw new Refusal(
      `The format cannot be told from ${options.output}. End the name in one of ${endings.join(' ')}, or give --format.`,
    );
  if (options.root && format.name !== 'xml')
    throw new Refusal('--root names the root of an XML file. Leave it out, or export as XML.');
  return withLibrary(command, async (store, overview) => {
    const listing = await listingOf(store, tableOf(command, overview), words.join(' ').trim(), options.sort);
    if (!listing) return;
    if (options.output === '-') return emit(exported(store, listing, format, options));
    const exchange = fileExchange(store);
    tell(
      await withProgress((progress) =>
        exchange.export(listing, options.output, format, { ...progress, root: options.root }),
      ),
    );
  });
}

function printRecords(words: string[], options: PrintOptions, command: Command): Promise<void> {
  const { output: path, printer, paper } = options;
  if (path && !options.format && formatByEnding(EXPORT_FORMATS, path))
    throw new Refusal(`A printout is text or PDF, which ${path} is not. Use: musiclib-tui export`);
  const format = options.format ?? (printer !== undefined || path?.toLowerCase().endsWith('.pdf') ? 'pdf' : 'text');
  return withLibrary(command, async (store, overview) => {
    const table = tableOf(command, overview);
    const text = words.join(' ').trim();
    const sort = options.shelfList ? requireShelfField(table).name : options.sort;
    const overdue = async (): Promise<Listing> => ({
      title: `${overview.name}: overdue loans`,
      table: LOAN_LIST,
      selection: selectRows(LOAN_LIST, await loanList(store, { onlyOverdue: true }), {
        query: await parseQuery(text, LOAN_LIST),
        sort: sortOf(LOAN_LIST, sort),
      }),
    });
    const listing = await (options.overdue
      ? overdue()
      : options.history
        ? historyListing(store, { record: text, table: table.name === RECORDS ? undefined : table.name })
        : listingOf(store, table, text, sort));
    if (!listing) return;
    const printout = await printoutOf(
      store,
      options.shelfList ? { ...listing, title: `${listing.title}: shelf list` } : listing,
      options.columns,
    );
    const target =
      printer === undefined ? path && path !== '-' && { path } : { printer: printer === 'default' ? '' : printer };
    if (target)
      tell(
        await withProgress((progress) => fileExchange(store).print(printout, { ...target, format, paper }, progress)),
      );
    else if (format === 'text') await emit(printedText(printout));
    else throw new Refusal('A PDF needs a file or a printer. Give -o FILE or --printer NAME.');
  });
}

export function addExport(program: Command): void {
  const search = ['[query...]', 'a search; without one, everything'] as const;
  const sort = ['--sort <field>', 'order by this field; -FIELD for the reverse'] as const;
  program
    .command('export')
    .description('write records to a file for other programs')
    .argument(...search)
    .requiredOption('-o, --output <file>', 'the format follows its ending; - is standard output')
    .addOption(
      new Option('--format <format>', 'the format, whatever the ending').choices(
        EXPORT_FORMATS.map(({ name }) => name),
      ),
    )
    .option('--root <name>', "the XML root element's name")
    .option(...sort)
    .addOption(tableOption())
    .addHelpText('after', examples('export -o library.xlsx', 'export medium:score -o scores.mrc'))
    .action(exportRecords);

  program
    .command('print')
    .description('print as text or PDF, to the terminal, a file or a printer')
    .argument(...search)
    .option('-o, --output <file>', 'a PDF if it ends in .pdf, and otherwise text')
    .addOption(
      new Option('--printer <name>', 'send a PDF through lp; "default" is the default printer').conflicts('output'),
    )
    .addOption(new Option('--format <format>', 'the format, whatever the ending').choices(['text', 'pdf']))
    .addOption(new Option('--paper <size>', 'the paper').choices(PAPERS).default('a4').argParser(paperNamed))
    .option('--columns <fields>', 'these fields, with commas between; otherwise all that are filled')
    .option(...sort)
    .addOption(new Option('--shelf-list', 'in shelf order').conflicts(['sort', 'history']))
    .option('--history', 'the changes instead of the records')
    .addOption(new Option('--overdue', 'the overdue loans instead of the records').conflicts(['history', 'shelfList']))
    .addOption(tableOption())
    .addHelpText(
      'after',
      examples('print -o catalog.pdf', 'print --shelf-list --printer office', 'print bach --columns title,location'),
    )
    .action(printRecords);
}
