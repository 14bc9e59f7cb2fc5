import type { CodePage } from '../code-pages.js';
import type { Raw } from '../encoding.js';
import { withoutLineEnd } from '../raw-lines.js';
import type { TableText } from '../table-text.js';

// Where a change set's lines stood. The history keeps this, so that an undo can give back the same bytes.

export interface Spot {
  /** Which of the composer's sections, from 0. For [Unknown], 0 is always the text above the first heading. */
  readonly section: number;
  /** Which line under its heading, from 0. */
  readonly line: number;
}

export interface Origin extends Spot {
  /** Fingerprints of the lines around it, to find the place again after other changes. */
  readonly above: number;
  readonly below: number;
  /** The line's bytes, where writing its values again would give others. */
  readonly raw?: Raw;
}

export interface Destination extends Spot {
  /** The section was there and empty, so an undo leaves its heading. */
  readonly wasEmpty?: boolean;
  /** The section was not there before. */
  readonly wasStarted?: boolean;
}

export interface Place {
  readonly from?: Origin;
  readonly to?: Destination;
}

/** A heading that went with its last record. */
export interface LostHeading {
  readonly raw: Raw;
  readonly name: string;
  /** How many other sections the composer had left. */
  readonly others: number;
  /** The section before it, by name and ordinal; absent for the first. */
  readonly after?: readonly [string, number];
  /** The name of the next section that stayed. */
  readonly before?: string;
  /** Its blank lines, which joined the section above. */
  readonly blanks: number;
}

export interface Placement {
  readonly encoding: string;
  /** The file had lines in a code page beside its UTF-8. */
  readonly mixed?: boolean;
  /** Of a repair: the code pages that it converted from, which until then were read as Windows-1252. */
  readonly convertedFrom?: readonly CodePage[];
  readonly lineEnd: string;
  /** The names of the columns. A line's old bytes are no use once these differ. */
  readonly columns: string;
  /** One for each change of the table. */
  readonly places: readonly Place[];
  readonly headings?: readonly LostHeading[];
  /** The headings of a composer who was respelled, as they were. */
  readonly respelled?: readonly Raw[];
  /** The fingerprint of a last line that had no line end, and was given one. */
  readonly unended?: number;
  /** The short records that a change of fields filled out: each one's number, and how many cells it had. */
  readonly filledOut?: readonly (readonly [number, number])[];
}

export function placementIn({ envelope: { codec }, lineEnd, columns }: TableText, places: readonly Place[]): Placement {
  return { encoding: codec.name, mixed: codec.isMixed || undefined, lineEnd, columns: columns.signature, places };
}

/** FNV-1a of a line; 0 for no line. */
export function fingerprint(line: Raw | undefined): number {
  if (line === undefined) return 0;
  const text = withoutLineEnd(line);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
