import type { Command } from 'commander';
import { createCatalog } from '../../io/file/create.js';
import { type CatalogOptions, catalogPath, refuseIfReadOnly } from '../catalog-option.js';
import { examples } from '../examples.js';
import { tell } from '../output.js';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('make an empty catalog')
    .addHelpText('after', examples('init -c library.txt'))
    .action(async (_: unknown, command: Command) => {
      const options = command.optsWithGlobals<CatalogOptions>();
      refuseIfReadOnly(options);
      await createCatalog(catalogPath(options));
      tell(`Created ${catalogPath(options)}.`);
    });
}
