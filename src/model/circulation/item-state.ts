import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import type { Change } from '../store/change-set.js';
import { untouchedBy } from '../store/row-edits.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { RECORDS } from '../tables/table.js';
import { uniqueKey } from '../tables/unique-keys.js';
import { listed, quoted } from '../text/wording.js';
import { BARCODE, barcodeField, barcodeOf, recordsWithAnyOf } from './items/barcodes.js';
import { copiesHeld, describeItem, totalCopies } from './items/works.js';
import { isOpen, LOANS, openLoans } from './loans.js';
import { isNumberedCopy, partKey, partRowsOf } from './parts.js';

export interface Part {
  readonly name: string;
  readonly isMissing: boolean;
  /** The open loan that it is on. */
  readonly loan?: Row;
  /** Its row of the parts table, if it has one. */
  readonly row?: Row;
}

export class NoSuchPart extends Refusal {}

/** Copies beyond this are a slip, or are kept by count alone. */
const MOST_PARTS = 9999;

function positionOf(row: Row): number {
  return Number(valueIn(row, 'position')) || Number.MAX_SAFE_INTEGER;
}

/** What has one barcode: its records, its open loans and its parts. */
export class ItemState {
  readonly copies: number;
  /** Its parts have names, where otherwise they are its copies by number. */
  readonly isNamed: boolean;
  /** The parts that have a row, in order. */
  readonly recorded: readonly Part[];
  /** The loans of some copies, whichever they are. */
  readonly loansByCount: readonly Row[];

  constructor(
    readonly catalog: Table,
    readonly records: readonly Row[],
    readonly loans: readonly Row[],
    readonly partRows: readonly Row[],
  ) {
    const unclaimed = new Map(loans.map((loan) => [Number(loan.id), loan]));
    const inOrder = partRows.toSorted((a, b) => positionOf(a) - positionOf(b) || Number(a.part) - Number(b.part) || 0);
    this.recorded = inOrder.map((row) => {
      const id = valueIn(row, 'loan').trim();
      const loan = id ? unclaimed.get(Number(id)) : undefined;
      if (loan) unclaimed.delete(Number(id));
      return { name: valueIn(row, 'part'), isMissing: !!valueIn(row, 'missing').trim(), loan, row };
    });
    const ofParts = new Set(this.recorded.map(({ loan }) => loan));
    this.loansByCount = loans.filter((loan) => !ofParts.has(loan));
    this.isNamed = !partRows.every(isNumberedCopy);
    this.copies = copiesHeld(catalog, records);
  }

  /** As its first record has it. */
  get barcode(): string {
    return valueIn(this.records[0] ?? this.loans[0] ?? this.partRows[0], BARCODE);
  }

  get description(): string {
    return this.records.length > 0 ? describeItem(this.catalog, this.records) : `barcode ${this.barcode}`;
  }

  /** It has several parts, or named ones. */
  get isSet(): boolean {
    return this.isNamed || this.copies > 1;
  }

  get parts(): readonly Part[] {
    if (this.isNamed) return this.recorded;
    if (this.copies > MOST_PARTS)
      throw new Refusal(
        `${this.description} has too many copies to number. Lend them by count, or correct its copies.`,
      );
    const recorded = new Map(this.recorded.map((part) => [Number(part.name), part]));
    return Array.from(
      { length: this.copies },
      (_, index) => recorded.get(index + 1) ?? { name: String(index + 1), isMissing: false },
    );
  }

  get missing(): Part[] {
    return this.recorded.filter(({ isMissing }) => isMissing);
  }

  /** Named parts all belong to one copy of the set. */
  get copiesOut(): number {
    const onParts = this.loans.length - this.loansByCount.length;
    return totalCopies(this.loansByCount) + (this.isNamed ? Math.min(1, onParts) : onParts);
  }

  get copiesIn(): number {
    return Math.max(0, this.copies - this.copiesOut - (this.isNamed ? 0 : this.missing.length));
  }

