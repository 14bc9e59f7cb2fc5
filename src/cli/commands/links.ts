import type { Command } from 'commander';
import { Option } from 'commander';
import type { BrokenLink } from '../../model/changes/broken-links.js';
import { brokenLinks, likelyRecords, mendingLink } from '../../model/changes/broken-links.js';
import { selectMatching } from '../../model/derived/select.js';
import { Refusal } from '../../model/refusal.js';
import type { Store } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import { describeRow } from '../../model/tables/row.js';
import { COMPOSER, declareField } from '../../model/tables/table.js';
import { quoted } from '../../model/text/wording.js';
import { withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import type { ListFormat } from '../common/listing.js';
import { emitList, formatOption } from '../common/listing.js';
import { tell } from '../common/output.js';
import { saveAndTell } from '../common/saving.js';

interface LinkOptions {
  readonly to?: string;
  readonly gone?: boolean;
  readonly format: ListFormat;
}

const BROKEN_LINKS = {
  name: 'links',
  fields: ['id', COMPOSER, 'title', 'barcode', 'has'].map((name) => declareField(name, { width: 30 })),
};

async function requireBroken(store: Store, id: string): Promise<BrokenLink> {
  const broken = (await brokenLinks(store)).find(({ link }) => link.id === id);
  if (!broken) throw new Refusal(`No link ${quoted(id)} is waiting. Those that are, are listed by: musiclib-tui links`);
  return broken;
}

async function onlyRecord(store: Store, text: string): Promise<Row> {
  const [record, other] = await (await selectMatching(store, (await store.overview()).catalog, text)).rows(0, 2);
  if (!record || other)
    throw new Refusal(
      `${record ? 'Several records match' : 'No record matches'} ${quoted(text)}. Give another search.`,
    );
  return record;
}

async function mend(store: Store, id: string, { to, gone }: LinkOptions): Promise<void> {
  if (to !== undefined || gone)
    return void (await saveAndTell(store, async () =>
      mendingLink(store, await requireBroken(store, id), gone ? undefined : await onlyRecord(store, to ?? '')),
    ));
  const { catalog } = await store.overview();
  const broken = await requireBroken(store, id);
  const likely = (await likelyRecords(store, broken)).map((record) =>
    `\n  ${describeRow(catalog, record)} ${record.barcode ?? ''}`.trimEnd(),
  );
  throw new Refusal(
    `${broken.fact} Add --to with a search for its record, or --gone.${likely.length > 0 ? ' It may be:' : ''}${likely.join('')}`,
  );
}

async function list(store: Store, { to, gone, format }: LinkOptions): Promise<void> {
  if (to !== undefined || gone) throw new Refusal('Give the id of the link too, as the list of links has it.');
  const rows = (await brokenLinks(store)).map(({ link, holders }) =>
    Object.fromEntries(BROKEN_LINKS.fields.map(({ name }) => [name, link[name] ?? holders])),
  );
  await emitList(format, BROKEN_LINKS, [rows]);
  if (rows.length === 0) tell('No link is waiting.');
}

export function addLinks(program: Command): void {
  program
    .command('links [id]')
    .description("list the loans, parts and programmes' entries that another program's edit cut from their record")
    .option('--to <query>', 'link them to the record that matches')
    .addOption(new Option('--gone', 'their record has gone: loans end as lost, and parts are deleted').conflicts('to'))
    .addOption(formatOption())
    .addHelpText('after', examples('links', 'links 41.1 --to barcode=004211'))
    .action((id: string | undefined, options: LinkOptions, command: Command) =>
      withLibrary(command, (store) => (id === undefined ? list(store, options) : mend(store, id, options))),
    );
}
