export interface MarcField {
  readonly tag: string;
  /** Two characters. Absent in a control field, whose whole value is one subfield with an empty code. */
  readonly indicators?: string;
  readonly subfields: readonly (readonly [code: string, value: string])[];
}

export interface MarcRecord {
  readonly leader: string;
  readonly fields: readonly MarcField[];
}

/** Takes a file's records in turn. Undefined stands for one that is damaged. */
export type RecordSink = (record: MarcRecord | undefined, doubt?: string) => void;

export function fieldsTagged({ fields }: MarcRecord, ...tags: string[]): MarcField[] {
  return tags.flatMap((tag) => fields.filter((field) => field.tag === tag));
}

/** The filled subfields that have one of these codes, in the field's order. */
export function valuesOf(field: MarcField | undefined, codes: string): string[] {
  return field?.subfields.flatMap(([code, value]) => (code && codes.includes(code) && value.trim()) || []) ?? [];
}

export function controlValue(record: MarcRecord, tag: string): string {
  return record.fields.find((field) => field.tag === tag)?.subfields[0]?.[1] ?? '';
}

/** Without its empty subfields, and no field at all if none is filled. */
export function dataField(tag: string, indicators: string, subfields: Readonly<Record<string, string>>): MarcField[] {
  // An object lists digits first, and MARC has them last.
  const filled = Object.entries(subfields)
    .filter(([, value]) => value)
    .sort(([a], [b]) => Number(a <= '9') - Number(b <= '9'));
  return filled.length > 0 ? [{ tag, indicators, subfields: filled }] : [];
}
