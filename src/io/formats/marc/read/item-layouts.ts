import { addTo, groupBy } from '../../../../model/multimap.js';
import { type MarcField, valuesOf } from '../record/marc-record.js';

/** Which subfields of a tag hold a copy's barcode and shelf mark. */
export interface ItemLayout {
  readonly barcode: string;
  readonly mark: string;
  /** Found by what the subfields hold, and not by a standard. */
  readonly isGuessed?: boolean;
}

type Values = readonly string[];

/** MARC 21's own, which Evergreen uses, and Koha's. */
const STANDARD: Readonly<Record<string, ItemLayout>> = {
  952: { barcode: 'p', mark: 'o' },
  852: { barcode: 'p', mark: 'khijm' },
  876: { barcode: 'p', mark: '' },
};
/** Symphony, Sierra and Horizon write here, each library in its own way. Most have the barcode in $i. */
const USUAL_LOCAL_TAGS = ['999', '949', '945'];
/** Record numbers, vendors' offers and cataloging histories. */
const NEVER_ITEMS = /^(90[167]|92[25]|93[58]|942|955|98[57]|994)$/;
const SAMPLE = 2000;
const DATE = /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{6})?)(\s|T|$)/;
const PRICE = /^[$£€]\s?\d|^\d{1,2}[.,]\d\d$|^\d+[.,]00$/;
const NOT_A_MARK = /^(\*|http|\.?[bio]\d{6}|(c|cop|copy|v|vol|no)\.? ?\d+$|[\da-f]{8}-|\(\w+\))/i;

export const mayHoldItems = ({ tag }: MarcField): boolean =>
  tag in STANDARD || (/^9\d\d$/.test(tag) && !NEVER_ITEMS.test(tag));

const share = (values: Values, test: (value: string) => boolean): number =>
  values.filter(test).length / (values.length || 1);
const distinctness = (values: Values): number => new Set(values).size / (values.length || 1);
const isBarcode = (value: string): boolean =>
  /^[A-Z]{0,6}-?\d{5,}[A-Z\d]?$/i.test(value) && !DATE.test(value) && !/^97[89]\d{10}$|^[bio]\d{7}|^oc[mn]/.test(value);
const isLongBarcode = (value: string): boolean => isBarcode(value) && value.length >= 10;

/** 1 for a class number or "CD 114", less for bare digits or words in capitals, and 0 for anything else. */
function markLikeness(value: string): number {
  if (value.length > 60 || DATE.test(value) || PRICE.test(value) || NOT_A_MARK.test(value)) return 0;
  if (isLongBarcode(value) || /\b[a-z]{2,} [a-z]{2,} /.test(value)) return 0;
  if (/^\d{3}\.\d/.test(value) || (/\d/.test(value) && /\p{Lu}/u.test(value))) return /[ .]/.test(value) ? 1 : 0.7;
  return /^\p{Lu}+[ /]\p{Lu}/u.test(value) ? 0.6 : /^\d{2,6}$/.test(value) ? 0.3 : 0;
}

function best(columns: Map<string, Values>, score: (values: Values, code: string) => number, least: number): string {
  const scored = Array.from(columns, ([code, values]) => ({ code, points: score(values, code) }));
  return scored.filter(({ points }) => points >= least).sort((a, b) => b.points - a.points)[0]?.code ?? '';
}

function barcodeCode(columns: Map<string, Values>, isUsualTag: boolean): string {
  const score = (values: Values, code: string): number => {
    // Works that are bound together share a barcode, so not all need differ.
    if (distinctness(values) < 0.5 || /\d/.test(code)) return 0;
    const isUsual = isUsualTag && code === 'i' && share(values, (value) => /^(?=.*\d)[\w-]{2,24}$/.test(value)) >= 0.7;
    if (!isUsual && share(values, isBarcode) < 0.7) return 0;
    return 1 + (isUsual ? 1 : 0) + ('bp'.includes(code) ? 0.5 : 0) + 2 * share(values, isLongBarcode);
  };
  return best(columns, score, 1);
}

