import { BARCODE } from '../circulation/items/barcodes.js';
import type { Amendments } from '../links/amendments.js';
import { describeLink, LINKS, lastKnown, valuesKey } from '../links/links.js';
import type { RecordLinks } from '../links/record-links.js';
import type { Reference } from '../links/references.js';
import { mayFollow, movesOf, requireSameTargets } from '../links/references.js';
import { addTo, groupBy } from '../multimap.js';
import type { Change } from '../store/change-set.js';
import { hasLikeTitle } from '../store/pair-rows.js';
import { untouchedBy } from '../store/row-edits.js';
import type { Objecting } from '../store/rule.js';
import { warning } from '../store/rule.js';
import { isReadable } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { LINK, sameRow, valueIn } from '../tables/row.js';
import { COMPOSER, RECORDS } from '../tables/table.js';
import { counted, listed } from '../text/wording.js';
import {
  allConcerts,
  CONCERTS,
  concertOf,
  describeConcert,
  entriesWhere,
  inDateOrder,
  isInterval,
  PROGRAMMES,
} from './tables.js';
import { keyOfEntry, linkOfEntry, Works } from './works.js';

/** In place of a link: the entry came as text, and a record took its name only afterwards, perhaps by a slip. */
const TEXT = 'text';
const NAMES = [COMPOSER, 'title', 'arranger', BARCODE, 'location'];

function differ(one: Row | undefined, other: Row | undefined, names = NAMES): boolean {
  return names.some((name) => valueIn(one, name) !== valueIn(other, name));
}

async function entriesNamed(draft: Amendments, keys: Pick<ReadonlySet<string>, 'has' | 'size'>): Promise<Row[]> {
  const test = (entry: Row): boolean => keys.has(keyOfEntry(entry));
  const stored = keys.size > 0 ? await entriesWhere(draft.store, [COMPOSER, 'title'], test) : [];
  return draft.rowsAfter(PROGRAMMES, stored).filter((entry) => !isInterval(entry));
}

/** Its own words are all that a text has to go by, so it follows only another spelling of them. */
function isRespelling({ planned, catalog }: Amendments, { before = {}, after }: Change): boolean {
  return (
    !!after &&
    (planned.action === 'names' || (before[COMPOSER] === after[COMPOSER] && hasLikeTitle(catalog, before, after)))
  );
}

/** An entry gets a link with its record, or else just before a change would leave its names in doubt. */
export async function linkEntries(draft: Amendments, links: RecordLinks): Promise<void> {
  const { store, planned, isUndo } = draft;
  if (!draft.nameOf(PROGRAMMES)) return;
  for (const { before, after } of isUndo ? [] : draft.changesOf(PROGRAMMES)) {
    const record = after && planned.linkedTo?.get(after);
    if (record) draft.amend(PROGRAMMES, after, { [LINK]: links.linkTo(record) });
    else if (before && after?.[LINK] && differ(before, after)) draft.amend(PROGRAMMES, after, { [LINK]: '' });
  }
  const works = new Works(draft.catalog);
  const byName = new Map<string, Change[]>();
  for (const change of draft.recordChanges) {
    const { before, after } = change;
    if (before && after && !differ(lastKnown(draft.catalog, before), lastKnown(draft.catalog, after))) continue;
    if (before) addTo(byName, works.keyOf(before), change);
    if (after && !isUndo && isReadable(draft.overview, draft.nameOf(PROGRAMMES)))
      addTo(byName, works.keyOf(after), { table: RECORDS, after });
  }
  const named = (await entriesNamed(draft, byName)).filter((entry) => byName.has(keyOfEntry(entry)));
  const entries = named.length > 0 ? named.filter(await mayFollow(draft, { from: PROGRAMMES, keyIn: keyOfEntry })) : [];
  const records = await works.recordsFor(store, entries);
  for (const entry of entries) {
    const [namesakes = [], changes = []] = [records.get(keyOfEntry(entry)), byName.get(keyOfEntry(entry))];
    const link = linkOfEntry(entry, links.of(entry));
    if (link && (link.state || namesakes.some((record) => valuesKey(record) === link.values))) continue;
    const own = works.likeliest(entry, namesakes, link);
    const leaving = own.flatMap((record) => changes.find(({ before }) => sameRow(before, record)) ?? []);
    const last =
      untouchedBy(own, changes).length === 0 ? (leaving.find(({ after }) => after) ?? leaving[0]) : undefined;
    const isText = entry[LINK] === TEXT || entry.kind === 'deleted';
    const record = isText
      ? last && isRespelling(draft, last) && last.before
      : (last?.before ?? (own.length === 1 && own[0]));
    if (record) draft.amend(PROGRAMMES, entry, { [LINK]: links.linkTo(record) });
    else if (own.length === 0 && !entry.kind && planned.action !== 'import')
      draft.amend(PROGRAMMES, entry, { [LINK]: TEXT });
  }
}

