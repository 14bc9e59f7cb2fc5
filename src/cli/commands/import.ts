import { type Command, InvalidArgumentError, Option } from 'commander';
import { fileExchange } from '../../io/file-exchange.js';
import { nameOfTarget, putLibrary } from '../../io/open-backend.js';
import { type Backend, MissingLibrary } from '../../io/store/backend.js';
import { MemoryStore } from '../../io/store/memory-store.js';
import { CONCERT_HISTORY } from '../../model/import/columns/built-in-columns.js';
import { headerScorer } from '../../model/import/columns/mapping.js';
import { type ImportPlan, importTarget, planImport, saveImport } from '../../model/import/plan.js';
import { countsOf, importReport, previewOf } from '../../model/import/report.js';
import type { ImportChoices, MapRule } from '../../model/import/source/choices.js';
import type { Progress } from '../../model/pace.js';
import type { Store } from '../../model/store/store.js';
import { RECORDS } from '../../model/tables/table.js';
import { visible } from '../../model/text/display.js';
import { wholeNumber } from '../common/arguments.js';
import {
  type CatalogOptions,
  catalogPath,
  refuseIfReadOnly,
  tableOption,
  withLibrary,
} from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emit, reportingWaits, tell } from '../common/output.js';
import { askPassword } from '../common/password.js';
import { withProgress } from '../common/progress.js';
import { COMMAND_WORDING } from '../common/wording.js';

interface ImportOptions {
  readonly dryRun?: boolean;
  readonly table?: string;
  readonly concerts?: boolean;
  readonly map?: MapRule[];
  readonly header?: number;
  readonly sheet?: string[];
  readonly allSheets?: boolean;
  readonly encoding?: string;
  readonly invertNames?: boolean;
  readonly keepNames?: boolean;
  readonly fillDown?: boolean;
  readonly keepBanners?: boolean;
  readonly keepDuplicates?: boolean;
}

function addRule(text: string, rules: MapRule[] = []): MapRule[] {
  const equals = text.lastIndexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as COLUMN=FIELD, or COLUMN= to leave the column out.');
  return [...rules, [text.slice(0, equals), text.slice(equals + 1)]];
}

async function plan(store: Backend, file: string, options: ImportOptions): Promise<ImportPlan> {
  const table = importTarget(
    await store.overview(),
    options.concerts ? CONCERT_HISTORY.name : (options.table ?? RECORDS),
  );
  const names = options.keepNames ? 'keep' : options.invertNames ? 'invert' : undefined;
  const choices: ImportChoices = { ...options, names, rules: options.map ?? [] };
  return withProgress(async (progress) => {
    const source = await fileExchange(store).read(
      file,
      {
        ...options,
        sheets: options.allSheets ? 'all' : options.sheet,
        headerScore: headerScorer(table, choices.rules),
      },
      progress,
    );
    return planImport(store, table, source, choices, progress);
  });
}

async function carryOut(
  store: Store,
  previewed: ImportPlan,
  afterwards?: (progress: Progress) => Promise<string | undefined>,
): Promise<void> {
  const { planned, note } = await withProgress(async (progress) => {
    progress.report?.('Saving…');
    return {
      planned: await saveImport(store, previewed, { ...reportingWaits(), ...progress }),
      note: await afterwards?.(progress),
    };
  });
  if (note) tell(note);
  tell(
    [
      ...importReport(planned, COMMAND_WORDING).map(visible),
      `${planned.changeSet.summary}; ${countsOf(planned)}.`,
    ].join('\n'),
  );
}

async function importFile(file: string, options: ImportOptions, command: Command): Promise<void> {
  const globals = command.optsWithGlobals<CatalogOptions>();
  const path = catalogPath(globals);
  const preview = (planned: ImportPlan): Promise<void> =>
    emit(previewOf(planned, process.stdout.columns || 100, COMMAND_WORDING).map((line) => `${visible(line)}\n`));
  const importInto = async (store: Backend): Promise<void> => {
    const planned = await plan(store, file, options);
    await (options.dryRun ? preview(planned) : carryOut(store, planned));
  };
  try {
    return await withLibrary(command, importInto);
  } catch (error) {
    if (!(error instanceof MissingLibrary)) throw error;
  }
  // Made in memory first, so that a file that is refused leaves no catalog behind.
  const store = await MemoryStore.create();
  const planned = await plan(store, file, options);
  if (options.dryRun) return preview(planned);
  refuseIfReadOnly(globals);
  await carryOut(store, planned, async (progress) => {
    const note = await putLibrary(path, await store.whole(), { ...progress, askPassword });
    return [`There was no catalog at ${await nameOfTarget(path)}, so one is started.`, note].filter(Boolean).join(' ');
  });
}

export function addImport(program: Command): void {
  program
    .command('import')
    .description('add the records of a spreadsheet, list, web page, MARC or catalog file, as one change')
    .argument('<file>', 'its kind is told by its contents')
    .option('--dry-run', 'show the columns, the first rows and all that was decided, and change nothing')
    .option(
      '--map <column=field>',
      'send a column, by name or position, to a field; with no field, leave it out',
      addRule,
    )
    .option('--header <row>', 'the row of the header, or 0 for none', wholeNumber)
    .option('--sheet <name>', "the workbook's sheet; repeat it for several", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .addOption(new Option('--all-sheets', 'every sheet, with its name in the field sheet').conflicts('sheet'))
    .option('--encoding <name>', "the file's encoding, such as windows-1250")
    .option('--invert-names', 'store "Edward Elgar" as "Elgar, Edward", whatever the rest of the column holds')
    .addOption(new Option('--keep-names', 'store names as written').conflicts('invertNames'))
    .option('--fill-down', 'an empty composer means the one above')
    .option('--no-fill-down', 'an empty composer means none, and ditto marks are not filled in')
    .option('--keep-banners', 'also add rows of one title that look like banners')
    .option('--keep-duplicates', 'also add rows that the catalog already holds')
    .addOption(tableOption())
    .addOption(
      new Option('--concerts', 'a history of performances, with a date, a composer and a title on each row').conflicts(
        'table',
      ),
    )
    .addHelpText(
      'after',
      examples('import scores.xlsx --dry-run', 'import list.csv --map 1=composer --map 2=title --map 5='),
    )
    .action(importFile);
}
