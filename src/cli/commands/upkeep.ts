import { type Command, Option } from 'commander';
import { fileExchange } from '../../io/file-exchange.js';
import { merging, recordingVariant } from '../../model/composers/name-edits.js';
import { likelyPairs, NAME_PAIRS } from '../../model/composers/name-pairs.js';
import { describeTurns, sectionsToTurn, turning } from '../../model/composers/turn-sections.js';
import { Refusal } from '../../model/refusal.js';
import type { Finding } from '../../model/stocktake/findings.js';
import { markingParts, missingIn, STOCK_LIST, tally, turnedUp } from '../../model/stocktake/findings.js';
import { ALL_SHELVES } from '../../model/stocktake/shelves.js';
import { Stock, scansIn } from '../../model/stocktake/stocktake.js';
import { together, unlessEmpty } from '../../model/store/change-set.js';
import { valueIn } from '../../model/tables/row.js';
import { declareField, requireField } from '../../model/tables/table.js';
import { visible } from '../../model/text/display.js';
import { counted, listed } from '../../model/text/wording.js';
import { bulkDelete, bulkEdit } from '../../model/upkeep/bulk-edit.js';
import { findDuplicates } from '../../model/upkeep/duplicates.js';
import { assignedValues } from '../common/arguments.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { emit, tell } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { saveAndTell } from '../common/saving.js';

interface StocktakeOptions {
  readonly format: ListFormat;
  readonly markMissing?: string;
  readonly deleteMissing?: boolean;
}

function takeStock(
  file: string,
  words: string[],
  { format, markMissing, deleteMissing }: StocktakeOptions,
  command: Command,
): Promise<void> {
  return withLibrary(command, async (store) => {
    const shelves = words.join(' ').trim() || ALL_SHELVES;
    let stock = await Stock.of(store, shelves);
    let { revision } = store;
    const scans = scansIn(await fileExchange(store).readText(file === '-' ? '/dev/stdin' : file));
    if (deleteMissing && scans.length === 0)
      throw new Refusal(`${file} has no barcodes, so everything would be deleted. Check the file.`);
    let findings: Finding[] = [];
    await saveAndTell(store, async () => {
      if (revision !== store.revision) stock = await Stock.of(store, shelves);
      revision = store.revision;
      findings = await stock.findings(scans);
      const { catalog } = await store.overview();
      if (!deleteMissing && !markMissing) return undefined;
      const ofParts = await markingParts(store, findings);
      if (!markMissing) return together([unlessEmpty(bulkDelete(catalog, missingIn(findings))), ofParts]);
      const values = assignedValues(catalog, [markMissing]);
      const field = requireField(catalog, Object.keys(values)[0] ?? '');
      const marked = await bulkEdit(store, catalog, missingIn(findings), field, valueIn(values, field.name));
      return together([unlessEmpty(marked), ofParts]);
    });
    await emitList(format, STOCK_LIST, [
      findings.filter(({ status }) => status !== 'found').map((finding) => stock.rowOf(finding)),
    ]);
    const notes = [stock.describeLoose(scans), ...Array.from(new Set(scans), (scan) => stock.ambiguityOf(scan))];
    for (const note of notes) if (note) tell(note);
    const back = deleteMissing || markMissing ? [] : turnedUp(findings);
    if (back.length > 0)
      tell(`Scanned, but marked as missing: ${listed(back, 8)}. Mark each with: parts found BARCODE/PART`);
    tell(`${tally(findings)}.`);
  });
}

function listDuplicates({ format }: { format: ListFormat }, command: Command): Promise<void> {
  return withLibrary(command, async (store, { catalog }) => {
    const pairs = await withProgress((progress) => findDuplicates(store, progress));
    const name = catalog.fields.some((field) => field.name === 'pair') ? 'pair_number' : 'pair';
    const table = {
      name: 'duplicates',
      fields: [declareField(name, { type: 'int', width: 6, key: true }), ...catalog.fields],
    };
    await emitList(format, table, [
      pairs.flatMap((pair, index) => pair.map((row) => ({ [name]: String(index + 1), ...row }))),
    ]);
    tell(
      pairs.length > 0
        ? `${counted(pairs.length, 'pair')}. To merge them, use Tools › Duplicates on the screen.`
        : 'No duplicates.',
    );
  });
}

export function addUpkeep(program: Command): void {
  program
    .command('stocktake')
    .description('compare scanned barcodes with what should be on the shelves')
    .argument('<scans>', 'a file of barcodes, one to a line; - is standard input')
    .argument('[query...]', 'the shelves; without it, the whole library')
    .option('--mark-missing <field=value>', 'set a field of the missing records, and mark missing parts')
    .addOption(
      new Option('--delete-missing', 'delete the missing records, and mark missing parts').conflicts('markMissing'),
    )
    .addOption(formatOption())
    .addHelpText('after', examples(`stocktake scans.txt 'location:"CD 1".."CD 200"'`))
    .action(takeStock);

  program
    .command('duplicates')
    .description('list records that are the same but for spelling, pair by pair')
    .addOption(formatOption())
    .addHelpText('after', examples('duplicates --format csv'))
    .action(listDuplicates);

  const names = program
    .command('names')
    .description('list composers who may be one person, or record and merge names')
    .addOption(formatOption())
    .addHelpText('after', examples('names', 'search --table names'))
    .action(({ format }: { format: ListFormat }, command: Command) =>
      withLibrary(command, async (store) => {
        const pairs = likelyPairs(await store.groups('composer'));
        await emitList(format, NAME_PAIRS, [pairs]);
        if (pairs.length === 0) tell('No two names look alike.');
      }),
    );
  names
    .command('alias <variant> <name>')
    .description("record a variant of a composer's name, which search then finds")
    .addHelpText('after', examples('names alias Tschaikowski "Tchaikovsky, Pyotr Ilyich"'))
    .action((variant: string, name: string, _: unknown, command: Command) =>
      withLibrary(command, async (store) => {
        await saveAndTell(store, () => recordingVariant(store, variant, name));
      }),
    );
  names
    .command('turn')
    .description('file the sections that are forename first by surname, as one change')
    .option('--dry-run', 'list them, and change nothing')
    .addHelpText('after', examples('names turn --dry-run'))
    .action(({ dryRun }: { dryRun?: boolean }, command: Command) =>
      withLibrary(command, async (store) => {
        const turns = sectionsToTurn(await store.groups('composer'));
        await emit(describeTurns(turns).map((line) => `${visible(line)}\n`));
        if (turns.size === 0) tell('No name is forename first.');
        else if (!dryRun) await saveAndTell(store, () => turning(store, turns));
      }),
    );
  names
    .command('merge <from> <to>')
    .description('move all records to another name and keep the old one as a variant, or respell a name')
    .option('--new-composer', 'use a new name even if it resembles another composer')
    .addHelpText('after', examples('names merge "Dvorak, Antonin" "Dvořák, Antonín"'))
    .action((from: string, to: string, { newComposer }: { newComposer?: boolean }, command: Command) =>
      withLibrary(command, async (store) => {
        await saveAndTell(store, () => merging(store, from, to, newComposer));
      }),
    );
}
