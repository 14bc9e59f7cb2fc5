import { BORROWERS } from '../../circulation/borrowers.js';
import { presentBuiltIn } from '../../store/built-in-tables.js';
import type { Table } from '../../tables/table.js';
import { COMPOSER, declareField, fieldNamed } from '../../tables/table.js';
import type { Claim } from './by-header.js';
import { surnamesOf } from './by-header.js';
import { headerWords, usualMeaning } from './synonyms.js';

/** A field, and the headers that stand for it beyond its own name and label. Earlier ones are surer. */
type Headers = readonly (readonly [string, RegExp])[];

/** What a row of a history of performances holds. No table can have this name. */
export const CONCERT_HISTORY: Table = {
  name: 'concert history',
  fields: [
    declareField('date', { key: true, width: 10 }),
    declareField('concert'),
    declareField('venue'),
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { key: true, width: 36 }),
    declareField('arranger'),
    declareField('publisher'),
    declareField('duration', { width: 8 }),
  ],
};

const OF_CONCERTS: Headers = [
  [
    'date',
    /^((concert|performance|event|service|gig)?(date|day)(of(concert|performance))?|(date)?(performed|sung|played)(on)?|when|(konzert)?datum|dato|fecha|data)$/,
  ],
  ['concert', /^((concert|event|programm?e?|service|gig|performance|occasion)(title|name)?|konzert|anlass|concierto)$/],
  ['venue', /^(place|location|hall|church|where|ort|lieu|lugar|luogo)$/],
  ['duration', /^(length|timing|minutes|dauer|duree|durata)$/],
];

const OF_BORROWERS: Headers = [
  [
    'name',
    /^((full|members?|singers?|players?|students?|borrowers?|patrons?)(name)?|musician|nom|nombre|nome|naam|namn|navn|nimi)$/,
  ],
  ['group', /^(groups|ensemble|choir|band|orchestra|gruppe|groupe|grupo|groep|chor)$/],
  ['group', /^(section|voice|voicepart|class|stimme|stimmgruppe|pupitre)$/],
  ['number', /^((copy|folder|music|score|library|choir|member)?(no|nr|num|number|nummer)|copy|folder|numero|part)$/],
  ['email', /^(e?mail(address|adresse)?|courriel|correo|epost)$/],
  ['barcode', /^((library)?card(no|number|barcode|id)?|ausweis)$/],
];

/** The field that takes surnames and forenames, in a table whose headers the program knows. */
export function nameFieldOf(table: Table): string | undefined {
  if (table.name === CONCERT_HISTORY.name) return COMPOSER;
  return presentBuiltIn({ tables: [table] }, BORROWERS) && 'name';
}

/** The columns whose headers stand for the fields of such a table, the surest first. */
export function builtInClaims(table: Table, headers: readonly string[]): Claim[] {
  const name = nameFieldOf(table);
  if (!name) return [];
  const keys = headers.map((header) => headerWords(header.slice(0, 100)).join(''));
  const claims = (meaningOf: (header: string, position: number) => string | false | undefined): Claim[] =>
    headers.flatMap((header, position) => {
      const meaning = meaningOf(header, position);
      return meaning && fieldNamed(table, meaning) ? { position, meaning } : [];
    });
  return [
    ...claims((header) => surnamesOf(header) && name),
    ...(name === COMPOSER ? OF_CONCERTS : OF_BORROWERS).flatMap(([meaning, pattern]) =>
      claims((_, position) => pattern.test(keys[position] ?? '') && meaning),
    ),
    ...claims((header) => name === COMPOSER && usualMeaning(header)?.field),
  ];
}
