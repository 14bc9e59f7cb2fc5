import type { Field, Table } from './table.js';
import { catalogTable, declareField, NEW_CATALOG, requireField } from './table.js';

/** What a new catalog is for. */
export interface LibraryKind {
  /** For `init --for`. */
  readonly name: string;
  readonly label: string;
  readonly catalog: Table;
}

function catalogOf(...fields: readonly (Field | string)[]): Table {
  return catalogTable(fields.map((field) => (typeof field === 'string' ? requireField(NEW_CATALOG, field) : field)));
}

const ON_THE_SHELF = ['copies', 'location', 'barcode', 'notes'];

export function libraryKinds(): LibraryKind[] {
  const duration = declareField('duration', { type: 'duration', width: 8 });
  const scoring = declareField('scoring', { type: 'scoring', width: 36 });
  const voicing = declareField('voicing', { type: 'voicing', width: 8 });
  const text = (name: string, width = 12): Field => declareField(name, { width });
  const published = ['publisher', 'number', ...ON_THE_SHELF];
  const label = { ...requireField(NEW_CATALOG, 'publisher'), label: 'Label' };
  return [
    {
      name: 'choir',
      label: 'A choir',
      catalog: catalogOf('title', 'arranger', voicing, duration, text('season'), text('accompaniment'), ...published),
    },
    {
      name: 'orchestra',
      label: 'An orchestra',
      catalog: catalogOf('title', 'arranger', duration, scoring, text('soloists', 20), ...published),
    },
    {
      name: 'band',
      label: 'A band',
      catalog: catalogOf('title', 'arranger', duration, text('grade', 5), text('style'), scoring, ...published),
    },
    {
      name: 'recordings',
      label: 'Recordings',
      catalog: catalogOf(
        'title',
        'performer1',
        'performer2',
        duration,
        label,
        'number',
        'year',
        'medium',
        ...ON_THE_SHELF,
      ),
    },
  ];
}

/** An import adds the fields that its file has. */
export function catalogForImport(): Table {
  return catalogOf('title', ...ON_THE_SHELF);
}
