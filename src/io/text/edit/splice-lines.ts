import type { Change } from '../../../model/store/change-set.js';
import type { Raw } from '../encoding.js';
import { LF } from '../envelope.js';
import { RecordFinder } from '../record-finder.js';
import { Section } from '../section.js';
import { TableText } from '../table-text.js';
import { fingerprint, type Place, type Placement, placementIn } from './placement.js';
import { lineFor, requireRecordLine } from './record-line.js';

// A table other than the catalog is one section, however long. A loan or a return changes a line or two of it, so the
// bytes between them are copied without being taken apart into lines.

/** Each change searches the table's bytes once. */
const MOST_CHANGES = 4;

/** The table's section, if every line under its heading is a record with a line end. Lines then number as records do. */
function plainSectionOf({ sections, columns }: TableText): Section | undefined {
  const [above, section] = sections;
  if (columns.hasComposer || sections.length !== 2 || above?.end !== 0 || !section?.count) return undefined;
  const lastEnd = section.bytes.indexOf(LF, section.startOf(section.count - 1)) + 1;
  return !section.hasGaps && section.startOf(0) === section.body && lastEnd === section.end ? section : undefined;
}

/** Where a record's line begins, or past the last record where the section ends. */
function offsetOf(section: Section, record: number): number {
  return record < section.count ? section.startOf(record) : section.end;
}

function lineAt(section: Section, record: number): Raw | undefined {
  if (record < 0 || record >= section.count) return undefined;
  return section.bytes.toString('latin1', section.startOf(record), offsetOf(section, record + 1));
}

/** `lines` are by record number. Numbers past the last record add lines. */
function withLines(section: Section, lines: ReadonlyMap<number, Raw>, count: number): Section {
  const { bytes, start, body, codec } = section;
  const pieces = [bytes.subarray(start, body)];
  const records = new Uint32Array(count);
  let size = body - start;
  let next = 0;
  const copyUpTo = (end: number): void => {
    const [from, to] = [offsetOf(section, next), offsetOf(section, end)];
    for (; next < end; next++) records[next] = section.startOf(next) - from + size;
    pieces.push(bytes.subarray(from, to));
    size += to - from;
  };
  for (const [record, line] of [...lines].sort(([a], [b]) => a - b)) {
    copyUpTo(record);
    records[next++] = size;
    pieces.push(Buffer.from(line, 'latin1'));
    size += line.length;
  }
  copyUpTo(count);
  return new Section({ bytes: Buffer.concat(pieces), codec, records }, 0, body - start, size, 0, count, false, 0);
}

/** What `spliceSections` gives, for a few adds and modifies of rows that have no copies. Undefined for anything else. */
export function spliceLines(
  text: TableText,
  changes: readonly Change[],
): { text: TableText; placement: Placement } | undefined {
  const section = plainSectionOf(text);
  if (!section || changes.length === 0 || changes.length > MOST_CHANGES) return undefined;
  const { lineEnd } = text;
  const finder = new RecordFinder(text);
  const lines = new Map<number, Raw>();
  const places: Place[] = [];
  let { count } = section;
  for (const { before, after } of changes) {
    const [record, copy] = before ? finder.copiesOf(before).flatMap(({ records }) => records) : [count++];
    if (!after || record === undefined || copy !== undefined || lines.has(record)) return undefined;
    const old = lineAt(section, record);
    lines.set(record, lineFor(text, after, lineEnd, old));
    // The empty stretch above the heading counts as section 0.
    const spot = { section: 1, line: record };
    const from = before && {
      ...spot,
      above: fingerprint(lineAt(section, record - 1)),
      below: fingerprint(lineAt(section, record + 1)),
      raw: old === lineFor(text, before, lineEnd) ? undefined : old,
    };
    places.push({ from, to: spot });
  }
  for (const line of lines.values()) requireRecordLine(line);
  const sections = [text.sectionAt(0), withLines(section, lines, count)];
  return { text: new TableText(sections, text.envelope, text.columns), placement: placementIn(text, places) };
}
