import type { Command } from 'commander';
import { addingBorrower, BORROWERS, listedBorrowers } from '../../model/circulation/borrowers.js';
import type { ForgetRequest } from '../../model/forgetting/forget.js';
import { Refusal } from '../../model/refusal.js';
import { presentBuiltIn } from '../../model/store/built-in-tables.js';
import type { Row } from '../../model/tables/row.js';
import { visible } from '../../model/text/display.js';
import { withLibrary } from '../common/catalog-option.js';
import { confirms } from '../common/confirm.js';
import { examples } from '../common/examples.js';
import type { ListFormat } from '../common/listing.js';
import { emitList, formatOption } from '../common/listing.js';
import { nothingFound, reportingWaits, tell, warn } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

interface ForgetOptions {
  readonly before?: string;
  readonly yes?: boolean;
}

function requestOf(name: string | undefined, before: string | undefined): ForgetRequest {
  if (name !== undefined && before === undefined) return { name };
  if (before !== undefined && name === undefined) return { before };
  throw new Refusal('Give either a name or --before with a date.');
}

async function confirmForgetting(warning: string): Promise<void> {
  if (!process.stdin.isTTY) throw new Refusal(`${warning} To go ahead, add --yes.`);
  if (!(await confirms(`${visible(warning)} Go ahead?`))) throw new Refusal('Nothing was erased.');
}

function forgetBorrowers(name: string | undefined, { before, yes }: ForgetOptions, command: Command): Promise<void> {
  const request = requestOf(name, before);
  return withLibrary(command, async (store) => {
    const { forget } = await import('../../model/forgetting/forget.js');
    const trial = yes ? undefined : await forget(store, request, { isTrial: true });
    if (trial?.isFound) await confirmForgetting(trial.message);
    const { isFound, message, warnings } =
      trial?.isFound === false ? trial : await forget(store, request, reportingWaits());
    // Finding no old loans is no failure for a job that runs every month.
    if (isFound || 'before' in request) tell(message);
    else nothingFound(message);
    warn(warnings.map((warning) => ({ message: warning })));
  });
}

export function addBorrowers(program: Command): void {
  const borrowers = program
    .command('borrowers')
    .description('list the borrowers, or add or forget one')
    .addOption(formatOption())
    .addHelpText(
      'after',
      examples(
        'borrowers',
        'import singers.xlsx --table borrowers',
        'modify --table borrowers name:lee --set number=7',
      ),
    )
    .action(({ format }: { format: ListFormat }, command: Command) =>
      withLibrary(command, async (store, overview) => {
        const rows = await listedBorrowers(store);
        await emitList(format, presentBuiltIn(overview, BORROWERS) ?? BORROWERS, [rows]);
        if (rows.length === 0) tell('No borrower is listed. Add one with: musiclib-tui borrowers add NAME');
      }),
    );
  borrowers
    .command('add <name>')
    .description('list a borrower')
    .option('--group <group>', 'their group, or several with commas between')
    .option('--number <n>', 'the copy, or the named part, that they get when a set is handed out')
    .option('--email <address>', 'their e-mail address, for reminders')
    .option('--barcode <card>', "their card's barcode")
    .addHelpText('after', examples('borrowers add "Lee, Ann" --group Choir --number 7'))
    .action((name: string, values: Row, command: Command) =>
      withLibrary(command, async (store) => {
        await saveAndTell(store, () => addingBorrower(store, { ...values, name }));
      }),
    );
  borrowers
    .command('forget [name]')
    .description('erase a person, by name or card, from the loans, the history and the kept copies; ask first')
    .option('--before <date>', 'instead, erase the names on the loans returned by that day')
    .option('-y, --yes', 'do not ask')
    .addHelpText('after', examples('borrowers forget "Lee, Ann"', 'borrowers forget --before 2025-12-31 --yes'))
    .action(forgetBorrowers);
}
