import { BORROWERS } from '../../../model/circulation/borrowers.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Field, Table } from '../../../model/tables/table.js';
import { COMPOSER, fieldNamed, NEW_CATALOG, RECORDS, shelfField, titleField } from '../../../model/tables/table.js';
import { typeOf } from '../../../model/tables/values.js';
import { editorsFor } from '../../screens/form/form-state.js';
import type { RecordForm } from './record-form.js';

/** A form with no more fields than this shows them in their stored order. */
const FEW_FIELDS = 7;

const PERFORMER_HINT = 'Who plays or sings it. For a person, the surname first, as in Baker, Janet.';

const RECORD_HINTS: Row = {
  [COMPOSER]: 'Surname first, as in Elgar, Edward. Left empty, it becomes [Unknown].',
  title: 'The name of the piece, as on its title page or its sleeve.',
  performer1: PERFORMER_HINT,
  performer2: PERFORMER_HINT,
  arranger: 'Who arranged or edited it, surname first.',
  publisher: 'Who brought it out, as in Novello or Decca.',
  number: "The publisher's own number for it, often on the cover.",
  year: 'The year in which it came out, as in 1987.',
  medium: 'What it is, as in CD, LP or Score.',
  copies: 'How many the library has, as in 30.',
  location: 'Where it is kept, as in Box 12.',
  barcode: 'Scan its label. Left empty, it gets a number when it is first lent.',
  season: 'When it is sung, as in Advent.',
  accompaniment: 'What goes with the voices, as in organ, piano or unaccompanied.',
  soloists: 'The solo instruments or voices, as in violin.',
  grade: 'How hard it is, as in 3.',
  style: 'What kind of piece it is, as in march.',
  notes: 'Anything else that is worth knowing.',
};

const BORROWER_HINTS: Row = {
  group: 'Those who get a set together, such as Choir or Orchestra. Several take commas.',
  number: 'The copy or the part that they get when a set is handed out: 7, or Oboe 2.',
};

/** A choice lists itself, and most types say what they take. */
function hintFor(table: Table, field: Field): string {
  const own = valueIn(
    table.name === RECORDS ? RECORD_HINTS : table.name === BORROWERS.name ? BORROWER_HINTS : {},
    field.name,
  );
  if (field.choices || (typeOf(field).hint && field.type !== fieldNamed(NEW_CATALOG, field.name)?.type)) return '';
  return (
    own ||
    `${field.label} takes ${typeOf(field).hint ?? 'any text'}.${field.required || field.key ? '' : ' It can be left empty.'}`
  );
}

function leadingFields(table: Table): readonly Field[] {
  if (table.name !== RECORDS || table.fields.length <= FEW_FIELDS) return table.fields;
  const ofItsKind = table.fields.some(({ name }) => name === 'performer1')
    ? ['performer1', 'performer2']
    : ['arranger', 'voicing', 'grade', 'copies'];
  return table.fields.filter(
    (field) =>
      field.required || field === titleField(table) || field === shelfField(table) || ofItsKind.includes(field.name),
  );
}

/** A table's form, with the fields that matter most first. */
export function laidOut(
  stored: Table,
  values: Row,
): Pick<RecordForm, 'stored' | 'table' | 'leading' | 'hints' | 'editors'> {
  const leading = leadingFields(stored);
  const table = { ...stored, fields: [...leading, ...stored.fields.filter((field) => !leading.includes(field))] };
  const hints = Object.fromEntries(table.fields.map((field) => [field.name, hintFor(table, field)]));
  return { stored, table, leading: leading.length, hints, editors: editorsFor(table, values) };
}
