import fc from 'fast-check';
import { expect } from 'vitest';
import { save } from '../../src/model/changes/save.js';
import { saveRow } from '../../src/model/changes/save-row.js';
import { addingBorrower } from '../../src/model/circulation/borrowers.js';
import { handingOutScanned } from '../../src/model/circulation/hand-out.js';
import { itemState } from '../../src/model/circulation/item-state.js';
import { lending, lendingRecords } from '../../src/model/circulation/lending.js';
import { openLoans } from '../../src/model/circulation/loans.js';
import { markingFound, markingMissing, namingParts, removingParts } from '../../src/model/circulation/part-edits.js';
import { requireScannedPart } from '../../src/model/circulation/scanned-parts.js';
import { collectingAll, renewing, renewingAll, returning, returningAll } from '../../src/model/circulation/settling.js';
import { forget } from '../../src/model/forgetting/forget.js';
import { givingBarcodes } from '../../src/model/print/labels/new-barcodes.js';
import { refuseIf } from './oracle.js';
import { barcode, catalogOf, composer, has, nth, onRecord } from './step-kit.js';

/** What a scanner makes of a barcode, which stands in place of the #. */
const scanner = fc.constantFrom('#', '#', '00#', 'A#B', '0-#', '305550000000#7');

const scanned = (code, form) => form.replace('#', code);

const onLoan =
  (make) =>
  (oracle, { loan: position, ...input }) => {
    const [id, loan] = oracle.openLoans()[position % oracle.openLoans().length] ?? [];
    const step = loan && make(oracle, loan, { ...input, id });
    const stored = async (store) =>
      [...(await openLoans(store)).values()].flat().filter((row) => row.id === String(id));
    return step && { ...step, actual: (store) => save(store, async () => step.plan(store, await stored(store))) };
  };

const nextLoanId = (oracle) => oracle.nextIdIn('loans');

const borrower = fc.constantFrom('Ann', 'Bob', 'Cy');
const part = fc.constantFrom('1', '2', '3', 'Oboe', 'Horn 1/2');
const DUE = '2030-01-01';

/** A step on the item of a record that has a barcode. */
const onItem = (make) =>
  onRecord((oracle, _, { item, barcode: code }, input) => {
    const step = item && has(oracle, 'barcode') && make(oracle, item, { ...input, code });
    return step && { ...step, actual: step.actual ?? ((store) => save(store, () => step.plan(store))) };
  });

function partNames(oracle, item) {
  if (oracle.hasNamedParts(item)) return oracle.partsOf(item).map(([, { name }]) => name);
  return Array.from({ length: oracle.copiesOn(item) }, (_, index) => String(index + 1));
}

const partOf = (oracle, item, name) => oracle.state.parts.get(`${item}/${name}`) ?? {};

/** A missing copy cannot be among those that are lent by count. */
function lendTo(oracle, item, values, name?) {
  const id = nextLoanId(oracle);
  if (name) {
    const { loan, isMissing } = partOf(oracle, item, name);
    refuseIf(!partNames(oracle, item).includes(name) || loan || isMissing);
    oracle.setPart(item, name, { loan: id });
  }
  oracle.state.loans.set(id, { item, copies: 1, due: DUE, isOpen: true, ...values });
  const missing = oracle.partsOf(item).filter(([, each]) => each.isMissing && !each.isNamed).length;
  refuseIf(oracle.copiesOut(item) + missing > oracle.copiesOn(item));
}

const onPart = (change, edit) => [
  { record: nth, part },
  onItem((oracle, item, { part: name, code }) => ({
    expected() {
      refuseIf(!partNames(oracle, item).includes(name));
      change(oracle, item, name, partOf(oracle, item, name));
    },
    async plan(store) {
      const scanned = await requireScannedPart(store, `${code}/${name}`);
      return edit(await store.overview(), scanned.item, [scanned.part]);
    },
  })),
];

