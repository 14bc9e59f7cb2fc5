import type { Command } from 'commander';
import { LOAN_LIST, lending, loanList, renewing, returning, settlingScanned } from '../../model/circulation/loans.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import type { Store } from '../../model/store/store.js';
import { wholeNumber } from '../common/arguments.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

interface LoanOptions {
  readonly to: string;
  readonly from?: string;
  readonly due?: string;
  readonly copies?: number;
}

function circulating(
  plan: (store: Store, barcode: string, options: LoanOptions) => Promise<ChangeSet>,
): (barcode: string, options: LoanOptions, command: Command) => Promise<void> {
  return (barcode, options, command) =>
    withLibrary(command, async (store) => {
      await saveAndTell(store, () => plan(store, barcode, options));
    });
}

export function addLoans(program: Command): void {
  const from = ['--from <name>', 'the borrower, where several have copies'] as const;
  program
    .command('lend <barcode>')
    .description('lend a record')
    .requiredOption('--to <name>', 'the borrower')
    .option('--due <date>', 'when it is due back; otherwise in 28 days')
    .option('--copies <n>', 'how many; otherwise one', wholeNumber)
    .addHelpText('after', examples('lend 004212 --to "Chamber choir" --copies 30 --due 2026-06-30'))
    .action(
      circulating((store, barcode, { to, due, copies }) => lending(store, { barcode, borrower: to, due, copies })),
    );
  program
    .command('return <barcode>')
    .description('take back a loan')
    .option(...from)
    .option('--copies <n>', 'how many; otherwise all', wholeNumber)
    .addHelpText('after', examples('return 004212'))
    .action(
      circulating((store, barcode, options) =>
        settlingScanned(store, barcode, options.from, (loans) => returning(store, loans, options.copies)),
      ),
    );
  program
    .command('renew <barcode>')
    .description('give a loan a later due date')
    .option(...from)
    .option('--due <date>', 'the new date; otherwise 28 days more')
    .addHelpText('after', examples('renew 004212'))
    .action(
      circulating((store, barcode, options) =>
        settlingScanned(store, barcode, options.from, (loans) => renewing(store, loans, options.due)),
      ),
    );
  program
    .command('loans')
    .description('list what is out, the soonest due first')
    .option('--overdue', 'only what is overdue')
    .addOption(formatOption())
    .addHelpText('after', examples('loans --overdue'))
    .action(({ overdue, format }: { overdue?: boolean; format: ListFormat }, command: Command) =>
      withLibrary(command, async (store) => {
        const loans = await loanList(store, overdue);
        await emitList(format, LOAN_LIST, [loans]);
        if (loans.length === 0) tell(overdue ? 'Nothing is overdue.' : 'Nothing is on loan.');
      }),
    );
}
