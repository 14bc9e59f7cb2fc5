import type { Field, Table } from '../../tables/table.js';
import { declareField, fieldNamed, NEW_CATALOG } from '../../tables/table.js';
import { wordsOf } from '../../text/fold.js';

const LONGEST_NAME = 40;

/** Hands out the table's fields, each once, and makes new ones. */
export class Fields {
  private readonly taken = new Set<string>();
  private readonly made: Field[] = [];

  constructor(
    private readonly table: Table,
    private readonly declared: readonly Field[],
  ) {}

  take(field: Field | undefined): Field | undefined {
    if (!field || this.taken.has(field.name)) return undefined;
    this.taken.add(field.name);
    if (!this.table.fields.includes(field)) this.made.push(field);
    return field;
  }

  /** A usual field, from the table or else as a new catalog has it. */
  takeUsual(meaning: string): Field | undefined {
    for (const name of meaning === 'performer' ? ['performer1', 'performer2'] : [meaning]) {
      const field = this.take(fieldNamed(this.table, name) ?? fieldNamed(NEW_CATALOG, name));
      if (field) return field;
    }
    return undefined;
  }

  /** A field for an unknown column. A second import finds the one that the first made. */
  takeOwn(header: string, position: number): Field {
    for (let repeat = 1; ; repeat++) {
      const label = `${header.replace(/\s+/g, ' ') || `Column ${position + 1}`}${repeat > 1 ? ` ${repeat}` : ''}`;
      const words = wordsOf(label).filter((word) => /^[a-z0-9]+$/.test(word));
      const slug = /^[a-z]\w*$/.test(label) ? label : words.join('_');
      const stem = /[a-z]/.test(slug) ? slug.replace(/^(?=\d)/, 'column_') : `column_${position + 1}`;
      const name =
        stem.length > LONGEST_NAME || (repeat > 1 && stem.startsWith('column_'))
          ? `${stem.slice(0, LONGEST_NAME)}_${position + repeat}`
          : stem;
      const all = { ...this.table, fields: [...this.table.fields, ...this.made] };
      const there =
        fieldNamed(all, label) ?? all.fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
      const asDeclared = this.declared.find((field) => field.name === label);
      const field = this.take(
        there ??
          (asDeclared
            ? { ...asDeclared, required: false, key: false }
            : declareField(name, label === name ? {} : { label })),
      );
      if (field) return field;
    }
  }
}
