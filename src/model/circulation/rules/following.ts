import type { Amendments } from '../../links/amendments.js';
import { describeLink, LINKS, valuesKey } from '../../links/links.js';
import type { RecordLinks } from '../../links/record-links.js';
import type { Move, Reference } from '../../links/references.js';
import { movesOf, requireSameTargets } from '../../links/references.js';
import { groupBy } from '../../multimap.js';
import { Refusal } from '../../refusal.js';
import { presentBuiltIn } from '../../store/built-in-tables.js';
import { FORGOTTEN } from '../../store/erasure.js';
import { untouchedBy } from '../../store/row-edits.js';
import type { Objecting } from '../../store/rule.js';
import { Objection, warning } from '../../store/rule.js';
import { allRows } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { describeRow, LINK, valueIn } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { requireField } from '../../tables/table.js';
import { spellingKey } from '../../text/fold.js';
import { counted, listed, quoted } from '../../text/wording.js';
import { BORROWERS, borrowerFinder, listedBorrowers } from '../borrowers.js';
import { BARCODE, barcodeField, barcodeKeyOn, barcodeOf, recordsWithAnyOf, rowsWithAnyOf } from '../items/barcodes.js';
import { describeLoans, endOfLoan, isOpen, LOANS } from '../loans.js';
import { isNumberedCopy, PARTS } from '../parts.js';

// Loans and parts name their item by its barcode, and take each new one. While it has none, they hold a link instead.

const ON_ITEMS = [LOANS, PARTS];

function rowsOn({ store, overview }: Amendments, builtIn: Table, barcodes: Iterable<string>): Promise<Row[]> | Row[] {
  const table = presentBuiltIn(overview, builtIn);
  return table ? rowsWithAnyOf(store, table, barcodes) : [];
}

function toItems(draft: Amendments, from: Table): Reference {
  return {
    from,
    to: draft.catalog,
    copied: BARCODE,
    keyIn: barcodeOf,
    keyOf: barcodeOf,
    referrers: (barcodes) => rowsOn(draft, from, barcodes),
    targetsOf: (rows) => (barcodeField(draft.catalog) ? recordsWithAnyOf(draft.store, rows.map(barcodeOf)) : []),
  };
}

/** The barcodes that another program has given to several items, whose loans could never be told apart again. */
async function sharedBarcodes(
  { store, recordChanges, isUnstoppable }: Amendments,
  moves: readonly Move[],
): Promise<Set<string>> {
  const wanted = isUnstoppable ? moves.map(({ after }) => barcodeOf(after)).filter(Boolean) : [];
  if (wanted.length === 0) return new Set();
  const staying = untouchedBy(await recordsWithAnyOf(store, wanted), recordChanges).map((row) => ({
    before: row,
    after: row,
  }));
  const holders = groupBy([...staying, ...recordChanges.filter(({ before }) => barcodeOf(before))], ({ after }) =>
    barcodeOf(after),
  );
  return new Set(
    wanted.filter((barcode) => new Set(holders.get(barcode)?.map(({ before }) => barcodeOf(before))).size > 1),
  );
}

export async function followItems(draft: Amendments, links: RecordLinks): Promise<void> {
  for (const from of ON_ITEMS) {
    await requireSameTargets(draft, toItems(draft, from));
    const moves = await movesOf(draft, toItems(draft, from));
    const shared = await sharedBarcodes(draft, moves);
    for (const { rows, before, after } of moves) {
      const item = valueIn(before, BARCODE);
      const needsBarcode = from === PARTS || rows.some(isOpen);
      const follow = (values: Row): unknown => rows.map((row) => draft.amend(from, row, values));
      if (barcodeOf(after) && !shared.has(barcodeOf(after))) follow({ [BARCODE]: valueIn(after, BARCODE) });
      else if (after && !barcodeOf(after) && !needsBarcode) follow({ [LINK]: links.linkTo(after, { item }) });
      else if (draft.isUnstoppable || !(after || (from === PARTS && draft.isUndo)))
        follow({ [LINK]: links.linkTo(before, { item, state: after ? 'unclear' : links.goneState }) });
      else {
        const reason =
          from === PARTS
            ? 'has parts, which need its barcode. Remove, return or find them first'
            : 'is on loan, so it needs its barcode. Return it first';
        throw new Refusal(`${describeRow(draft.catalog, before)} ${reason}.`);
      }
    }
  }
}