function markCodes(columns: Map<string, Values>): string {
  const score = (values: Values, code: string): number => {
    const likeness = values.reduce((sum, value) => sum + markLikeness(value), 0) / values.length;
    // A branch's code is the same for many copies.
    return /\d/.test(code) ? 0 : likeness * Math.min(1, 0.3 + distinctness(values)) * (code === 'a' ? 1.7 : 1);
  };
  // Symphony names the scheme of $a in $w.
  const isSymphony = columns.has('a') && share(columns.get('w') ?? [], (value) => /^[A-Z][A-Z-]+$/.test(value)) > 0.5;
  const code = isSymphony ? 'a' : best(columns, score, 0.5);
  if (!code) return '';
  const next = String.fromCharCode(code.charCodeAt(0) + 1);
  const following = columns.get(next) ?? [];
  const isDewey = share(columns.get(code) ?? [], (value) => /^\d{3}(\.\d+)?$/.test(value)) > 0.5;
  const isCutter = (value: string): boolean =>
    /^\.?\p{Lu}\p{L}{0,2}\d/u.test(value) || (isDewey && /^\p{Lu}\p{L}{2}$/u.test(value));
  const hasCutter = share(following, isCutter) >= 0.5 && distinctness(following) > 0.2;
  const hasVolume = share(columns.get('v') ?? [], (value) => /^(?=.*\p{L}).{1,30}$/u.test(value)) >= 0.5;
  return code + (hasCutter ? next : '') + (hasVolume ? 'v' : '');
}

function columnsOf(fields: readonly MarcField[]): Map<string, string[]> {
  const columns = new Map<string, string[]>();
  const step = Math.ceil(fields.length / SAMPLE);
  for (const field of fields.filter((_, index) => index % step === 0))
    for (const [code, value] of field.subfields) if (value.trim()) addTo(columns, code, value.trim());
  return columns;
}

function layoutOf(tag: string, fields: readonly MarcField[]): ItemLayout | undefined {
  const columns = columnsOf(fields);
  const standard = STANDARD[tag];
  const fills = (codes: string): boolean => fields.some((field) => valuesOf(field, codes).length > 0);
  // Other systems use Koha's tag in their own ways.
  const isKoha = share(columns.get('p') ?? [], (value) => PRICE.test(value)) < 0.5 && fills('opy');
  if (standard && (tag !== '952' || isKoha)) return standard;
  const isUsualTag = !!standard || USUAL_LOCAL_TAGS.includes(tag);
  const barcode = barcodeCode(columns, isUsualTag);
  const isLong = share(columns.get(barcode) ?? [], (value) => /^\d{14}$/.test(value)) >= 0.7;
  columns.delete(barcode);
  const mark = markCodes(columns);
  // A number that stands alone is more often the record's than a copy's.
  const holdsItems = isUsualTag ? mark || isLong || /[bip]/.test(barcode) : barcode && (mark || isLong);
  return holdsItems ? { barcode, mark, isGuessed: true } : undefined;
}

/** By tag, the surest first. One copy would say little, so the fields of a whole file are judged together. */
export function findItemLayouts(fields: readonly MarcField[]): Map<string, ItemLayout> {
  const byTag = groupBy(fields, ({ tag }) => tag);
  const layoutsOf = (tags: readonly string[]): [string, ItemLayout][] =>
    tags.flatMap((tag): [string, ItemLayout][] => {
      const layout = byTag.has(tag) && layoutOf(tag, byTag.get(tag) ?? []);
      return layout ? [[tag, layout]] : [];
    });
  const usualTags = ['952', '852', '876', ...USUAL_LOCAL_TAGS];
  const usual = layoutsOf(usualTags);
  const hasBarcodes = usual.some(([tag, { barcode }]) => byTag.get(tag)?.some((field) => valuesOf(field, barcode)[0]));
  return new Map([
    ...usual,
    ...(hasBarcodes ? [] : layoutsOf([...byTag.keys()].filter((tag) => !usualTags.includes(tag)))),
  ]);
}
