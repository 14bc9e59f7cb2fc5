import type { Command } from 'commander';
import { addingBorrower, BORROWERS, listedBorrowers } from '../../model/circulation/borrowers.js';
import { presentBuiltIn } from '../../model/store/built-in-tables.js';
import type { Row } from '../../model/tables/row.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import type { ListFormat } from '../common/listing.js';
import { emitList, formatOption } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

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
}
