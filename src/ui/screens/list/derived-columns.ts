import { derivedAmong, derivedFieldsIn, derivedFieldsOf } from '../../../model/derived/fields.js';
import type { Derivation, DerivedField } from '../../../model/store/derived-field.js';
import type { Overview } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import type { Field } from '../../../model/tables/table.js';
import { widthOf } from '../../../model/text/display.js';
import type { Session, UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { pickedFields } from './picked-columns.js';
import { rowsInView } from './row-list.js';
import type { RowScreen } from './row-screen.js';

/** The derived fields of the list that is shown, as of one overview. */
const DERIVED = new Slot<{ readonly overview?: Overview; readonly values: ReadonlyMap<DerivedField, Derivation> }>({
  values: new Map(),
});

/** Those that are picked, or that the list is sorted or searched by. */
function askedFor(state: UiState, screen: RowScreen, search: string): DerivedField[] {
  const { table, sort } = screen;
  return [
    ...derivedAmong(pickedFields(state, screen) ?? []),
    ...derivedFieldsOf(table).filter(({ field }) => field.name === sort?.field),
    ...derivedFieldsIn(table, search),
  ];
}

export async function loadDerived(session: Session, screen: RowScreen, search = ''): Promise<void> {
  const { overview } = session.state;
  const warnings = derivedFieldsOf(screen.table).filter(({ isWarning, isInUse }) => isWarning && isInUse(overview));
  const known = DERIVED.of(session.state);
  const values = new Map(known.overview === overview ? known.values : []);
  const needed = [...warnings, ...askedFor(session.state, screen, search)].filter((field) => !values.has(field));
  for (const field of needed) values.set(field, await field.derive(session.store));
  if (needed.length > 0 || values.size !== known.values.size) DERIVED.set(session, { overview, values });
}

/** Empty for a fold whose records differ in it. */
function sharedValue(records: readonly Row[], { valueFor }: Derivation): string {
  const value = valueFor(records[0] as Row);
  return records.every((record, index) => index === 0 || valueFor(record) === value) ? value : '';
}

/** The derived columns for the rows in view, and those rows with their values. A warning's usual value is left blank. */
export function withDerivedColumns(
  state: UiState,
  screen: RowScreen,
  search = '',
): { readonly fields: Field[]; readonly rows: readonly Row[] } {
  const { values } = DERIVED.of(state);
  let rows = rowsInView(screen.list);
  const fields: Field[] = [];
  const asked = values.size > 0 ? askedFor(state, screen, search) : [];
  for (const derived of values.size > 0 ? derivedFieldsOf(screen.table) : []) {
    const derivation = values.get(derived);
    const isAsked = asked.includes(derived);
    if (!derivation || !(isAsked || derived.isWarning)) continue;
    const cells = screen.list.lines
      .map(({ records }) => sharedValue(records, derivation))
      .map((value) => (isAsked || value !== derivation.usual ? value : ''));
    if (!isAsked && !cells.some(Boolean)) continue;
    const { field } = derived;
    // As a key it is never left out.
    fields.push({ ...field, key: true, width: Math.min(field.width, Math.max(...cells.map(widthOf))) });
    rows = rows.map((row, index) => ({ ...row, [field.name]: cells[index] ?? '' }));
  }
  return { fields, rows };
}
