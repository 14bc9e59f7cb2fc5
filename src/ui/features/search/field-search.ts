import { withDerivedInUse } from '../../../model/derived/fields.js';
import { ownForces, recordingForces } from '../../../model/finding/own-forces.js';
import { plainOperator, plainSearchOf, searchByFields, termInWords } from '../../../model/query/by-fields.js';
import { Refusal } from '../../../model/refusal.js';
import type { Row } from '../../../model/tables/row.js';
import { blankRow, valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { typeOf } from '../../../model/tables/values.js';
import { formScreen, valuesOf } from '../../screens/form/form-state.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { recordScreen } from '../../screens/list/row-screen.js';
import { whyReadOnly } from '../../shell/commands.js';
import { closeDialogs, screenOf } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Button, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';
import { openResults, RESULTS } from './results.js';

/** The last search by fields, which is offered again while its result is shown. */
const FIELD_SEARCH = new Slot<Row>({});

function search(session: Session, table: Table, values: Row): void {
  FIELD_SEARCH.set(session, values);
  openResults(session, table, searchByFields(table, values));
}

function describe(field: Field | undefined, typed: string): string | undefined {
  if (field && termInWords(field, typed)) return `Understood: ${field.label}, ${typed}.`;
  const reading = field && typeOf(field).describe?.(typed);
  if (!field || !reading) return undefined;
  const operator = plainOperator(field, typed);
  if (field.type !== 'scoring') return operator ? `${reading} · ${plainSearchOf(field)?.hint}` : undefined;
  if (operator === ':') return `Finds works with ${typed}. For works that need no more, give a count: 1 ${typed}.`;
  if (operator) return reading.replace(/^(Read as|Counts are missing:)/, 'Finds works that need no more than');
  return /^[<>]/.test(typed) ? reading : 'Not understood as players, so it is searched as words.';
}

/** A button of its own, since a search that wrote unasked would be the change that Ctrl+Z undoes. */
function rememberButton(table: Table, field: Field): Button {
  const run = async (session: Session): Promise<void> => {
    const values = valuesOf(formScreen(session));
    const forces = valueIn(values, field.name);
    if (!forces) throw new Refusal(`${field.label} is empty. Type your players there first.`);
    if (forces !== (await ownForces(session.store)))
      await carryOut(session, () => recordingForces(session.store, forces));
    search(session, table, values);
  };
  return { label: 'Search, and remember our forces', run };
}

export function openFieldSearch(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    const { overview, isKiosk } = session.state;
    const table = withDerivedInUse(overview, recordScreen(session.state)?.table ?? overview.catalog);
    const scoring = table.fields.find(({ type }) => type === 'scoring');
    const forces = scoring ? await ownForces(session.store) : '';
    closeDialogs(session);
    const fieldSearch = FIELD_SEARCH.of(session.state);
    const isShown = screenOf(session.state, RESULTS)?.input.text === searchByFields(table, fieldSearch);
    const hints = Object.fromEntries(table.fields.map((field) => [field.name, plainSearchOf(field)?.hint ?? '']));
    askInForm(session, {
      title: 'Search by fields',
      instruction: 'Fill in a word or two in any fields, then press Ctrl+S to search.',
      name: 'search',
      suggestsFrom: table,
      fields: table.fields.map(({ name, label, width }) => ({ name, label, width, type: 'text' })),
      values: isShown ? fieldSearch : blankRow(table),
      hints,
      offers: scoring && forces ? { [scoring.name]: { label: 'our forces', text: forces } } : undefined,
      describe: ({ name }, typed) =>
        describe(
          table.fields.find((field) => field.name === name),
          typed,
        ),
      button: 'Search',
      otherButtons: scoring && !isKiosk && !whyReadOnly(session.state) ? [rememberButton(table, scoring)] : [],
      submit: (values) => search(session, table, values),
    });
  });
}
