import type { Command } from 'commander';
import { catalogOf } from '../../io/file/library-state.js';
import { fileExchange } from '../../io/file-exchange.js';
import { counted } from '../../model/text/wording.js';
import { type CatalogOptions, catalogPath, refuseIfReadOnly, withLibrary } from '../catalog-option.js';
import { examples } from '../examples.js';
import { reportingWaits, tell } from '../output.js';

async function restoreFrom(file: string, { replace }: { replace?: boolean }, command: Command): Promise<void> {
  const options = command.optsWithGlobals<CatalogOptions>();
  refuseIfReadOnly(options);
  const backup = await (await import('../../io/backup/read-backup.js')).readBackup(file);
  const kept = await (await import('../../io/backup/restore.js')).restore(backup, catalogPath(options), {
    ...reportingWaits(),
    replace,
  });
  for (const unknown of backup.unknown) tell(`Not recognized, and left out: ${unknown}.`);
  if (kept) tell(`The old files are kept as ${kept}.`);
  const { contents, history } = backup;
  const held = [
    counted(catalogOf(contents).count, 'record'),
    counted(contents.texts.size - 1, 'other table'),
    counted(history.length, 'change'),
  ];
  tell(`Restored ${held.join(', ')} to ${catalogPath(options)}.`);
}

export function addBackup(program: Command): void {
  program
    .command('backup')
    .description('write the schema, every table and the history to one file')
    .requiredOption('-o, --output <file>', 'ending in .xml or .json')
    .addHelpText('after', examples('backup -o library-2026-03.xml'))
    .action(({ output }: { output: string }, command: Command) =>
      withLibrary(command, async (store) => tell(await fileExchange(store).backUp(output))),
    );

  program
    .command('restore')
    .description('rebuild a library from a backup')
    .argument('<file>', 'the backup')
    .option('--replace', 'replace the library if it is there, and keep copies of its files')
    .addHelpText('after', examples('restore library-2026-03.xml -c library.txt'))
    .action(restoreFrom);
}
