import type { Command } from 'commander';
import { fileExchange } from '../../io/file-exchange.js';
import { barcodeField } from '../../model/circulation/items/barcodes.js';
import { labelsOf } from '../../model/print/labels/labels.js';
import { afterChanges, givingBarcodes, withoutBarcodes } from '../../model/print/labels/new-barcodes.js';
import { placementOn } from '../../model/print/labels/placement.js';
import type { Sheet } from '../../model/print/labels/sheets.js';
import { PAPER_SIZES } from '../../model/print/paper.js';
import { requireShelfField } from '../../model/print/printout.js';
import { Refusal } from '../../model/refusal.js';
import type { Notice } from '../../model/remedy.js';
import type { ChangeSet } from '../../model/store/change-set.js';
import { allRows, type Store } from '../../model/store/store.js';
import type { Row } from '../../model/tables/row.js';
import type { Table } from '../../model/tables/table.js';
import { counted } from '../../model/text/wording.js';
import { withLibrary } from '../common/catalog-option.js';
import { tell, warn } from '../common/output.js';
import { withProgress } from '../common/progress.js';
import { saveAndTell } from '../common/saving.js';
import { matchingListing } from './matching-listing.js';
import { destinationOf, NEEDS_DESTINATION, type PrintOptions } from './print-options.js';
import { reportNoMatch } from './search.js';

function requirePdfOn({ name, paper }: Sheet, options: PrintOptions, command: Command): void {
  if (options.format === 'text') throw new Refusal('Labels are always a PDF. Leave out --format.');
  if (!options.format && /\.txt$/i.test(options.output ?? ''))
    throw new Refusal(`Labels are always a PDF, which ${options.output} is not. End the name in .pdf.`);
  if (command.getOptionValueSource('paper') !== 'default' && options.paper !== paper)
    throw new Refusal(`The sheet ${name} is ${PAPER_SIZES[paper].name} paper. Leave out --paper.`);
}

async function withNewBarcodes(store: Store, records: readonly Row[]): Promise<Row[]> {
  let given: ChangeSet | undefined;
  await saveAndTell(store, async () => {
    given = await givingBarcodes(store, records);
    return given;
  });
  return afterChanges(records, given?.changes);
}

function barcodesLacking(catalog: Table, records: readonly Row[]): Notice[] {
  if (!barcodeField(catalog))
    return [
      { message: 'The labels have no bars, as the catalog has no barcode field.', remedy: { setting: 'barcodeField' } },
    ];
  const { length } = withoutBarcodes(records);
  const message = `${counted(length, 'item has', 'items have')} no barcode, and so no bars. --give-barcodes gives out the next free ones.`;
  return length > 0 ? [{ message }] : [];
}

export function printLabels(text: string, sheet: Sheet, options: PrintOptions, command: Command): Promise<void> {
  requirePdfOn(sheet, options, command);
  const placement = placementOn(sheet, options.skip, options.offset);
  const destination = destinationOf(options);
  if (!destination) throw new Refusal(NEEDS_DESTINATION);
  return withLibrary(command, async (store, { catalog }) => {
    const sort = options.shelfList ? requireShelfField(catalog).name : options.sort;
    const listing = await matchingListing(store, catalog, text, sort);
    if (!listing) return;
    const found = await allRows(listing.selection);
    if (found.length === 0) return reportNoMatch(store, catalog, text);
    const records = options.giveBarcodes ? await withNewBarcodes(store, found) : found;
    const labels = await labelsOf(store, records, options.parts ? 'part' : 'item');
    const run = { ...placement, title: `${listing.title}: labels`, labels };
    const { summary, warnings } = await withProgress((progress) =>
      fileExchange(store).printLabels(run, destination, progress),
    );
    tell(summary);
    warn([...barcodesLacking(catalog, records), ...warnings.map((message) => ({ message }))]);
  });
}
