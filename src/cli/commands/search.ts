import { type Command, Option } from 'commander';
import { resolveColumns, resolveField } from '../../model/counts/named-fields.js';
import { countInCatalog, countValues } from '../../model/counts/value-counts.js';
import { derivedFieldsIn, showing, withDerivedFields } from '../../model/derived/fields.js';
import { selectMatching } from '../../model/derived/select.js';
import type { Found } from '../../model/finding/best-search.js';
import { searchBest } from '../../model/finding/best-search.js';
import { recordingNickname } from '../../model/finding/nicknames.js';
import { parseQuery } from '../../model/query/parse.js';
import { describeUnknownChoice } from '../../model/query/unknown-choice.js';
import { didYouMean } from '../../model/store/did-you-mean.js';
import { hasMoreThan, pagesOf, type Selection, type Store, sortOf } from '../../model/store/store.js';
import { COMPOSER, declareField, RECORDS, type Table } from '../../model/tables/table.js';
import { visible } from '../../model/text/display.js';
import { quoted } from '../../model/text/wording.js';
import { wholeNumber } from '../common/arguments.js';
import { tableOption, withLibrary, withTable } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { emit, nothingFound, tell } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { saveAndTell } from '../common/saving.js';
import { emitColumns, emitCounts } from '../common/search-listings.js';

interface SearchOptions {
  readonly best?: boolean;
  readonly count?: boolean;
  readonly countBy?: string;
  readonly columns?: string;
  readonly sort?: string;
  readonly limit?: number;
  readonly format: ListFormat;
}

/** What was forgiven is told from so many of the first rows. */
const NOTED_ROWS = 100;
const COMPOSERS: Table = {
  name: 'composers',
  fields: [declareField(COMPOSER, { width: 60 }), declareField('count', { width: 9, type: 'int' })],
};

export async function reportNoMatch(store: Store, table: Table, text: string): Promise<void> {
  if (!text.trim()) return nothingFound('There are no records yet.');
  const choices = await parseQuery(text, withDerivedFields(table)).then(describeUnknownChoice, () => undefined);
  if (choices) return nothingFound(`Nothing matches ${quoted(text.trim())}. ${choices}`);
  const nearest = derivedFieldsIn(table, text).length > 0 ? undefined : await didYouMean(store, table, text);
  nothingFound(`Nothing matches ${quoted(text.trim())}.${nearest ? ` Did you mean: ${nearest.trim()}` : ''}`);
}

async function find(
  store: Store,
  table: Table,
  text: string,
  { best, sort, count }: SearchOptions,
): Promise<Omit<Found, 'query'>> {
  if (best) return searchBest(store, table, text, { sort: sortOf(withDerivedFields(table), sort) });
  return { selection: await selectMatching(store, table, text, sort, count) };
}

async function emitMatches(
  store: Store,
  table: Table,
  selection: Selection,
  { count, countBy, columns, limit, format }: SearchOptions,
  isWholeCatalog: boolean,
): Promise<void> {
  if (count) return emit([`${await selection.count()}\n`]);
  if (countBy !== undefined) {
    const named = resolveField(withDerivedFields(table), countBy);
    const groups = await withProgress((progress) =>
      isWholeCatalog
        ? countInCatalog(store, named, progress)
        : countValues(showing(store, selection, named.columns), named, progress),
    );
    return emitCounts(format, named.field, groups, limit);
  }
  if (columns === undefined) return emitList(format, table, pagesOf(selection, limit));
  const fields = resolveColumns(withDerivedFields(table), columns.split(','));
  return emitColumns(format, fields, pagesOf(showing(store, selection, fields), limit));
}

export function addSearch(program: Command): void {
  program
    .command('search')
    .description('list the records that match, or all of them')
    .argument(
      '[query...]',
      'words, "a phrase", -not, a OR b, field:word, field=value, field:from..to, field<value, field:/regex/',
    )
    .option('--best', 'forgive spellings, languages and nicknames, and list the best match first')
    .option('--count', 'print only how many match')
    .addOption(
      new Option(
        '--count-by <field>',
        'list the values of this field with their counts, the commonest first',
      ).conflicts(['count', 'columns', 'sort']),
    )
    .addOption(new Option('--columns <a,b,c>', 'list only these fields').conflicts('count'))
    .option('--sort <field>', 'order by this field; -FIELD for the reverse')
    .option('--limit <n>', 'list at most this many', wholeNumber)
    .addOption(formatOption())
    .addOption(tableOption())
    .addHelpText(
      'after',
      examples(
        'search dvorak cello',
        'search --best beethoven ninth --limit 5',
        "search 'mahler c# minor' --format csv",
        `search 'location="CD 114"'`,
        'search brahms symphony --count-by title',
        'search mahler --columns title,year',
      ),
    )
    .action((words: string[], options: SearchOptions, command: Command) =>
      withTable(command, async (store, table) => {
        const text = words.join(' ');
        const { selection, forgiveness } = await find(store, table, text, options);
        await emitMatches(store, table, selection, options, table.name === RECORDS && !text.trim());
        const note = forgiveness?.describe(await selection.rows(0, Math.min(options.limit ?? NOTED_ROWS, NOTED_ROWS)));
        if (note) tell(`${visible(note)}.`);
        if (!(await hasMoreThan(selection, 0))) await reportNoMatch(store, table, text);
      }),
    );

  program
    .command('nickname')
    .description('record a name under which search --best, and the screen, also find a work')
    .argument('<nickname>')
    .argument('<composer>')
    .argument('<work...>', 'words that its title has, and no other of that composer')
    .addHelpText('after', examples('nickname "Our anthem" Parry i was glad', 'search --table nicknames'))
    .action((nickname: string, composer: string, work: string[], _: unknown, command: Command) =>
      withLibrary(command, async (store) => {
        await saveAndTell(store, () => recordingNickname(store, { nickname, composer, work: work.join(' ') }));
      }),
    );

  program
    .command('composers')
    .description('list the composers in filing order, with their counts')
    .addOption(formatOption())
    .addHelpText('after', examples('composers --format csv'))
    .action(({ format }: { format: ListFormat }, command: Command) =>
      withLibrary(command, async (store) => {
        const composers = await store.groups('composer');
        await emitList(format, COMPOSERS, [
          composers.map(({ name, count }) => ({ composer: name, count: String(count) })),
        ]);
      }),
    );
}
