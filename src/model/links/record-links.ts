import { groupBy } from '../multimap.js';
import { OUTSIDE } from '../store/change-set.js';
import type { Row } from '../tables/row.js';
import { blankRow, LINK, valueIn } from '../tables/row.js';
import { COMPOSER, RECORDS } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import type { Amendments } from './amendments.js';
import { areOtherForces, LINKS, lastKnown, likeness, storedLinks, valuesKey } from './links.js';
import { movesOf } from './references.js';

/** At least the records that have the composer and title of one of the links. */
type RecordsLike = (links: readonly Row[]) => Promise<readonly Row[]>;

/** The links, as one change set leaves them. */
export class RecordLinks {
  private readonly byId: Map<string, Row>;
  private idsByValues?: Map<string, string>;
  private readonly firstId: number;
  private started = 0;
  private hasArrivals?: boolean;

  private constructor(
    private readonly draft: Amendments,
    private readonly stored: ReadonlyMap<string, Row>,
  ) {
    this.byId = new Map(stored);
    for (const { before } of draft.changesOf(LINKS)) this.byId.delete(valueIn(before, 'id'));
    for (const { after } of draft.changesOf(LINKS)) if (after) this.byId.set(valueIn(after, 'id'), after);
    // An id begins with the number of its change, so none comes twice. The highest counts if the history is lost.
    const ids = Array.from(this.byId.keys(), (id) => Number.parseInt(id, 10) || 0);
    this.firstId = ids.reduce((highest, id) => Math.max(highest, id), draft.overview.lastChange) + 1;
  }

  static async of(draft: Amendments): Promise<RecordLinks> {
    return new RecordLinks(draft, await storedLinks(draft.store));
  }

  /** The link that a loan, a part or an entry holds. */
  of(row: Row): Row | undefined {
    return this.byId.get(valueIn(row, LINK));
  }

  /** Gives the id of the record's link, which is started if need be. */
  linkTo(record: Row, values: Row = {}): string {
    this.idsByValues ??= new Map(
      Array.from(this.byId).flatMap(([id, link]) =>
        link.state && link === this.stored.get(id) ? [] : [[valueIn(link, 'values'), id]],
      ),
    );
    const id = this.idsByValues.get(valuesKey(record)) ?? `${this.firstId}.${++this.started}`;
    this.set(id, { ...lastKnown(this.draft.catalog, record), ...values });
    return id;
  }

  /** The state of a record that this change set takes away. */
  get goneState(): string {
    const { isUnstoppable, recordChanges } = this.draft;
    this.hasArrivals ??= recordChanges.some(({ before }) => !before);
    return isUnstoppable ? (this.hasArrivals ? 'unclear' : 'missing') : 'deleted';
  }

  /** Links follow their records, and find again those that come back. */
  async follow(recordsLike: RecordsLike): Promise<void> {
    const { draft } = this;
    if (this.byId.size === 0) return;
    await this.catchUp(recordsLike);
    this.takeBack();
    const moves = await movesOf(draft, {
      from: LINKS,
      to: draft.catalog,
      keyIn: (link) => (link.state ? '' : valueIn(link, 'values')),
      keyOf: (record) => (record ? valuesKey(record) : ''),
      referrers: () => [...this.stored.values()],
      targetsOf: recordsLike,
    });
    for (const { rows, after } of moves)
      for (const link of rows)
        this.set(valueIn(link, 'id'), after ? lastKnown(draft.catalog, after) : { state: this.goneState });
  }

  /** A link that a redo brings back has missed what happened to its record meanwhile. */
  private async catchUp(recordsLike: RecordsLike): Promise<void> {
    const { catalog, isUndo, recordChanges } = this.draft;
    if (!isUndo) return;
    const restored = this.draft
      .changesOf(LINKS)
      .flatMap(({ planned: { before, after } = {} }) => (after && !before && !after.state ? [after] : []));
    if (restored.length === 0) return;
    const present = [...(await recordsLike(restored)), ...recordChanges.map(({ after = {} }) => after)].map(valuesKey);
    const stale = new Map(
      restored.flatMap(({ id = '', values = '' }) => (present.includes(values) ? [] : [[values, id]])),
    );
    if (stale.size === 0) return;
    const later = await this.draft.laterChanges();
    for (const entry of later.standing) {
      for (const { table, before, after } of await later.changesOf(entry)) {
        const id = table === RECORDS && before && stale.get(valuesKey(before));
        if (!id) continue;
        this.set(id, after ? lastKnown(catalog, after) : { state: entry.action === OUTSIDE ? 'missing' : 'deleted' });
        stale.delete(valuesKey(before));
        if (after) stale.set(valuesKey(after), id);
      }
    }
  }

  /** A record that has gone is known again by its very values. After another program's edit, a likeness will do. */
  private takeBack(): void {
    const { catalog, recordChanges } = this.draft;
    const gone = [...this.byId.values()].filter(({ state }) => state);
    const cluesOf = ({ barcode = '', title = '' }: Row): string[] => [`#${uniqueKey(barcode)}`, title];
    // One that has loans or parts goes by its barcode, since another copy has the same title.
    const byClue = groupBy(gone, (link) => cluesOf(link)[link.item && link.barcode ? 0 : 1]);
    for (const { before, after } of gone.length > 0 ? recordChanges : []) {
      const [was, known] = [before, after].map((record) => record && lastKnown(catalog, record));
      if (!after || !known) continue;
      const fresh = cluesOf(known).filter((clue) => !was || !cluesOf(was).includes(clue));
      for (const { id = '', ...link } of fresh.flatMap((clue) => byClue.get(clue) ?? [])) {
        const isNamesake = link[COMPOSER] === known[COMPOSER] && link.title === known.title;
        const isLike = (isNamesake || likeness(link, after) > 0.5) && !areOtherForces(link.forces, known.forces);
        const isMeant =
          link.values === known.values
            ? !before || link.state !== 'deleted'
            : isLike && link.state !== 'deleted' && this.byId.get(id)?.state;
        if (isMeant) this.set(id, { ...known, state: '' });
      }
    }
  }

  private set(id: string, values: Row): void {
    const known = this.byId.get(id);
    const link = this.draft.amend(LINKS, known, known ? values : { ...blankRow(LINKS), id, ...values });
    this.byId.set(id, link);
    if (known && known.values !== link.values) this.idsByValues?.delete(valueIn(known, 'values'));
    this.idsByValues?.set(valueIn(link, 'values'), id);
  }
}
