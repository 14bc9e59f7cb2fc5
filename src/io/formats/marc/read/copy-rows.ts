import { type Row, valueIn } from '../../../../model/tables/row.js';
import { quoted } from '../../../../model/text/wording.js';
import { type Copy, holdingsOf } from './copies.js';
import type { Decisions } from './decisions.js';
import type { Entries, Entry } from './entries.js';
import type { ItemLayout } from './item-layouts.js';
import { withFirstNoteAsField } from './own-records.js';
import { withoutPunctuation } from './reading.js';
import { RELEASED_HEADERS } from './released-reading.js';

export interface CopyRow {
  readonly number: number;
  /** Shared by all copies of the record. */
  readonly described: Row;
  readonly copy: Row;
  readonly released?: readonly string[];
}

const NO_COPY: Copy = { mark: '', barcode: '', medium: '', isWithdrawn: false };
const RELEASED_BARCODE = RELEASED_HEADERS.indexOf('barcode');

export const cellOf = ({ described, copy }: CopyRow, header: string): string =>
  valueIn(copy, header) || valueIn(described, header);

/** Pairs each row with the one that version 0.1 made of its copy, unless they are the same. */
function withReleased(rows: readonly CopyRow[], { released }: Entry): CopyRow[] {
  const byBarcode = new Map(released.map((cells) => [cells[RELEASED_BARCODE], cells]));
  const matches = rows.map((row) => byBarcode.get(withoutPunctuation(cellOf(row, 'barcode'))));
  // A copy that it passed over belongs to the record that it did make.
  const fallback = matches.find(Boolean) ?? released[0];
  const isShared = rows.length > 1 && new Set(matches.map((cells) => cells ?? fallback)).size < rows.length;
  return rows.map((row, index) => {
    const cells = matches[index] ?? fallback;
    const isSame = [...RELEASED_HEADERS, ...Object.keys(row.described)].every(
      (header) => cellOf(row, header) === (cells?.[RELEASED_HEADERS.indexOf(header)] ?? ''),
    );
    return isSame && !isShared ? row : { ...row, released: cells };
  });
}

/** A row for each copy that is held. Warnings and unused tags go to `entries`. */
export function copyRowsOf(
  entry: Entry,
  entries: Entries,
  layouts: ReadonlyMap<string, ItemLayout>,
  decisions: Decisions,
): CopyRow[] {
  const { number, itemFields, isOwn } = entry;
  const { cells, medium, classNumber, filedBy } = entry.hasUnkeyedNotes
    ? withFirstNoteAsField(entry.description, [...entries.notedFields.values()])
    : entry.description;
  const leaveOut = (text: string): void => void entries.warnings.push({ row: number, text, isLeftOut: true });
  const { copies, used } = holdingsOf(itemFields, layouts, isOwn ? (text) => text : undefined);
  for (const field of itemFields) if (!used.has(field) && !isOwn) entries.countUnused(field.tag);

  const held = copies.length > 0 ? copies.filter(({ isWithdrawn }) => isOwn || !isWithdrawn) : [NO_COPY];
  const title = cells.title ? `(${quoted(cells.title)}) ` : '';
  if (held.length === 0) leaveOut(`${title}has only withdrawn copies, and is left out`);
  else if (!isOwn)
    for (const { barcode, mark } of copies.filter(({ isWithdrawn }) => isWithdrawn))
      leaveOut(`${title}has a withdrawn copy${(barcode || mark) && `, ${quoted(barcode || mark)}`}, which is left out`);
  if (held.length > 0 && ![...Object.values(cells), held[0]?.barcode, held[0]?.mark].some(Boolean)) {
    leaveOut('has none of the fields that are used, and is left out');
    return [];
  }

  const mediaDiffer = new Set(held.map((copy) => copy.medium).filter(Boolean)).size > 1;
  const guessedTags = new Set([...used].map(({ tag }) => tag).filter((tag) => layouts.get(tag)?.isGuessed));
  if (classNumber && held.every(({ mark }) => mark)) entries.countUnused(classNumber.tag);
  const rows = held.map(({ mark, barcode, medium: itemType }) => {
    if (filedBy) decisions.filed(filedBy);
    if (!mark && classNumber) decisions.shelvedByClass(classNumber.tag);
    for (const tag of guessedTags) decisions.copyFrom(tag, layouts.get(tag) as ItemLayout);
    const copy = {
      medium: ((medium.isVague || mediaDiffer) && itemType) || medium.name,
      location: mark || (classNumber?.text ?? ''),
      barcode,
    };
    return { number, described: cells, copy };
  });
  return withReleased(rows, entry);
}
