import { withDerivedFields } from '../../../model/derived/fields.js';
import type { Preferences } from '../../../model/ports/preferences.js';
import type { Field } from '../../../model/tables/table.js';
import type { UiState } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import type { RowScreen } from './row-screen.js';

/** The person's own, from their preferences. */
export const PICKED_COLUMNS = new Slot<Preferences['columns']>({});

/** Another list may have the name of one of the library's tables. */
export function listName({ kind, table }: RowScreen): string {
  return kind.layer === 'records' ? table.name : `#${table.name}`;
}

/** The picked fields that the table still has. Undefined where the program chooses. */
export function pickedFields(state: UiState, screen: RowScreen): Field[] | undefined {
  const columns = PICKED_COLUMNS.of(state);
  const names = Object.hasOwn(columns, listName(screen)) ? columns[listName(screen)] : undefined;
  const fields = names && withDerivedFields(screen.table).fields.filter(({ name }) => names.includes(name));
  return fields?.length ? fields : undefined;
}
