import { groupBy } from '../multimap.js';
import type { Row } from '../tables/row.js';
import { blankRow, composerName, LINK, titleOf, valueIn } from '../tables/row.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { spellingKey } from '../text/fold.js';
import type { Amendments } from './amendments.js';
import { areOtherForces, forcesOf, LINKS, lastKnown, likeness, storedLinks, valuesKey } from './links.js';
import { movesOf } from './references.js';

/** The links, as one change set leaves them. */
export class RecordLinks {
  private readonly byId: Map<string, Row>;
  private idsByValues?: Map<string, string>;
  private readonly firstId: number;
  private started = 0;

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

  private hasArrivals?: boolean;

  /** Links follow their records, and find again those that come back. */
  async follow(recordsLike: (links: readonly Row[]) => Promise<readonly Row[]>): Promise<void> {
    const { draft } = this;
    if (this.byId.size === 0) return;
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

  private takeBack(): void {
    const { catalog, recordChanges } = this.draft;
    const gone = [...this.byId.values()].filter(({ state }) => state);
    // One that has loans or parts goes by its barcode, since another copy has the same title.
    const clues = (row: Row): string[] => [`#${uniqueKey(valueIn(row, 'barcode'))}`, titleOf(catalog, row)];
    const byClue = groupBy(gone, (link) => (link.item && link.barcode ? `#${uniqueKey(link.barcode)}` : link.title));
    for (const { before, after } of gone.length > 0 ? recordChanges : []) {
      const fresh = after ? clues(after).filter((clue) => !before || !clues(before).includes(clue)) : [];
      for (const link of fresh.flatMap((clue) => byClue.get(clue) ?? [])) {
        const record = after as Row;
        const isIdentical = link.values === valuesKey(record);
        const isMeant =
          link.state === 'deleted'
            ? isIdentical && !before
            : isIdentical ||
              likeness(link, record) > 0.5 ||
              (spellingKey(composerName(record)) === spellingKey(composerName(link)) &&
                titleOf(catalog, record) === link.title &&
                !areOtherForces(link.forces, forcesOf(catalog, record)));
        if (isMeant && (isIdentical || this.byId.get(valueIn(link, 'id'))?.state))
          this.set(valueIn(link, 'id'), { ...lastKnown(catalog, record), state: '' });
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
