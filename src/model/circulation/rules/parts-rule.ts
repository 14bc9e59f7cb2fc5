import { Amendments } from '../../links/amendments.js';
import { Refusal } from '../../refusal.js';
import { presentBuiltIn, withStartedTables } from '../../store/built-in-tables.js';
import type { ChangeSet } from '../../store/change-set.js';
import { LaterChanges } from '../../store/later-changes.js';
import { losesField } from '../../store/reshape.js';
import type { RowFault, Rule } from '../../store/rule.js';
import type { Store } from '../../store/store.js';
import { allRows, isReadable } from '../../store/store.js';
import { valueIn } from '../../tables/row.js';
import type { Table } from '../../tables/table.js';
import { RECORDS } from '../../tables/table.js';
import { counted, quoted } from '../../text/wording.js';
import type { ItemState, Part } from '../item-state.js';
import { itemStates, statesAfter } from '../item-state.js';
import { BARCODE, barcodeOf } from '../items/barcodes.js';
import { copiesOf } from '../items/works.js';
import { isOpen, LOANS } from '../loans.js';
import { changeOfPart, isNumberedCopy, PARTS, partKey, partRowsOf } from '../parts.js';

/** What is wrong with one row of the parts table, and the way to mend it. */
function problemWith(item: ItemState, part: Part): string | undefined {
  const { name, loan, row = {} } = part;
  const id = valueIn(row, 'loan').trim();
  if (item.records.length === 0)
    return 'has no record with that barcode. Give its record the barcode, or delete this row of the parts table';
  if (item.recorded.find((other) => partKey(other.name) === partKey(name)) !== part)
    return 'is there twice. Rename one';
  if (isNumberedCopy(row) && item.isNamed) return 'is a numbered copy among named parts. Return or find it first';
  if (isNumberedCopy(row) && !(Number(name) >= 1 && Number(name) <= item.copies))
    return `is out or missing, and is beyond the item's ${counted(item.copies, 'copy', 'copies')}. Return it first, or correct the copies`;
  if (id && !loan) return `names loan ${id}, which is no open loan of its own. Mark the part as found`;
  if (loan && copiesOf(loan) !== 1) return `is on loan ${id}, which must be for one copy. Correct the loan`;
  return loan && part.isMissing ? 'is both out and missing. Return it, or mark it as found' : undefined;
}

function faultsOf(item: ItemState, table: string): RowFault[] {
  return item.recorded.flatMap((part) => {
    const problem = problemWith(item, part);
    return problem && part.row ? { table, row: part.row, problem: `part ${quoted(item.codeOf(part))} ${problem}` } : [];
  });
}

async function requireNeededFields(store: Store, table: Table, { reshapes = [] }: ChangeSet): Promise<void> {
  const lost = [BARCODE, 'copies'].find((name) =>
    reshapes.some((reshape) => reshape.table === RECORDS && losesField(reshape, name)),
  );
  const rows = lost ? await allRows(store.select({ table: table.name })) : [];
  if (rows.some((row) => lost === BARCODE || isNumberedCopy(row)))
    throw new Refusal(`The parts of sets need the field ${lost} under that name. Change its label instead.`);
}

/** The barcodes whose parts the changes may bear on. */
function barcodesIn(table: Table, { changes }: ChangeSet): string[] {
  return changes.flatMap(({ table: changed, before, after }) => {
    if (changed === table.name) return [before, after].map(barcodeOf);
    const isLessened =
      changed === RECORDS && (barcodeOf(before) !== barcodeOf(after) || before?.copies !== after?.copies);
    return before && (isLessened || changed === LOANS.name) ? barcodeOf(before) : [];
  });
}

/** Frees the parts whose loans have ended, and forgets missing copies that the item no longer has. */
function settle(draft: Amendments, table: Table, item: ItemState): void {
  for (const { name, loan, isMissing, row = {} } of item.recorded) {
    if (loan || draft.plannedChangeOf(row)?.after?.loan !== draft.plannedChangeOf(row)?.before?.loan) continue;
    if (isNumberedCopy(row) && Number(name) > item.copies && isMissing) draft.amend(PARTS, row, undefined);
    else if (valueIn(row, 'loan').trim()) draft.amend(PARTS, row, changeOfPart(table, row, { loan: '' }).after);
  }
}

async function refusalFor(store: Store, { reverses }: ChangeSet, { row, problem }: RowFault): Promise<Refusal> {
  const later = reverses === undefined ? undefined : await LaterChanges.since(store, reverses);
  const obstacle = await later?.findChanging(({ before, after }) =>
    [before, after].map(barcodeOf).includes(barcodeOf(row)),
  );
  return later && obstacle ? later.inTheWay(obstacle) : new Refusal(`Nothing was changed: after it, ${problem}.`);
}

/** Every part has its item, and one that is out has its own open loan, which keeps the part's name when it ends. */
export const PARTS_RULE: Rule = {
  async enforce(store, planned) {
    const overview = await store.overview();
    const table = presentBuiltIn(withStartedTables(overview, planned), PARTS);
    if (!table) return planned;
    if (presentBuiltIn(overview, PARTS)) await requireNeededFields(store, table, planned);
    const own = planned.changes.filter((change) => change.table === table.name);
    const stored = await partRowsOf(store, barcodesIn(table, planned));
    if (stored.length === 0 && own.length === 0) return planned;
    const barcodes = [...stored, ...own.map(({ after }) => after)].map(barcodeOf).filter(Boolean);
    const states = await itemStates(store, barcodes);
    const after = ({ changes }: ChangeSet): ItemState[] => [...statesAfter(states, changes, table.name).values()];
    const draft = new Amendments(store, overview, planned);
    for (const item of after(planned)) settle(draft, table, item);
    for (const { before, after: loan } of draft.isUndo ? [] : draft.changesOf(LOANS)) {
      const part = before && loan && !isOpen(loan) && states.get(barcodeOf(before))?.partOn(before);
      if (part) draft.amend(LOANS, loan, { _part: part.name });
    }
    const { changeSet } = draft;
    const known = [...states.values()].flatMap((item) => faultsOf(item, table.name));
    const faults = after(changeSet).flatMap((item) => faultsOf(item, table.name));
    const fresh =
      faults.length > known.length && faults.find(({ problem }) => !known.some((fault) => fault.problem === problem));
    if (fresh) throw await refusalFor(store, planned, fresh);
    return changeSet;
  },

  async faults(store) {
    const overview = await store.overview();
    const table = presentBuiltIn(overview, PARTS);
    if (!table || ![table.name, LOANS.name].every((name) => isReadable(overview, name))) return [];
    const states = await itemStates(store, (await allRows(store.select({ table: table.name }))).map(barcodeOf));
    return [...states.values()].flatMap((item) => faultsOf(item, table.name));
  },
};
