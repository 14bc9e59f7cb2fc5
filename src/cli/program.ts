import { existsSync } from 'node:fs';
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { Refusal } from '../model/refusal.js';
import { misspelling } from '../model/text/misspelling.js';
import { withoutPasswords } from '../model/text/passwords.js';
import { addBackup } from './commands/backup.js';
import { addBorrowers } from './commands/borrowers.js';
import { addCheck } from './commands/check.js';
import { addConcerts } from './commands/concerts.js';
import { addEditing } from './commands/edit.js';
import { addExport } from './commands/export.js';
import { addFields } from './commands/fields.js';
import { addHistory } from './commands/history.js';
import { addImport } from './commands/import.js';
import { addInit } from './commands/init.js';
import { addLinks } from './commands/links.js';
import { addLoans } from './commands/loans.js';
import { addParts } from './commands/parts.js';
import { addPrint } from './commands/print.js';
import { addSearch } from './commands/search.js';
import { addSql } from './commands/sql.js';
import { addUpkeep } from './commands/upkeep.js';
import { examples } from './common/examples.js';
import { tell } from './common/output.js';
import { readSpokenDates } from './common/spoken-dates.js';
import { openScreen, type ScreenOptions } from './screen.js';

/** A mistyped command would otherwise be taken for a catalog that does not exist yet. */
function refuseMistypedCommand(program: Command, [first = '', ...others]: readonly string[]): void {
  const near = program.commands.find((command) => misspelling(first, command.name()) <= 1)?.name();
  if (others.length === 0 && (!near || /[./]/.test(first) || existsSync(first))) return;
  throw new Refusal(
    `There is no command "${first.replace(/:\/\/.*/s, '://…')}". ${near ? `Did you mean ${near}?` : 'For the list, see: musiclib-tui --help'}`,
  );
}

function refuseInKiosk(program: Command, command: Command): void {
  const isAllowed = command === program || (['search', 'composers'].includes(command.name()) && !command.opts().table);
  if (program.opts().kiosk && !isAllowed)
    throw new Refusal('With --kiosk, only the catalog can be browsed and searched.');
}

export function buildProgram(): Command {
  const program = new Command('musiclib-tui')
    .description(`${manifest.description}.\nWithout a command, it opens the full screen.`)
    .usage('[options] [CATALOG | command]')
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's help, with examples")
    .option(
      '-c, --catalog <path|url>',
      'a file or mysql://USER@HOST/DATABASE (else $MUSICLIB_CATALOG, else ~/musiclib.txt)',
    )
    .option('--read-only', 'change nothing')
    .option('--kiosk', 'for a public terminal: browse and search the catalog, and nothing else')
    .hook('preAction', refuseInKiosk)
    .hook('preAction', readSpokenDates)
    .option('--demo', 'open the screen on a scratch copy of the sample library')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (message) =>
        tell(`musiclib-tui: ${withoutPasswords(message.replace(/^error: /, '')).trim()} (see --help)`),
    })
    .exitOverride()
    .addHelpText('after', examples('--demo', 'library.txt', 'search dvorak cello -c library.txt', 'help add'));
  for (const add of [
    addInit,
    addSearch,
    addEditing,
    addHistory,
    addCheck,
    addLinks,
    addImport,
    addExport,
    addPrint,
    addFields,
    addBackup,
    addLoans,
    addParts,
    addBorrowers,
    addConcerts,
    addUpkeep,
    addSql,
  ])
    add(program);
  return program.argument('[catalog...]').action(async (words: string[], options: ScreenOptions) => {
    refuseMistypedCommand(program, words);
    if (words[0] && options.catalog) throw new Refusal('Two catalogs are named. Give one.');
    await openScreen({ ...options, catalog: words[0] ?? options.catalog });
  });
}