/** An entry that came as text keeps to the names that it had. */
function namesFrom(link: Row, entry: Row): Row {
  const names = entry.kind ? NAMES : NAMES.slice(0, entry.arranger ? 3 : 2);
  return { ...Object.fromEntries(names.map((name) => [name, valueIn(link, name)])), kind: entry.kind ? 'record' : '' };
}

/** Entries take their record's new names. When it is deleted they pass to another of the same work, or stay as text. */
export async function followWorks(draft: Amendments, links: RecordLinks, object: Objecting): Promise<void> {
  const { store, catalog } = draft;
  if (!draft.nameOf(PROGRAMMES)) return;
  const altered = draft
    .changesOf(LINKS)
    .filter(({ origin, after }) => after && differ(origin, after, [...NAMES, 'state']));
  const origins = new Map(altered.map(({ origin = {} }) => [origin.id, origin]));
  const entries = (await entriesNamed(draft, new Set(Array.from(origins.values(), keyOfEntry)))).filter((entry) => {
    const change = draft.plannedChangeOf(entry);
    // One that an undo brings back has missed what happened to its record meanwhile.
    return draft.isUndo && change ? !change.before && links.of(entry) : linkOfEntry(entry, origins.get(entry[LINK]));
  });
  const works = new Works(catalog);
  const orphans = entries.filter((entry) => links.of(entry)?.state === 'deleted');
  const stored = [...(await works.recordsFor(store, orphans)).values()].flat();
  const left = groupBy(orphans.length > 0 ? draft.rowsAfter(catalog, stored) : [], (record) => works.keyOf(record));
  const asText: Row[] = [];
  for (const entry of entries) {
    const link = links.of(entry) as Row;
    if (!link.state) draft.amend(PROGRAMMES, entry, namesFrom(link, entry));
    if (link.state !== 'deleted' || entry.kind === 'deleted') continue;
    const [record] = works.likeliest(entry, left.get(keyOfEntry(entry)) ?? [], link);
    const heir = record && lastKnown(catalog, record);
    const kept = (name: string): string => valueIn(entry, name) || (heir?.[name] ? '' : valueIn(link, name));
    const values: Row = heir
      ? { ...namesFrom(heir, entry), [LINK]: links.linkTo(record) }
      : { publisher: kept('publisher'), kind: entry.kind ? 'deleted' : '' };
    draft.amend(PROGRAMMES, entry, { ...values, duration: kept('duration') });
    if (!heir) asText.push(entry);
  }
  const ids = new Set(asText.map(concertOf));
  const concerts = ids.size > 0 ? inDateOrder(await allConcerts(store)).filter(({ id }) => ids.has(Number(id))) : [];
  if (concerts.length === 0) return;
  const names = [...new Set(asText.map(describeLink))];
  const fact = `${listed(names, 3)} ${names.length > 1 ? 'are' : 'is'} in ${counted(concerts.length, 'concert')}: ${listed(concerts.reverse().map(describeConcert), 3)}.`;
  object(warning(fact, 'A programme keeps a deleted work as text.'));
}

/** A concert's entries go with it, and follow its id. */
export async function followConcerts(draft: Amendments, object: Objecting): Promise<void> {
  const reference: Reference = {
    from: PROGRAMMES,
    to: CONCERTS,
    copied: 'id',
    keyIn: (entry) => String(concertOf(entry)),
    keyOf: (concert) => (concert ? String(Number(concert.id)) : ''),
    referrers: (ids) => entriesWhere(draft.store, ['concert'], (entry) => ids.has(String(concertOf(entry)))),
    targetsOf: () => allConcerts(draft.store),
  };
  await requireSameTargets(draft, reference);
  for (const { rows, before, after } of await movesOf(draft, reference)) {
    if (!after && draft.isUnstoppable) continue;
    const later = !after && draft.isUndo ? await draft.laterChanges() : undefined;
    const obstacle = await later?.findChanging((change) => concertOf(change.after) === Number(before.id));
    if (later && obstacle) throw later.inTheWay(obstacle);
    if (!after)
      object(
        warning(
          `${describeConcert(before)} has ${counted(rows.length, 'entry', 'entries')}.`,
          'A programme goes with its concert.',
        ),
      );
    for (const row of rows) draft.amend(PROGRAMMES, row, after && { concert: valueIn(after, 'id') });
  }
}
