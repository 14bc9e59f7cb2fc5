import { type Command, Option } from 'commander';
import { handingOutScanned } from '../../model/circulation/hand-out.js';
import { lending } from '../../model/circulation/lending.js';
import type { LoanFilter } from '../../model/circulation/loan-list.js';
import { ENDED_LOAN_LIST, LOAN_LIST, loanList } from '../../model/circulation/loan-list.js';
import { collectingAll, renewingScanned, returningScanned } from '../../model/circulation/settling.js';
import { Refusal } from '../../model/refusal.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import type { Store } from '../../model/store/store.js';
import { quoted } from '../../model/text/wording.js';
import { wholeNumber } from '../common/arguments.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { emitList, formatOption, type ListFormat } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

interface LoanOptions {
  readonly to?: string;
  readonly group?: string;
  readonly force?: boolean;
  readonly all?: boolean;
  readonly except?: string;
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

function lend(store: Store, barcode: string, { to, group, due, copies, force }: LoanOptions): Promise<ChangeSet> {
  if (group !== undefined) return handingOutScanned(store, barcode, { group, due, mayFallShort: force });
  if (to === undefined) throw new Refusal('A loan needs a borrower. Give --to NAME, or --group GROUP.');
  return lending(store, { barcode, borrower: to, due, copies });
}

function takeBack(store: Store, barcode: string, options: LoanOptions): Promise<ChangeSet> {
  if (options.all) return collectingAll(store, barcode, options.except);
  if (options.except !== undefined) throw new Refusal('--except leaves parts out of a collection. Add --all.');
  return returningScanned(store, barcode, options);
}

export function addLoans(program: Command): void {
  const from = ['--from <name>', 'the borrower, where several have copies'] as const;
  program
    .command('lend <barcode>')
    .description('lend an item, or with BARCODE/PART one part of it')
    .option('--to <name>', "the borrower's name or card")
    .addOption(
      new Option('--group <group>', 'hand out one part to each borrower of the group who has none').conflicts([
        'to',
        'copies',
      ]),
    )
    .option('--force', 'with --group, even if there are too few parts')
    .option('--due <date>', 'when it is due back; otherwise in 28 days')
    .option('--copies <n>', 'how many; otherwise one', wholeNumber)
    .addHelpText(
      'after',
      examples(
        'lend 004212 --to "Chamber choir" --copies 30 --due 2026-06-30',
        'lend 004212/7 --to "Lee, Ann"',
        'lend 004212 --group Choir',
      ),
    )
    .action(circulating(lend));
  program
    .command('return <barcode>')
    .description('take back a loan, or with BARCODE/PART one part')
    .option(...from)
    .option('--copies <n>', 'how many; otherwise all', wholeNumber)
    .addOption(new Option('--all', 'collect the set from everyone').conflicts(['from', 'copies']))
    .option('--except <parts>', 'with --all, the parts that stay out, with commas between')
    .addHelpText('after', examples('return 004212', 'return 004212/7', 'return 004212 --all --except 7,12'))
    .action(circulating(takeBack));
  program
    .command('renew <barcode>')
    .description('give a loan a later due date')
    .option(...from)
    .option('--due <date>', 'the new date; otherwise 28 days more')
    .addHelpText('after', examples('renew 004212'))
    .action(circulating(renewingScanned));
  program
    .command('loans')
    .description('list what is out, the soonest due first')
    .option('--overdue', 'only what is overdue')
    .addOption(new Option('--returned', 'those that have ended instead, the newest first').conflicts('overdue'))
    .option('--to <name>', 'only what this borrower has')
    .addOption(formatOption())
    .addHelpText('after', examples('loans --overdue', 'loans --to "Lee, Ann"', 'loans --returned'))
    .action(
      ({ overdue, returned, to, format }: LoanFilter & { overdue?: boolean; format: ListFormat }, command: Command) =>
        withLibrary(command, async (store) => {
          const loans = await loanList(store, { onlyOverdue: overdue, returned, to });
          await emitList(format, returned ? ENDED_LOAN_LIST : LOAN_LIST, [loans]);
          const none = returned ? 'No loan has ended' : `Nothing is ${overdue ? 'overdue' : 'on loan'}`;
          if (loans.length === 0)
            tell(`${none}${to === undefined ? '' : ` ${returned ? 'for' : 'to'} ${quoted(to)}`}.`);
        }),
    );
}
