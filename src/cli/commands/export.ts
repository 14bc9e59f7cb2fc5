import { type Command, Option } from 'commander';
import { exported, fileExchange } from '../../io/file-exchange.js';
import { EXPORT_FORMATS } from '../../io/formats/index.js';
import { formatByEnding } from '../../model/ports/exchange.js';
import { Refusal } from '../../model/refusal.js';
import { tableOf, tableOption, withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emit, tell } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { matchingListing, QUERY_ARGUMENT, SORT_OPTION } from './matching-listing.js';

interface ExportOptions {
  readonly output: string;
  readonly format?: string;
  readonly root?: string;
  readonly sort?: string;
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
    const listing = await matchingListing(store, tableOf(command, overview), words.join(' ').trim(), options.sort);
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

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write records to a file for other programs')
    .argument(...QUERY_ARGUMENT)
    .requiredOption('-o, --output <file>', 'the format follows its ending; - is standard output')
    .addOption(
      new Option('--format <format>', 'the format, whatever the ending').choices(
        EXPORT_FORMATS.map(({ name }) => name),
      ),
    )
    .option('--root <name>', "the XML root element's name")
    .option(...SORT_OPTION)
    .addOption(tableOption())
    .addHelpText('after', examples('export -o library.xlsx', 'export medium:score -o scores.mrc'))
    .action(exportRecords);
}
