import { fieldsTagged, type MarcField, type MarcRecord, valuesOf } from '../record/marc-record.js';

/** A full stop after these is part of the word. */
const ABBREVIATION = /(?:(?:^|[\s.-])\p{Lu}|\b(?:Jr|Sr|Inc|Ltd|Co|Corp|Bros|Pub|etc|arr|ed|op|no|St)|\.\.)\.$/u;
/** MARC 21's control characters, at their Unicode and their MARC-8 values, and the sign that German systems use. */
const NON_SORTING = /[\x88\x89\x98\x9c]|¬(?=\p{L})|(?<=\p{L}['’]? ?)¬/gu;
/** Around a first word, or a particle. Elsewhere the same signs are quotation marks. */
const NON_SORTING_BRACKETS = /^<<(\p{L}{1,5}['’]? ?)>>(?=.*\p{L})|<<((?:v[ao]n|d|l|zu|te|af|of)[a-z' ]{0,5})>>/gu;

export function withoutPunctuation(text: string): string {
  const bare = text.replace(/[\s/:;,=]+$/, '').trim();
  return bare.endsWith('.') && !ABBREVIATION.test(bare) ? bare.slice(0, -1) : bare;
}

export function listed(values: readonly string[]): string {
  return [...new Set(values)].filter(Boolean).join('; ');
}

export function withoutNonSortingMarks(record: MarcRecord): MarcRecord {
  const cleaned = (field: MarcField): MarcField => ({
    ...field,
    subfields: field.subfields.map(([code, value]) => [
      code,
      value.replace(NON_SORTING, '').replace(NON_SORTING_BRACKETS, '$1$2'),
    ]),
  });
  const isMarked = ({ subfields }: MarcField): boolean =>
    subfields.some(([, value]) => /[\x88\x89\x98\x9c¬<]/.test(value));
  return { ...record, fields: record.fields.map((field) => (isMarked(field) ? cleaned(field) : field)) };
}

/** Reads a record's fields without their cataloging punctuation, and remembers which were of use. */
export class Reading {
  readonly used = new Set<MarcField>();

  constructor(readonly record: MarcRecord) {}

  /** The type of record: c for printed music, j for a recording of music, and so on. */
  get type(): string {
    return this.record.leader.charAt(6);
  }

  tagged(...tags: string[]): MarcField[] {
    return fieldsTagged(this.record, ...tags);
  }

  text(field: MarcField | undefined, codes: string): string {
    // The punctuation before a subfield stands at the end of the one before, which may be one that is left out.
    const parts =
      field?.subfields.map(([code, value]) =>
        codes.includes(code) ? value.trim() : code === 'h' ? (/[:;=]\s*$/.exec(value)?.[0] ?? '') : '',
      ) ?? [];
    const text = withoutPunctuation(parts.filter(Boolean).join(' '));
    if (field && text) this.used.add(field);
    return text;
  }

  first(fields: readonly MarcField[], code: string): string {
    const field = fields.find((each) => valuesOf(each, code).length > 0);
    if (field) this.used.add(field);
    return withoutPunctuation(valuesOf(field, code)[0] ?? '');
  }

  all(fields: readonly MarcField[], codes: string): string {
    return listed(fields.map((field) => this.text(field, codes)));
  }
}
