import { BORROWERS } from '../../circulation/borrowers.js';
import { presentBuiltIn } from '../../store/built-in-tables.js';
import type { Table } from '../../tables/table.js';
import type { Claim } from './by-header.js';
import { surnamesOf } from './by-header.js';
import { headerWords } from './synonyms.js';

/** Headers for the fields of the borrowers, beyond their own names and labels. Earlier ones are surer. */
const HEADERS: readonly (readonly [string, RegExp])[] = [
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

export function isBorrowerTable(table: Table): boolean {
  return !!presentBuiltIn({ tables: [table] }, BORROWERS);
}

/** The columns whose headers stand for a borrower's fields, the surest first. */
export function borrowerClaims(headers: readonly string[]): Claim[] {
  const keys = headers.map((header) => headerWords(header.slice(0, 100)).join(''));
  const surnames = headers.flatMap((header, position) => (surnamesOf(header) ? { position, meaning: 'name' } : []));
  return [
    ...surnames,
    ...HEADERS.flatMap(([meaning, pattern]) =>
      keys.flatMap((key, position) => (pattern.test(key) ? { position, meaning } : [])),
    ),
  ];
}
