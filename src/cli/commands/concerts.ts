import type { Command } from 'commander';
import { selectMatching } from '../../model/derived/select.js';
import { forcesOf } from '../../model/links/links.js';
import { Refusal } from '../../model/refusal.js';
import { addingConcert, deletingConcert, ProgrammeEdits } from '../../model/repertoire/concert-edits.js';
import {
  CONCERT_LIST,
  concertList,
  dueAfter,
  handingOutProgramme,
  PROGRAMME_LIST,
  pieceRow,
  programmeOf,
} from '../../model/repertoire/programme.js';
import type { Period } from '../../model/repertoire/report.js';
import { PERFORMANCE_REPORT, performanceReport, unmatchedWorks } from '../../model/repertoire/report.js';
import { requireConcert } from '../../model/repertoire/tables.js';
import { Works } from '../../model/repertoire/works.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import type { Store } from '../../model/store/store.js';
import { pagesOf } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import { describeRow, valueIn } from '../../model/tables/row.js';
import type { Table } from '../../model/tables/table.js';
import { fieldOfKind } from '../../model/tables/table.js';
import { wholeNumber } from '../common/arguments.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import type { ListFormat } from '../common/listing.js';
import { emitList, formatOption } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';
import { reportNoMatch } from './search.js';

interface Formatted {
  readonly format: ListFormat;
}

const MOST_LISTED = 5;

/** Several records may match, so long as they are one work. */
async function workMatching(store: Store, text: string): Promise<Row | undefined> {
  const { catalog } = await store.overview();
  const works = new Works(catalog);
  const found: Row[] = [];
  const isSame = (one: Row, other: Row): boolean =>
    works.keyOf(one) === works.keyOf(other) &&
    works.isSameWork({ ...one, kind: 'record' }, other, forcesOf(catalog, one));
  const marks = (row: Row): string[] =>
    [row.arranger && `arr. ${row.arranger}`, valueIn(row, fieldOfKind(catalog, 'voicing')?.name ?? '')].flatMap(
      (mark) => mark || [],
    );
  for await (const rows of pagesOf(await selectMatching(store, catalog, text))) {
    for (const row of rows)
      if (found.length <= MOST_LISTED && !found.some((other) => isSame(other, row))) found.push(row);
    if (found.length < 2) continue;
    const some = found
      .slice(0, MOST_LISTED)
      .map((row) => `\n  ${[describeRow(catalog, row), ...marks(row)].join(', ')}`);
    throw new Refusal(
      `Several works match. Narrow the search, as with title="…".${some.join('')}${found.length > MOST_LISTED ? '\n  …' : ''}`,
    );
  }
  return found[0];
}

function append(given: string, words: string[], _: unknown, command: Command): Promise<void> {
  return withLibrary(command, async (store, { catalog }) => {
    const text = words.join(' ');
    if (!text.trim()) throw new Refusal('The search is empty. Say which work to add.');
    const isDone = await saveAndTell(store, async () => {
      const edits = await ProgrammeEdits.of(store, await requireConcert(store, given));
      const record = await workMatching(store, text);
      return record && edits.appending([record]);
    });
    if (!isDone) await reportNoMatch(store, catalog, text);
  });
}

function onConcert(
  command: Command,
  given: string,
  plan: (store: Store, concert: Row) => Promise<ChangeSet>,
): Promise<void> {
  return withLibrary(command, async (store) => {
    await saveAndTell(store, async () => plan(store, await requireConcert(store, given)));
  });
}

function onProgramme(command: Command, given: string, edit: (edits: ProgrammeEdits) => ChangeSet): Promise<void> {
  return onConcert(command, given, async (store, concert) => edit(await ProgrammeEdits.of(store, concert)));
}

function listing(
  command: Command,
  table: Table,
  whenEmpty: string,
  rowsOf: (store: Store) => Promise<readonly Row[]>,
): Promise<void> {
  return withLibrary(command, async (store) => {
    const rows = await rowsOf(store);
    // Commander gives an option that both have to the parent, wherever it stands.
    await emitList(command.optsWithGlobals<Formatted>().format, table, [rows]);
    if (rows.length === 0) tell(whenEmpty);
  });
}