export const CIRCULATION_STEPS = {
  addWork: [
    { record: nth, composer },
    onItem((oracle, item, { composer: name, code }) => {
      const id = oracle.newId();
      const copies = oracle.worksOn(item).map(([, work]) => work.copies ?? '');
      return (
        new Set(copies).size === 1 && {
          expected: () =>
            oracle.put(id, {
              composer: name.toLowerCase(),
              title: `Work ${id}`,
              barcode: code,
              copies: copies[0],
              item,
            }),
          actual: async (store) =>
            saveRow(store, {
              table: await catalogOf(store),
              values: { composer: name, title: `Work ${id}`, barcode: code },
              allowsNewComposer: true,
              item: 'join',
            }),
        }
      );
    }),
  ],
  leaveItem: [
    { record: nth, barcode },
    onRecord(
      (oracle, id, record, input) =>
        has(oracle, 'barcode') &&
        oracle.worksOn(record.item).length > 1 &&
        input.barcode !== record.barcode && {
          expected: () => oracle.put(id, { ...record, barcode: input.barcode, item: undefined }, true),
          actual: async (store, before) =>
            saveRow(store, {
              table: await catalogOf(store),
              before,
              values: { barcode: input.barcode },
              item: 'leave',
            }),
        },
    ),
  ],
  lend: [
    { record: nth, borrower, copies: fc.constantFrom(1, 1, 2), scanner },
    onItem((oracle, item, { borrower: name, copies, scanner: form, code }) => ({
      expected: () => lendTo(oracle, item, { borrower: name, copies }),
      plan: (store) => lending(store, { barcode: scanned(code, form), borrower: name, copies, due: DUE }),
    })),
  ],
  lendMarked: [
    { composer, borrower },
    (oracle, { composer: whose, borrower: name }) => {
      const records = [...oracle.state.records.values()].filter(
        (each) => each.composer === whose.toLowerCase() && each.item,
      );
      return (
        records.length > 0 &&
        has(oracle, 'barcode') && {
          expected() {
            for (const item of new Set(records.map((each) => each.item))) lendTo(oracle, item, { borrower: name });
          },
          async actual(store, library) {
            const rows = await Promise.all(records.map((each) => library.find(oracle.rowOf(each))));
            return save(store, () => lendingRecords(store, rows, { borrower: name, due: DUE }));
          },
        }
      );
    },
  ],
  settleMarked: [
    { borrower, isRenewal: fc.boolean() },
    (oracle, { borrower: name, isRenewal }) => {
      const loans = oracle.openLoans().filter(([, loan]) => loan.borrower === name);
      const due = `${2030 + oracle.newId()}-01-01`;
      const plan = async (store) => {
        const rows = [...(await openLoans(store)).values()].flat().filter((row) => row.borrower === name);
        return isRenewal ? renewingAll(rows, due) : returningAll(rows);
      };
      return (
        loans.length > 0 && {
          expected() {
            for (const [id, loan] of loans) isRenewal ? Object.assign(loan, { due }) : oracle.endLoan(id);
          },
          actual: (store) => save(store, () => plan(store)),
        }
      );
    },
  ],
  lendPart: [
    { record: nth, borrower, part, scanner },
    onItem((oracle, item, input) => ({
      expected: () => lendTo(oracle, item, { borrower: input.borrower }, input.part),
      plan: (store) =>
        lending(store, {
          barcode: `${scanned(input.code, input.scanner)}/${input.part}`,
          borrower: input.borrower,
          due: DUE,
        }),
    })),
  ],
  sqlLend: [
    { barcode: barcode.filter(Boolean), scanner, part: fc.option(part) },
    (oracle, input) => {
      const id = nextLoanId(oracle);
      const { item } = [...oracle.state.records.values()].find((each) => each.barcode === input.barcode) ?? {
        item: -1,
      };
      const loan = { item, borrower: 'Sam', copies: 1, due: '', isOpen: true };
      return (
        oracle.state.loans.size > 0 &&
        has(oracle, 'barcode') && {
          expected: () => (input.part ? lendTo(oracle, item, loan, input.part) : oracle.state.loans.set(id, loan)),
          actual: (_, library) =>
            library.sql("INSERT INTO loans (id, barcode, borrower) VALUES (?, ?, 'Sam')", [
              id,
              scanned(input.barcode, input.scanner) + (input.part ? `/${input.part}` : ''),
            ]),
        }
      );
    },
  ],
  return: [
    { loan: nth, isPartial: fc.boolean() },
    onLoan((oracle, loan, { isPartial, id }) => {
      const copies = isPartial ? 1 : loan.copies;
      return {
        expected() {
          if (copies === loan.copies) oracle.endLoan(id);
          else {
            oracle.state.loans.set(nextLoanId(oracle), { ...loan, copies, isOpen: false });
            loan.copies -= copies;
          }
        },
        plan: (store, loans) => returning(store, loans, copies),
      };
    }),
  ],
  sqlReturn: [
    { loan: nth },
    (oracle, { loan: position }) => {
      const [id] = oracle.openLoans()[position % oracle.openLoans().length] ?? [];
      return (
        id && {
          expected: () => oracle.endLoan(id),
          actual: (_, library) => library.sql("UPDATE loans SET returned = '2020-01-01' WHERE id = ?", [id]),
        }
      );
    },
  ],
  renew: [
    { loan: nth },
    onLoan((oracle, loan) => {
      const due = `${2030 + oracle.newId()}-01-01`;
      return { expected: () => Object.assign(loan, { due }), plan: (store, loans) => renewing(store, loans, due) };
    }),
  ],
  collect: [
    { record: nth, part: fc.option(part) },
    onItem((oracle, item, { part: kept, code }) => ({
      expected() {
        const { loan, isMissing } = partOf(oracle, item, kept);
        const loans = oracle.openLoans(item).filter(([id]) => id !== loan);
        refuseIf(loans.length === 0 || (kept && !loan && !isMissing));
        for (const [id] of loans) oracle.endLoan(id);
      },
      plan: (store) => collectingAll(store, code, kept ?? ''),
    })),
  ],
  namePart: [
    { record: nth, part: fc.constantFrom('Oboe', 'Horn 1/2') },
    onItem((oracle, item, { part: name, code }) => ({
      expected() {
        refuseIf(partOf(oracle, item, name).name);
        oracle.setPart(item, name, { isNamed: true });
      },
      plan: async (store) => namingParts(store, await itemState(store, code), [name]),
    })),
  ],
  removePart: onPart((oracle, item, name, { isNamed, loan }) => {
    refuseIf(!isNamed || loan);
    oracle.state.parts.delete(`${item}/${name}`);
  }, removingParts),
  losePart: onPart((oracle, item, name, { isMissing, loan }) => {
    refuseIf(isMissing);
    if (loan) oracle.endLoan(loan);
    oracle.setPart(item, name, { isMissing: true });
  }, markingMissing),
  findPart: onPart((oracle, item, name, { isMissing }) => {
    refuseIf(!isMissing);
    oracle.setPart(item, name, { isMissing: false });
  }, markingFound),
  addBorrower: [
    { borrower, number: fc.constantFrom('', '1', '2') },
    (oracle, { borrower: name, number }) => ({
      expected() {
        refuseIf(oracle.state.borrowers.has(name));
        oracle.state.borrowers.set(name, number);
      },
      actual: (store) => save(store, () => addingBorrower(store, { name, number, group: 'Choir' })),
    }),
  ],
  renameBorrower: [
    { from: borrower, to: borrower },
    (oracle, { from, to }) =>
      oracle.state.borrowers.has(from) &&
      from !== to && {
        expected() {
          const { borrowers, loans } = oracle.state;
          refuseIf(borrowers.has(to));
          oracle.wasRenamed = true;
          borrowers.set(to, borrowers.get(from)).delete(from);
          for (const loan of loans.values()) if (loan.borrower === from) loan.borrower = to;
        },
        actual: (_, library) => library.sql('UPDATE borrowers SET name = ? WHERE name = ?', [to, from]),
      },
  ],
  giveBarcode: [
    { record: nth },
    onRecord((oracle, id, record) => {
      const highest = Math.max(0, ...[...oracle.state.records.values()].map((each) => Number(each.barcode ?? 0)));
      const used = oracle.states.flatMap(({ records }) => [...records.values()].map((each) => Number(each.barcode)));
      // A number that left a stocktake is on some label, though no record had it.
      const inOrder = [...oracle.states.slice(1), oracle.state];
      for (const [index, { scans }] of inOrder.entries())
        for (const scan of inOrder[index - 1]?.scans.keys() ?? []) if (!scans.has(scan)) used.push(Number(scan));
      const next = [1, 2, 3, 4, 5].find((number) => number > highest && !used.includes(number));
      return (
        oracle.hasKeptBarcodeField &&
        !record.barcode &&
        // The scanner's forms are for one digit.
        highest > 0 &&
        next && {
          expected: () => oracle.put(id, { ...record, barcode: String(next) }),
          actual: (store, row) => save(store, () => givingBarcodes(store, [row])),
        }
      );
    }),
  ],
  forget: [
    { borrower },
    (oracle, { borrower: name }) => {
      const isKnown = ({ loans, borrowers }) =>
        borrowers.has(name) || [...loans.values()].some((loan) => loan.borrower === name);
      return (
        isKnown(oracle.state) &&
        // Whose name was whose after a rename is tested with forgetting itself.
        !oracle.wasRenamed && {
          expected() {
            refuseIf(oracle.openLoans().some(([, loan]) => loan.borrower === name));
            for (const { loans, borrowers } of [
              oracle.state,
              ...oracle.history.flatMap(({ before, after }) => [before, after]),
            ]) {
              borrowers.delete(name);
              for (const loan of loans.values()) if (loan.borrower === name) loan.borrower = '(forgotten)';
            }
            oracle.lastForgetting = oracle.history.length + 1;
          },
          async actual(store) {
            await forget(store, { name });
            for await (const entry of store.history())
              expect(JSON.stringify([entry.summary, await entry.changes()])).not.toContain(name);
          },
        }
      );
    },
  ],
  handOut: [
    { record: nth },
    onItem((oracle, item, { code }) => {
      const members = [...oracle.state.borrowers].sort();
      const waiting = members.filter(([name]) => !oracle.openLoans(item).some(([, loan]) => loan.borrower === name));
      const free = partNames(oracle, item).filter((name) => !partOf(oracle, item, name).name);
      return (
        !oracle.hasNamedParts(item) && {
          expected() {
            refuseIf(waiting.length === 0 || waiting.length > free.length);
            const given = new Map();
            const isFree = (name) => free.includes(name) && !given.has(name);
            for (const [name, number] of waiting) if (isFree(number)) given.set(number, name);
            const isNobodys = (name) => isFree(name) && !members.some(([, number]) => number === name);
            for (const [name] of waiting)
              if (![...given.values()].includes(name)) given.set(free.find(isNobodys) ?? free.find(isFree), name);
            for (const [number, name] of [...given].sort()) lendTo(oracle, item, { borrower: name }, number);
          },
          plan: (store) => handingOutScanned(store, code, { group: 'choir', due: DUE }),
        }
      );
    }),
  ],
};
