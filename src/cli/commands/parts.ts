import type { Command } from 'commander';
import type { ItemState, Part } from '../../model/circulation/item-state.js';
import { describeLoansByCount, PART_LIST, partRow } from '../../model/circulation/loan-list.js';
import { markingFound, markingMissing, namingParts, removingParts } from '../../model/circulation/part-edits.js';
import { requireScanned, requireScannedPart, requireSet } from '../../model/circulation/scanned-parts.js';
import { namingPartsFromScoring } from '../../model/circulation/scored-parts.js';
import { Refusal } from '../../model/refusal.js';
import type { Store } from '../../model/store/store.js';
import { quoted } from '../../model/text/wording.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import type { ListFormat } from '../common/listing.js';
import { emitList, formatOption } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

const ON_PARTS = [
  ['remove', 'take named parts off a set', removingParts, '"004212/Oboe 3"'],
  ['missing', 'mark parts as missing, which ends their loans', markingMissing, '004212/7'],
  ['found', 'mark missing parts as in again', markingFound, '004212/7'],
] as const;

async function partsOfOneSet(store: Store, codes: readonly string[]): Promise<{ item: ItemState; parts: Part[] }> {
  const { item } = await requireScannedPart(store, codes[0] ?? '');
  const parts = new Map<string, Part>();
  for (const code of codes) {
    const { item: its, part } = await requireScannedPart(store, code);
    if (its.barcode !== item.barcode)
      throw new Refusal(`${quoted(code)} is a part of another set. Give one set at a time.`);
    parts.set(part.name, part);
  }
  return { item, parts: [...parts.values()] };
}

export function addParts(program: Command): void {
  const parts = program
    .command('parts')
    .description("list, name or mark a set's parts, which until they are named are its copies by number")
    .addHelpText('after', examples('parts list 004212', 'parts missing 004212/7'));
  parts
    .command('list <barcode>')
    .description('list the parts, each in, out or missing')
    .addOption(formatOption())
    .addHelpText('after', examples('parts list 004212'))
    .action((barcode: string, { format }: { format: ListFormat }, command: Command) =>
      withLibrary(command, async (store) => {
        const { item, part: only } = await requireScanned(store, barcode);
        await emitList(format, PART_LIST, [(only ? [only] : item.parts).map((part) => partRow(item, part))]);
        const note = describeLoansByCount(item);
        if (note) tell(note);
      }),
    );
  parts
    .command('add <barcode> [name...]')
    .description('name parts, after those that the set has')
    .option('--from-scoring', "first name the parts that the record's scoring calls for and the set lacks")
    .addHelpText('after', examples('parts add 004212 Score "Oboe 1" "Oboe 2"', 'parts add 004212 --from-scoring'))
    .action((barcode: string, names: string[], { fromScoring }: { fromScoring?: boolean }, command: Command) => {
      if (names.length === 0 && !fromScoring)
        throw new Refusal('No part is named. Give the names after the barcode, or --from-scoring.');
      return withLibrary(command, async (store) => {
        await saveAndTell(store, async () => {
          const { item } = await requireSet(store, barcode);
          return (fromScoring ? namingPartsFromScoring : namingParts)(store, item, names);
        });
      });
    });
  for (const [name, description, edit, example] of ON_PARTS)
    parts
      .command(`${name} <barcode/part...>`)
      .description(description)
      .addHelpText('after', examples(`parts ${name} ${example}`))
      .action((codes: string[], _: unknown, command: Command) =>
        withLibrary(command, async (store) => {
          await saveAndTell(store, async () => {
            const { item, parts: named } = await partsOfOneSet(store, codes);
            return edit(await store.overview(), item, named);
          });
        }),
      );
}
