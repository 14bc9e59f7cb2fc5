import { parseDate, relativeDate, storedForm } from '../../text/dates.js';
import type { FieldType } from './field-type.js';

export const date: FieldType = {
  label: 'Date',
  example: '2026-03-31',
  hint: 'a date, such as 2026-03-31, 27 Dec or next Sunday',
  check: parseDate,
  sortKey: (value) => storedForm(parseDate(value)),
  // A year or a month stands for all its dates.
  partialBound: (bound) => (/^\d{4}(-\d\d)?$/.test(bound) ? bound : undefined),
  comparison: 'words',
  plainSearch: {
    hint: 'A date or a year; or words, such as "not for three years" or "since 2020".',
    operatorFor: (typed) => (/ ago$/i.test(typed) && relativeDate(typed) ? '<' : undefined),
  },
  alignment: 'left',
  sql: { type: 'date', value: (_, key) => key, onServer: (_, key) => `CAST(${key} AS DATE)` },
};