function addListings(concerts: Command): void {
  concerts
    .command('show <concert>')
    .description('list a programme; a concert is named by its id, or by a date that has only one')
    .addOption(formatOption())
    .addHelpText('after', examples('concerts show 2026-12-24'))
    .action((given: string, _: unknown, command: Command) =>
      listing(command, PROGRAMME_LIST, 'The programme is empty.', async (store) =>
        (await programmeOf(store, await requireConcert(store, given))).map(pieceRow),
      ),
    );
  concerts
    .command('report')
    .description('list each work that was performed, for a performing-rights society')
    .option('--since <date>', 'from this day, month or year')
    .option('--until <date>', 'to this one; otherwise to today')
    .addOption(formatOption())
    .addHelpText('after', examples('concerts report --since 2026 --until 2026 --format csv'))
    .action((period: Period, command: Command) =>
      listing(command, PERFORMANCE_REPORT, 'Nothing was performed in that time.', (store) =>
        performanceReport(store, period),
      ),
    );
  concerts
    .command('unmatched')
    .description('list the works of programmes that match no record')
    .addOption(formatOption())
    .addHelpText('after', examples('concerts unmatched'))
    .action((_: unknown, command: Command) =>
      listing(command, PERFORMANCE_REPORT, 'Every work matches a record.', unmatchedWorks),
    );
}

function addProgrammeEdits(concerts: Command): void {
  concerts
    .command('append <concert> <query...>')
    .description('add the work that matches to a programme')
    .addHelpText('after', examples('concerts append 2026-12-24 rutter gloria'))
    .action(append);
  concerts
    .command('interval <concert> [duration]')
    .description('add an interval, of 20 minutes unless given')
    .option('--after <position>', 'otherwise at the end', wholeNumber)
    .addHelpText('after', examples('concerts interval 3 15 --after 2'))
    .action((given: string, duration: string | undefined, { after }: { after?: number }, command: Command) =>
      onProgramme(command, given, (edits) => edits.addingInterval(duration, after)),
    );
  concerts
    .command('move <concert>')
    .description('move an entry of a programme')
    .argument('<from>', 'its position', wholeNumber)
    .argument('<to>', 'its new position', wholeNumber)
    .addHelpText('after', examples('concerts move 3 4 1'))
    .action((given: string, from: number, to: number, _: unknown, command: Command) =>
      onProgramme(command, given, (edits) => edits.moving(from, to)),
    );
  concerts
    .command('remove <concert>')
    .description('remove an entry from a programme')
    .argument('<position>', 'as concerts show gives it', wholeNumber)
    .addHelpText('after', examples('concerts remove 3 2'))
    .action((given: string, position: number, _: unknown, command: Command) =>
      onProgramme(command, given, (edits) => edits.removing(position)),
    );
}

export function addConcerts(program: Command): void {
  const concerts = program
    .command('concerts')
    .description('list the concerts by date, or plan one')
    .addOption(formatOption())
    .addHelpText(
      'after',
      examples('concerts', 'import history.xlsx --concerts', 'print --programme 3 -o programme.pdf'),
    )
    .action((_: unknown, command: Command) =>
      listing(
        command,
        CONCERT_LIST,
        'There is no concert yet. Add one with: musiclib-tui concerts add DATE TITLE',
        async (store) => (await concertList(store)).map(({ row }) => row),
      ),
    );
  concerts
    .command('add <date> <title>')
    .description('add a concert')
    .option('--venue <venue>', 'where it is')
    .addHelpText('after', examples(`concerts add 2026-12-24 Carols --venue "St Mary's"`))
    .action((date: string, title: string, { venue = '' }: { venue?: string }, command: Command) =>
      withLibrary(command, async (store) => {
        await saveAndTell(store, () => addingConcert(store, { date, title, venue }));
      }),
    );
  addProgrammeEdits(concerts);
  addListings(concerts);
  concerts
    .command('lend <concert>')
    .description("hand out all of a programme's sets to a group")
    .requiredOption('--group <group>', 'each of its borrowers gets one part of each set')
    .option('--due <date>', 'when they are due back; otherwise a week after the concert')
    .option('--force', 'even if there are too few parts')
    .addHelpText('after', examples('concerts lend 3 --group Choir'))
    .action(
      (given: string, { group, due, force }: { group: string; due?: string; force?: boolean }, command: Command) =>
        onConcert(command, given, (store, concert) =>
          handingOutProgramme(store, concert, { group, due: due ?? dueAfter(concert), mayFallShort: force }),
        ),
    );
  concerts
    .command('delete <concert>')
    .description('delete a concert and its programme')
    .addHelpText('after', examples('concerts delete 3'))
    .action((given: string, _: unknown, command: Command) => onConcert(command, given, deletingConcert));
}
