import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import type { Progress } from '../model/pace.js';
import type { Exchange, FormatName, PrintTarget } from '../model/ports/exchange.js';
import { fieldsInUse, type Listing, type Printout, printedText } from '../model/print/printout.js';
import { PAGE, pagesOf, type Store } from '../model/store/store.js';
import type { Row } from '../model/tables/row.js';
import { counted } from '../model/text/wording.js';
import { EXPORT_FORMATS } from './formats/index.js';
import type { Backend } from './store/backend.js';
import { type Pieces, writeOutput } from './system/write-output.js';

const ROWS_BETWEEN_TURNS = 200;

/** No shell has expanded a path that was typed on the screen. */
function expanded(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}

async function* pacedPages({ selection }: Listing, { signal, report }: Progress = {}): AsyncGenerator<Row[]> {
  const count = await selection.count();
  let done = 0;
  for await (const page of pagesOf(selection)) {
    for (let start = 0; start < page.length; start += ROWS_BETWEEN_TURNS) {
      signal?.throwIfAborted();
      if (count > page.length) report?.(`Writing… ${Math.floor(((done + start) * 100) / count)}%`);
      yield page.slice(start, start + ROWS_BETWEEN_TURNS);
      await new Promise((next) => setImmediate(next));
    }
    done += page.length;
  }
  // A workbook's strings and a PDF's fonts are written only now.
  if (count > PAGE) report?.('Finishing the file…');
  await new Promise((next) => setImmediate(next));
}

export async function* exported(
  store: Store,
  listing: Listing,
  format: FormatName,
  options: Progress & { readonly root?: string } = {},
): Pieces {
  const { table } = listing;
  const { all: fields } = await fieldsInUse(listing);
  const names = fields.map((field) => field.name);
  const wholeTable = (): AsyncGenerator<Row[]> =>
    pacedPages(
      { ...listing, selection: store.select({ table: table.name }, options.signal) },
      { signal: options.signal },
    );
  const output = { table, fields, names, pages: pacedPages(listing, options), wholeTable, root: options.root };
  const writer = EXPORT_FORMATS.find(({ name }) => name === format.name)?.write;
  if (!writer) throw new Error(`The format ${format.name} has no writer`);
  for await (const piece of await writer(output)) {
    options.signal?.throwIfAborted();
    yield piece;
  }
}

async function print(
  printout: Printout,
  target: PrintTarget,
  catalogPath?: string,
  progress?: Progress,
): Promise<string> {
  let caveat = '';
  const onMissing = (characters: string[]): void => {
    caveat = ` The font lacks ${counted(characters.length, 'character')} (${characters.slice(0, 5).join(' ')}); a text file keeps them.`;
  };
  const pieces =
    target.format === 'pdf'
      ? (await import('./formats/pdf.js')).pdfBytes(printout, pacedPages(printout, progress), target.paper, onMissing)
      : printedText(printout);
  const records = counted(await printout.selection.count(), 'record');
  if ('path' in target) {
    const place = await writeOutput(expanded(target.path), pieces, catalogPath);
    return `Printed ${records} to ${place}.${caveat}`;
  }
  const answer = await (await import('./system/printer.js')).sendToPrinter(
    target.printer,
    printout.title,
    target.paper,
    pieces,
  );
  return `Sent ${records} to the printer${answer && `: ${answer}`}.${caveat}`;
}

async function complete(typed: string): Promise<string | undefined> {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const entries = await readdir(expanded(folder) || '.', { withFileTypes: true }).catch(() => []);
  const [first] = entries
    .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''))
    .filter((path) => path.startsWith(typed) && (path[folder.length] !== '.' || typed.length > folder.length))
    .sort();
  return typed && first !== typed ? first : undefined;
}

/** Files and printers of this machine. Nothing is ever written over the catalog. */
export function fileExchange(store: Backend): Exchange {
  const { catalogPath } = store;
  return {
    exportFormats: EXPORT_FORMATS,
    read: async (path, options, progress) =>
      (await import('./formats/read-source.js')).readSource(expanded(path), options, progress),
    export: async (listing, path, format, options) => {
      const place = await writeOutput(expanded(path), exported(store, listing, format, options), catalogPath);
      return `Exported ${counted(await listing.selection.count(), 'record')} to ${place}.`;
    },
    print: (printout, target, progress) => print(printout, target, catalogPath, progress),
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
    complete,
  };
}
