import { withoutArticle } from '../../text/articles.js';
import { nameKey, titleKey } from '../../text/filing-order.js';
import type { FieldType, TypedField } from './field-type.js';

const NAME_FIELD = /^(composer|performer\d*|arranger|conductor|borrower)$/;

function textKey(value: string, { name, skipArticles }: TypedField): string {
  if (!NAME_FIELD.test(name)) return titleKey(skipArticles ? withoutArticle(value) : value);
  // The Sixteen is an ensemble, but "La Rue, Pierre de" has a surname.
  return nameKey(skipArticles && !value.includes(',') ? withoutArticle(value) : value);
}

export const text: FieldType = {
  label: 'Text',
  example: 'Novello',
  check: (value) => ({ value }),
  sortKey: textKey,
  canSkipArticles: true,
  comparison: 'prose',
  alignment: 'left',
  suggestsValues: true,
};
