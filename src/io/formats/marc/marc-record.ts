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
