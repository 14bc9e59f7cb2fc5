import { type Command, Option } from 'commander';
import { createLibrary, nameOfTarget } from '../../io/open-backend.js';
import { libraryKinds } from '../../model/tables/library-kinds.js';
import { type CatalogOptions, catalogPath, refuseIfReadOnly } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { tell } from '../common/output.js';
import { askPassword } from '../common/password.js';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('make an empty catalog')
    .addOption(
      new Option('--for <kind>', 'with the fields that suit it').choices([
        ...libraryKinds().map(({ name }) => name),
        'general',
      ]),
    )
    .addHelpText('after', examples('init -c library.txt', 'init --for choir -c choir.txt'))
    .action(async ({ for: kind }: { for?: string }, command: Command) => {
      const options = command.optsWithGlobals<CatalogOptions>();
      refuseIfReadOnly(options);
      const note = await createLibrary(
        catalogPath(options),
        { askPassword },
        libraryKinds().find(({ name }) => name === kind)?.catalog,
      );
      tell(`Created ${await nameOfTarget(catalogPath(options))}.${note ? ` ${note}` : ''}`);
    });
}
