import { shelfKey } from '../../text/shelf-order.js';
import type { FieldType } from './field-type.js';
import { text } from './text.js';

export const shelfmark: FieldType = {
  ...text,
  label: 'Shelf mark',
  example: 'Box 12',
  sortKey: shelfKey,
  canSkipArticles: false,
  comparison: 'words',
};
