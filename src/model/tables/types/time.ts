import { parseTime, storedForm } from '../../text/dates.js';
import type { FieldType } from './field-type.js';

export const time: FieldType = {
  label: 'Time of day',
  example: '19:30',
  hint: 'a time, such as 19:30',
  check: parseTime,
  sortKey: (value) => storedForm(parseTime(value)),
  comparison: 'words',
  alignment: 'left',
  sql: {
    type: 'time',
    value: (_, key) => (key.length === 5 ? `${key}:00` : key),
    onServer: (_, key) => `CAST(${key} AS TIME)`,
  },
};