/** Rows that hold a link take their record's barcode once it has one. With a deleted record, its parts go and its loans end. */
export async function followItemLinks(draft: Amendments, links: RecordLinks, object: Objecting): Promise<void> {
  const keys = draft.changesOf(LINKS).flatMap(({ after }) => (after?.item ? barcodeKeyOn(after) : []));
  const ended: Row[] = [];
  const deletedParts: Row[] = [];
  for (const from of ON_ITEMS) {
    for (const row of draft.rowsAfter(from, await rowsOn(draft, from, keys))) {
      const link = links.of(row);
      const { before, after } = draft.plannedChangeOf(row) ?? {};
      const isRewritten = before && !draft.isUndo && before[BARCODE] !== after?.[BARCODE];
      if (row[LINK] && isRewritten) draft.amend(from, row, { [LINK]: '' });
      else if (link?.barcode && !link.state) draft.amend(from, row, { [BARCODE]: link.barcode, [LINK]: '' });
      else if (link?.state !== 'deleted' || draft.isUnstoppable) continue;
      else if (from === PARTS) deletedParts.push(row);
      // One that is being opened is left for the rule on copies to refuse.
      else if (isOpen(row) && (!after || (before && isOpen(before))))
        ended.push(draft.amend(from, row, endOfLoan(row, 'lost').after));
    }
  }
  for (const row of deletedParts) draft.amend(PARTS, row, undefined);
  if (draft.recordChanges.length === 0) return;
  const named = deletedParts.filter((row) => !isNumberedCopy(row));
  const sets = [...new Set(named.map((row) => describeLink(links.of(row) ?? {})))];
  if (sets.length > 0)
    object(
      warning(
        `${listed(sets, 3)} ${sets.length > 1 ? 'have' : 'has'} ${counted(named.length, 'named part')}.`,
        'Parts go with their record.',
      ),
    );
  objectToEnding(draft, links, ended, object);
}

function objectToEnding(draft: Amendments, links: RecordLinks, ended: readonly Row[], object: Objecting): void {
  const [loans, ...rest] = groupBy(ended, barcodeOf).values();
  const link = loans?.[0] && links.of(loans[0]);
  if (!link) return;
  const record = draft.recordChanges.find(({ before }) => before && valuesKey(before) === link.values)?.before ?? {};
  const others = rest.length > 0 ? `, as ${rest.length === 1 ? 'is' : 'are'} ${counted(rest.length, 'other')}` : '';
  object(
    new Objection({
      fact: `${describeLink(link)} is on loan (${describeLoans(record, loans)})${others}.`,
      advice: 'Return it first',
      consequence: 'Deleting ends the loan.',
      override: 'delete it and end the loan',
    }),
  );
}

/** A borrower's loans, the returned ones too, take their new name. */
export async function followBorrowers(draft: Amendments, object: Objecting): Promise<void> {
  const borrowers = draft.changesOf(BORROWERS).some(({ before }) => before) ? await listedBorrowers(draft.store) : [];
  const keyOf = (borrower: Row | undefined): string => spellingKey(valueIn(borrower, 'name'));
  const find = borrowerFinder(borrowers);
  const keyIn = ({ borrower = '' }: Row): string => (borrower === FORGOTTEN ? '' : keyOf(find(borrower)));
  const fields = [requireField(LOANS, 'borrower')];
  const moves = await movesOf(draft, {
    from: LOANS,
    to: BORROWERS,
    copied: 'name',
    keyIn,
    keyOf,
    referrers: (keys) =>
      allRows(
        draft.store.select({
          table: LOANS.name,
          isUnordered: true,
          query: { kind: 'row', fields, test: (loan) => keys.has(keyIn(loan)) },
        }),
      ),
    targetsOf: () => borrowers,
  });
  for (const { rows, before, after } of moves) {
    const out = rows.filter(isOpen).map((loan) => valueIn(loan, BARCODE));
    const has =
      out.length > 0
        ? `has ${counted(out.length, 'loan')} out (${listed([...new Set(out)], 5)})`
        : `has had ${counted(rows.length, 'loan')}`;
    if (after) for (const row of rows) draft.amend(LOANS, row, { borrower: valueIn(after, 'name') });
    else
      object(
        warning(`${quoted(valueIn(before, 'name'))} ${has}.`, 'The loans keep the name, without the card and e-mail.'),
      );
  }
}
