import type { Field, Table } from '../../tables/table.js';
import { namesDuration } from '../../tables/types/duration.js';
import { TYPE_NAMES, TYPES } from '../../tables/types/index.js';
import { namesVoicing } from '../../tables/types/voicing.js';
import { typeOf } from '../../tables/values.js';
import type { SourceColumn } from './profile.js';
import { headerWords } from './synonyms.js';

const SCORING =
  /^(?:(?:orchestral?|band) )?(?:scorings?|scored for|instrumentations?|instruments|orchestrations?|forces|(?:orchester)?besetzung|effectifs?|nomenclature|organico|plantilla|instrumentacion|bezetting|besetning|besattning)$/;
const DURATION_WIDTH = 9;

/** Whether a column belongs in a field of the type, by the type's name. */
const BELONGS: Readonly<Record<string, (column: SourceColumn) => boolean>> = {
  // "Time" may be the time of day, or the metre.
  duration: ({ header, sample }) =>
    namesDuration(header) && (sample.length === 0 || !!TYPES.duration.isShownBy?.(sample, header)),
  voicing: ({ header }) => namesVoicing(header),
  scoring: ({ header }) => SCORING.test(headerWords(header).join(' ')),
};

/** The fields whose type the header names. "Besetzung" names two, so one that the values show comes first. */
export function fieldsByType(table: Table, column: SourceColumn): Field[] {
  const isShown = (field: Field): number => Number(!!typeOf(field).isShownBy?.(column.sample, column.header));
  return table.fields.filter(({ type }) => BELONGS[type]?.(column)).sort((a, b) => isShown(b) - isShown(a));
}

/** A new field, with the type that its column shows. A rule or a guess may have named it better than the header does. */
export function withShownType(field: Field, { header, sample }: SourceColumn): Field {
  if (sample.length === 0) return field;
  const type = TYPE_NAMES.find((name) => [header, field.label].some((text) => TYPES[name].isShownBy?.(sample, text)));
  return type ? { ...field, type, width: type === 'duration' ? DURATION_WIDTH : field.width } : field;
}
