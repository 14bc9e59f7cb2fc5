import type { Overview } from '../../../model/store/store.js';
import type { FieldUses } from '../../../model/tables/field-use.js';
import { fieldUses } from '../../../model/tables/field-use.js';
import { RECORDS } from '../../../model/tables/table.js';
import type { Session, UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import type { RowScreen } from './row-screen.js';

const SAMPLE = 300;

const USES = new Slot<ReadonlyMap<string, { readonly overview: Overview; readonly uses: FieldUses }>>(new Map());

/** Samples the table of a list of records, once for each state of the library. */
export async function sampleFields(session: Session, screen: RowScreen): Promise<void> {
  const { overview } = session.state;
  const { table } = screen;
  if (screen.kind.layer !== 'records' || USES.of(session.state).get(table.name)?.overview === overview) return;
  const sample = await session.store.select({ table: table.name, isUnordered: true }).rows(0, SAMPLE);
  USES.set(session, new Map(USES.of(session.state)).set(table.name, { overview, uses: fieldUses(table, sample) }));
}

/** Undefined for a list that is not of the library's own rows, whose fields are all meant to be shown. */
export function usesOf(state: UiState, { kind, table }: RowScreen): FieldUses | undefined {
  return kind.layer === 'records' ? USES.of(state).get(table.name)?.uses : undefined;
}

/** Whether the catalog's records make use of a field, going by the sample. */
export function isFilledIn(state: UiState, field: string): boolean {
  return (USES.of(state).get(RECORDS)?.uses.get(field)?.share ?? 0) > 0;
}