  /** How many more parts can be lent. */
  get partsIn(): number {
    if (!this.isNamed) return this.copiesIn;
    return totalCopies(this.loansByCount) < this.copies ? this.recorded.filter(isIn).length : 0;
  }

  /** By its name or number. A label that has no room for the name gives `#` and the position. */
  partNamed(name: string): Part | undefined {
    const position = /^#(\d+)$/.exec(name.trim())?.[1];
    const key = partKey(name);
    const recorded =
      (position && this.recorded.find(({ row = {} }) => positionOf(row) === Number(position))) ||
      this.recorded.find((part) => partKey(part.name) === key);
    const isCopy = !this.isNamed && /^[1-9]\d*$/.test(key) && Number(key) <= this.copies;
    return recorded ?? (isCopy ? { name: key, isMissing: false } : undefined);
  }

  requirePart(name: string): Part {
    const part = this.partNamed(name);
    if (part) return part;
    const known = this.isNamed
      ? `Its parts are: ${listed(
          this.recorded.map((each) => each.name),
          12,
        )}`
      : `Its copies are numbered from 1 to ${this.copies}`;
    throw new NoSuchPart(`${this.description} has no part ${quoted(name)}. ${known}.`);
  }

  /** "copy 7 of …", or "Oboe 2 of …". */
  describePart({ name }: Part): string {
    return `${this.isNamed ? '' : 'copy '}${name} of ${this.description}`;
  }

  /** BARCODE/PART. */
  codeOf({ name }: Pick<Part, 'name'>): string {
    return `${this.barcode}/${name}`;
  }

  partOn(loan: Row): Part | undefined {
    return this.recorded.find((part) => part.loan && part.loan.id === loan.id);
  }

  /** A part that is on no loan of its own is still out where loans by count have taken all that were left. */
  loansHolding(part: Part): readonly Row[] {
    if (part.loan) return [part.loan];
    return !part.isMissing && this.partsIn === 0 ? this.loansByCount : [];
  }
}

export function isIn({ isMissing, loan }: Part): boolean {
  return !isMissing && !loan;
}

/** By `barcodeOf`, as the barcodes are given too. */
export async function itemStates(
  store: Store,
  barcodes: Iterable<string>,
  known?: readonly Row[],
): Promise<Map<string, ItemState>> {
  const wanted = [...new Set(barcodes)];
  const { catalog } = await store.overview();
  const records = groupBy(known ?? (barcodeField(catalog) ? await recordsWithAnyOf(store, wanted) : []), barcodeOf);
  const parts = groupBy(await partRowsOf(store, wanted), barcodeOf);
  const loans = await openLoans(store);
  return new Map(
    wanted.map((key) => [
      key,
      new ItemState(catalog, records.get(key) ?? [], loans.get(key) ?? [], parts.get(key) ?? []),
    ]),
  );
}

/** `records` are those that have the barcode, where they have been read already. */
export async function itemState(store: Store, barcode: string, records?: readonly Row[]): Promise<ItemState> {
  return (await itemStates(store, [uniqueKey(barcode)], records)).get(uniqueKey(barcode)) as ItemState;
}

/** The states as the changes would leave them. */
export function statesAfter(
  states: ReadonlyMap<string, ItemState>,
  changes: readonly Change[],
  partsTable?: string,
): Map<string, ItemState> {
  const [leaving, arriving] = (['before', 'after'] as const).map((side) =>
    groupBy(changes, (change) => `${change.table}|${barcodeOf(change[side])}`),
  );
  const changed = (rows: readonly Row[], table: string | undefined, barcode: string): Row[] => [
    ...untouchedBy(rows, leaving?.get(`${table}|${barcode}`) ?? []),
    ...(arriving?.get(`${table}|${barcode}`) ?? []).flatMap(({ after }) => (after ? [after] : [])),
  ];
  return new Map(
    Array.from(states, ([barcode, { catalog, records, loans, partRows }]) => [
      barcode,
      new ItemState(
        catalog,
        changed(records, RECORDS, barcode),
        changed(loans, LOANS.name, barcode).filter(isOpen),
        changed(partRows, partsTable, barcode),
      ),
    ]),
  );
}
