import { BARCODE, barcodeOf } from '../circulation/items/barcodes.js';
import { isOpen, LOANS } from '../circulation/loans.js';
import { PARTS } from '../circulation/parts.js';
import { describeLink, LINKS, lastKnown, likeness, storedLinks } from '../links/links.js';
import { groupBy } from '../multimap.js';
import { combine } from '../query/query.js';
import { valueTerm } from '../query/text-terms.js';
import { Refusal } from '../refusal.js';
import { PROGRAMMES } from '../repertoire/tables.js';
import { linkOfEntry } from '../repertoire/works.js';
import { builtInAs, builtInRows } from '../store/built-in-tables.js';
import type { ChangeSet } from '../store/change-set.js';
import { hasLikeTitle } from '../store/pair-rows.js';
import type { Store } from '../store/store.js';
import { allRows, isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { describeRow, LINK, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, titleField } from '../tables/table.js';
import { counted } from '../text/wording.js';

/** A link whose record another program has taken away, or changed past knowing. */
export interface BrokenLink {
  readonly link: Row;
  /** "a loan to Ann, 2 parts and 1 entry of a programme". */
  readonly holders: string;
  readonly fact: string;
  readonly needsBarcode: boolean;
}

const MOST_LIKELY = 5;

export async function brokenLinks(store: Store): Promise<BrokenLink[]> {
  const links = [...(await storedLinks(store)).values()].filter(({ state }) => state && state !== 'deleted');
  if (links.length === 0) return [];
  const overview = await store.overview();
  const holding = async (builtIn: Table): Promise<Map<string | undefined, Row[]>> => {
    const table = builtInAs(overview, builtIn);
    return groupBy(isReadable(overview, table.name) ? await builtInRows(store, table) : [], (row) => row[LINK]);
  };
  const [loansOn, partsOn, entriesOn] = [await holding(LOANS), await holding(PARTS), await holding(PROGRAMMES)];
  return links.flatMap((link) => {
    const [loans = [], parts = []] = [loansOn.get(link.id), partsOn.get(link.id)];
    const entries =
      entriesOn.get(link.id)?.filter((entry) => entry.kind !== 'deleted' && linkOfEntry(entry, link)) ?? [];
    const open = loans.filter(isOpen);
    // A record that has plainly gone leaves nothing to ask about the past.
    const ended = link.state === 'unclear' ? loans.length - open.length : 0;
    const holders = [
      open.length > 0 && `${counted(open.length, 'open loan')}`,
      ended > 0 && counted(ended, 'ended loan'),
      parts.length > 0 && counted(parts.length, 'part'),
      entries.length > 0 && `${counted(entries.length, 'place')} in a programme`,
    ]
      .filter(Boolean)
      .join(', ');
    const deed = link.state === 'unclear' ? 'removed or rewrote' : 'removed';
    const fact = `Another program ${deed} ${describeLink(link)}, which has ${holders}.`;
    return holders ? { link, holders, fact, needsBarcode: open.length + parts.length > 0 } : [];
  });
}

/** Among the records of its composer, title or barcode, the likeliest first. */
export async function likelyRecords(store: Store, { link }: BrokenLink): Promise<Row[]> {
  const { catalog } = await store.overview();
  const clues = catalog.fields.filter(({ name }) => [COMPOSER, 'title', BARCODE].includes(name) && link[name]);
  const query = combine(
    'or',
    clues.map((field) => valueTerm(valueIn(link, field.name).slice(0, 500), [field])),
  );
  const score = (record: Row): number =>
    likeness(link, record) +
    Number(hasLikeTitle(catalog, { ...record, [titleField(catalog).name]: valueIn(link, 'title') }, record));
  const scored = (await allRows(store.select({ query }))).map((record) => ({ record, score: score(record) }));
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_LIKELY)
    .map(({ record }) => record);
}

/** Gives the link to that record. With none, its record has gone for good: its loans end, and its parts go. */
export async function mendingLink(
  store: Store,
  { link, holders, needsBarcode }: BrokenLink,
  record?: Row,
): Promise<ChangeSet> {
  const overview = await store.overview();
  const { catalog } = overview;
  if (record && needsBarcode && !barcodeOf(record))
    throw new Refusal(`${describeRow(catalog, record)} has no barcode, which loans and parts need. Give it one first.`);
  const after = { ...link, ...(record ? { ...lastKnown(catalog, record), state: '' } : { state: 'deleted' }) };
  return {
    action: 'link',
    summary: record
      ? `Linked ${holders} of ${describeLink(link)} to ${describeRow(catalog, record)}`
      : `Recorded that ${describeLink(link)} has gone, with ${holders}`,
    changes: [{ table: builtInAs(overview, LINKS).name, before: link, after }],
  };
}
