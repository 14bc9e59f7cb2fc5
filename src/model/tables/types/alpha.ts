import type { FieldType } from './field-type.js';
import { matching } from './field-type.js';
import { text } from './text.js';

export const alpha: FieldType = {
  ...text,
  label: 'Letters only',
  example: 'Advent',
  hint: 'letters only',
  check: matching(/^[\p{L}\p{M} '’.,-]+$/u, 'Must be letters only'),
  comparison: 'words',
};
