import type { Progress } from '../model/pace.js';
import type { Destination, PrintedLabels, PrintTarget } from '../model/ports/exchange.js';
import type { LabelRun } from '../model/print/labels/labels.js';
import { labelsOn } from '../model/print/labels/sheets.js';
import { type Printout, printedText } from '../model/print/printout.js';
import { counted } from '../model/text/wording.js';
import { pacedPages } from './paced-pages.js';
import { sendToPrinter } from './system/printer.js';
import { type Pieces, writeOutput } from './system/write-output.js';

interface Job {
  readonly title: string;
  /** What a message calls it. */
  readonly summary: string;
  readonly pieces: Pieces;
  readonly printerOptions: readonly string[];
}

/** For pages that go to different people, or are peeled off. */
const ONE_SIDED = 'sides=one-sided';

async function deliver(job: Job, destination: Destination, catalogPath?: string): Promise<string> {
  if ('path' in destination)
    return `Printed ${job.summary} to ${await writeOutput(destination.path, job.pieces, catalogPath)}.`;
  const answer = await sendToPrinter(destination.printer, job.title, job.printerOptions, job.pieces);
  return `Sent ${job.summary} to the printer${answer && `: ${answer}`}.`;
}

function fontLacks(characters: readonly string[]): string {
  return `The font lacks ${counted(characters.length, 'character')} (${characters.slice(0, 5).join(' ')})`;
}

export async function print(
  printout: Printout,
  target: PrintTarget,
  catalogPath?: string,
  progress?: Progress,
): Promise<string> {
  let caveat = '';
  const onMissing = (characters: string[]): void => {
    if (characters.length > 0) caveat = ` ${fontLacks(characters)}; a text file keeps them.`;
  };
  const pieces =
    target.format === 'pdf'
      ? (await import('./formats/pdf/typesetter.js')).printoutPdf(
          printout,
          pacedPages(printout, progress),
          target.paper,
          onMissing,
        )
      : printedText(printout);
  const { title, sections = [], summary = counted(await printout.selection.count(), 'record') } = printout;
  const printerOptions = [`media=${target.paper}`, ...(sections.length > 1 ? [ONE_SIDED] : [])];
  return (await deliver({ title, summary, pieces, printerOptions }, target, catalogPath)) + caveat;
}

export async function printLabels(
  run: LabelRun,
  destination: Destination,
  catalogPath?: string,
  progress: Progress = {},
): Promise<PrintedLabels> {
  const { title, labels, sheet, skip } = run;
  const warnings: string[] = [];
  const pieces = (await import('./formats/pdf/label-sheets.js')).labelsPdf(run, progress, (flaws, missing) => {
    warnings.push(...flaws);
    if (missing.length > 0) warnings.push(`${fontLacks(missing)}, and prints a box for each.`);
  });
  const sheets = Math.ceil((skip + labels.length) / labelsOn(sheet));
  const summary = `${counted(labels.length, 'label')} on ${counted(sheets, 'sheet')}`;
  const printerOptions = [`media=${sheet.paper}`, 'print-scaling=none', ONE_SIDED];
  return { summary: await deliver({ title, summary, pieces, printerOptions }, destination, catalogPath), warnings };
}
