import type { Progress } from '../../../model/pace.js';
import type { Label, LabelRun } from '../../../model/print/labels/labels.js';
import { cornerOf } from '../../../model/print/labels/placement.js';
import { labelsOn } from '../../../model/print/labels/sheets.js';
import { counted, listed, quoted } from '../../../model/text/wording.js';
import { type Bars, bestBars, isEncodable, USUAL_MODULE } from './bars.js';
import { LabelFace } from './label-face.js';
import { Pen } from './pen.js';

/** What can be wrong with a label's bars: the fact, and the way out. */
const FLAWS = {
  unencodable: ['No bars on', 'Code 128 holds only Latin letters, digits and punctuation. Give another barcode.'],
  taken: ['No bars on', "A scan would find another item or part. Change that barcode, or the part's name."],
  tooLong: ['No bars on', 'The code is too long for this sheet. Use wider labels, or a shorter barcode.'],
  thin: [`Bars thinner than ${USUAL_MODULE} mm on`, 'Try one with your scanner, or use wider labels.'],
} as const;
type Flaw = keyof typeof FLAWS;
const MOST_NAMED = 3;

function flawOf({ barcode, codes }: Label, bars: Bars | undefined): Flaw | undefined {
  if (bars) return bars.moduleWidth < USUAL_MODULE ? 'thin' : undefined;
  if (!barcode) return undefined;
  if (codes.length === 0) return 'taken';
  return codes.some(isEncodable) ? 'tooLong' : 'unencodable';
}

/** Has a viewer's print dialog start at actual size. pdfkit has no public way to set it. */
function forbidScaling(document: PDFKit.PDFDocument): void {
  (document as unknown as { _root: { data: Record<string, unknown> } })._root.data.ViewerPreferences = document.ref({
    PrintScaling: 'None',
  });
}

/** `onDone` gets a sentence for each kind of flaw in the bars, and the characters that the font lacks. */
export async function* labelsPdf(
  run: LabelRun,
  { signal, report }: Progress,
  onDone: (warnings: string[], missing: string[]) => void,
): AsyncGenerator<Buffer> {
  const { title, sheet, skip, labels } = run;
  const pen = new Pen(title, sheet.paper);
  forbidScaling(pen.document());
  const flawed = new Map<Flaw, string[]>();
  for (const [index, label] of labels.entries()) {
    const place = (skip + index) % labelsOn(sheet);
    if (place === 0 && index > 0) {
      pen.document().addPage();
      yield* pen.written();
      report?.(`Writing… ${Math.floor((index * 100) / labels.length)}%`);
      await new Promise((next) => setImmediate(next));
      signal?.throwIfAborted();
    }
    const bars = bestBars(label.codes, sheet.size.x);
    new LabelFace(pen, sheet, cornerOf(run, place)).draw(label, bars);
    const flaw = flawOf(label, bars);
    if (flaw && !flawed.has(flaw)) flawed.set(flaw, []);
    if (flaw) flawed.get(flaw)?.push(quoted(label.barcode));
  }
  yield* pen.finish();
  const warnings = Array.from(flawed, ([flaw, barcodes]) => {
    const [fact, wayOut] = FLAWS[flaw];
    return `${fact} ${counted(barcodes.length, 'label')}: ${listed(barcodes, MOST_NAMED)}. ${wayOut}`;
  });
  onDone(warnings, [...pen.missing]);
}
