import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Progress } from '../model/pace.js';
import type { Destination, Exchange, FormatName } from '../model/ports/exchange.js';
import { fieldsInUse, type Listing } from '../model/print/printout.js';
import type { Store } from '../model/store/store.js';
import type { Row } from '../model/tables/row.js';
import { counted } from '../model/text/wording.js';
import { EXPORT_FORMATS } from './formats/index.js';
import { pacedPages } from './paced-pages.js';
import type { Backend } from './store/backend.js';
import { storedRecords } from './stored-records.js';
import { fetchCommand } from './system/fetch-command.js';
import { localPaper } from './system/local-paper.js';
import { complete, expanded, listFolder, writableFolder } from './system/typed-paths.js';
import { type Pieces, writeOutput } from './system/write-output.js';

function expandedIn<Target extends Destination>(target: Target): Target {
  return 'path' in target ? { ...target, path: expanded(target.path) } : target;
}

export async function* exported(
  store: Store,
  listing: Listing,
  format: FormatName,
  options: Progress & { readonly root?: string } = {},
): Pieces {
  const { table } = listing;
  const stored = storedRecords(listing, options);
  const fields = stored ? table.fields : (await fieldsInUse(listing)).all;
  const names = fields.map((field) => field.name);
  const wholeTable = (): AsyncGenerator<Row[]> =>
    pacedPages(
      { ...listing, selection: store.select({ table: table.name }, options.signal) },
      { signal: options.signal },
    );
  const output = { table, fields, names, pages: pacedPages(listing, options), stored, wholeTable, root: options.root };
  const writer = EXPORT_FORMATS.find(({ name }) => name === format.name)?.write;
  if (!writer) throw new Error(`The format ${format.name} has no writer`);
  for await (const piece of await writer(output)) {
    options.signal?.throwIfAborted();
    yield piece;
  }
}

/** Files and printers of this machine. Nothing is ever written over the catalog. */
export function fileExchange(store: Backend): Exchange {
  const { catalogPath } = store;
  return {
    exportFormats: EXPORT_FORMATS,
    paper: localPaper(process.env),
    read: async (path, options, progress) =>
      (await import('./formats/read-source.js')).readSource(expanded(path), options, progress),
    export: async (listing, path, format, options) => {
      const place = await writeOutput(expanded(path), exported(store, listing, format, options), catalogPath);
      return `Exported ${counted(await listing.selection.count(), 'record')} to ${place}.`;
    },
    print: async (printout, target, progress) =>
      (await import('./printing.js')).print(printout, expandedIn(target), catalogPath, progress),
    printLabels: async (run, destination, progress) =>
      (await import('./printing.js')).printLabels(run, expandedIn(destination), catalogPath, progress),
    readText: async (path) => {
      const bytes = await (await import('./formats/read-source.js')).readInput(expanded(path));
      return (await (await import('./formats/common/decode-text.js')).decodeText(bytes, path)).text;
    },
    openSql: async (wording) => (await import('./sql/open-sql.js')).openSql(store, wording),
    exportResult: async (events, path, format) => {
      const place = await writeOutput(
        expanded(path),
        (await import('./sql/result-text.js')).resultText(events, format),
        catalogPath,
      );
      return `Exported the result to ${place}.`;
    },
    backUp: async (path) => (await import('./backup/back-up.js')).backUp(store, expanded(path)),
    planRestore: async (path) => (await import('./backup/plan-restore.js')).planRestore(store, expanded(path)),
    exists: (path) =>
      stat(expanded(path)).then(
        () => true,
        () => false,
      ),
    printers: async () => (await import('./system/printer.js')).usablePrinters(),
    writableFolder,
    fetchCommand: (path) => fetchCommand(resolve(expanded(path)), process.env),
    listFolder: (path) => listFolder(path, catalogPath),
    complete,
  };
}
