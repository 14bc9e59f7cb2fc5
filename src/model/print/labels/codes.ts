import type { ItemState, Part } from '../../circulation/item-state.js';
import { valueIn } from '../../tables/row.js';
import { fold } from '../../text/fold.js';

/** Code 128 holds only ASCII. A scan is matched by its folded text, so other characters are folded. */
function nearestAscii(text: string): string {
  return text.replace(/[^\0-\x7f]+/g, fold).trim();
}

export function codeOfItem(barcode: string): string {
  return nearestAscii(barcode);
}

/** The scans that name a part, the most telling first. */
export function codesOfPart(item: ItemState, part: Part): string[] {
  const other = item.isNamed ? `#${valueIn(part.row, 'position').trim()}` : `0${part.name}`;
  return [nearestAscii(part.name), other]
    .filter((name) => item.partNamed(name)?.name === part.name)
    .map((name) => nearestAscii(item.codeOf({ name })));
}
