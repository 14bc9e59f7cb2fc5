import { Refusal } from '../../refusal.js';
import { quoted } from '../../text/wording.js';
import { PAPER_SIZES } from '../paper.js';
import { labelsOn, type Pair, type Sheet } from './sheets.js';

/** Where a run of labels goes on its sheets. */
export interface Placement {
  readonly sheet: Sheet;
  /** How many labels of the first sheet are already used, counting along the rows. */
  readonly skip: number;
  /** In mm, to the right and down. */
  readonly offset: Pair;
}

const LENGTH = /^[-+]?(\d+\.?\d*|\.\d+)$/;

function offsetOf(text: string): Pair {
  if (!text.trim()) return { x: 0, y: 0 };
  const lengths = text.split(',').map((length) => length.trim());
  if (lengths.length !== 2 || !lengths.every((length) => LENGTH.test(length)))
    throw new Refusal(`The offset ${quoted(text)} is not two lengths. Give mm right and down, such as 0.5,-1.`);
  return { x: Number(lengths[0]), y: Number(lengths[1]) };
}

/** The top left corner of a sheet's label, from 0, in mm. */
export function cornerOf({ sheet, offset }: Omit<Placement, 'skip'>, index: number): Pair {
  return {
    x: sheet.margin.x + offset.x + (index % sheet.across) * sheet.pitch.x,
    y: sheet.margin.y + offset.y + Math.floor(index / sheet.across) * sheet.pitch.y,
  };
}

/** `typedOffset` is X,Y or empty. Refuses what would not fit on the sheet. */
export function placementOn(sheet: Sheet, skip = 0, typedOffset = ''): Placement {
  const count = labelsOn(sheet);
  if (skip < 0 || skip >= count)
    throw new Refusal(`A ${sheet.name} sheet has ${count} labels. Give from 0 to ${count - 1} as already used.`);
  const offset = offsetOf(typedOffset);
  const last = cornerOf({ sheet, offset: { x: 0, y: 0 } }, count - 1);
  const { width, height } = PAPER_SIZES[sheet.paper];
  const tenths = (length: number): number => Math.floor(length * 10 + 1e-6) / 10;
  const least = { x: -tenths(sheet.margin.x), y: -tenths(sheet.margin.y) };
  const most = { x: tenths(width - last.x - sheet.size.x), y: tenths(height - last.y - sheet.size.y) };
  if (offset.x < least.x || offset.y < least.y || offset.x > most.x || offset.y > most.y)
    throw new Refusal(
      `The offset ${quoted(typedOffset)} pushes labels off the page. Keep it between ${least.x},${least.y} and ${most.x},${most.y}.`,
    );
  return { sheet, skip, offset };
}
