import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';

const words = (text) => text.split(' ');
const SYLLABLES = words(
  'ba ber bo cha da del fer gio ha hof ka ko la len lo ma mo na ni pa per ra ri ro sa sen ta to va wa zi',
);
const ACCENTED = words('řá kó mü lé ña šo då ły');
const FORENAMES = words('Anna Carl Clara Franz Hanna Ivan Jean Johann Lili Maria Pavel Ruth Sofia Tomas Zoltán Émile');
const FORMS = words(
  'Symphony Concerto Sonata Quartet Suite Overture Mass Serenade Prelude Variations Trio Nocturne Étude',
);
const KEYS = ['C major', 'C-sharp minor', 'D minor', 'E-flat major', 'F♯ minor', 'G major', 'A minor', 'h-Moll'];
const SERIES = words('Op. Op. Op. K. BWV D.');
const ENSEMBLES = words('Philharmonic Symphony Camerata Ensemble Chorus');
const MEDIA = words('CD LP Score Parts');
const RECORDS_FOR_EACH_COMPOSER = 25;
const SCHEMA = `version = 1

[tables.records]
fields = [
  { name = "title", width = 40, required = true },
  { name = "performer1", width = 20 },
  { name = "performer2", width = 20 },
  { name = "publisher", width = 12 },
  { name = "year", width = 4, type = "int" },
  { name = "medium", width = 6 },
  { name = "location", width = 10, type = "shelfmark" },
  { name = "barcode", width = 8, unique = true },
]
`;

/** Writes a made-up catalog, the same each time, of about 95 bytes a line. */
export function generateCatalog(path, records) {
  let seed = 20_261_220;
  const below = (limit) => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pick = (list) => list[below(list.length)];
  const word = () =>
    Array.from({ length: 2 + below(3) }, (_, index) => pick(index > 0 && below(20) === 0 ? ACCENTED : SYLLABLES))
      .join('')
      .replace(/^./, (initial) => initial.toUpperCase());
  const person = () => `${word()}, ${pick(FORENAMES)}`;
  const performers = ['Bernstein, Leonard', 'Kubelík, Rafael', ...Array.from({ length: 3000 }, person)];
  const composers = new Set(['Dvořák, Antonín', 'Mahler, Gustav', 'Wagner, Richard']);
  while (composers.size < records / RECORDS_FOR_EACH_COMPOSER) composers.add(person());
  const title = () =>
    below(3) === 0
      ? `${word()} ${word()}, ${pick(FORMS)}`
      : `${pick(FORMS)} No. ${1 + below(12)} in ${pick(KEYS)}, ${pick(SERIES)} ${1 + below(700)}`;
  let barcode = 10_000_000;
  const line = () => {
    const cells = [title(), performers[below(1 + below(performers.length))], `${word()} ${pick(ENSEMBLES)}`, word()];
    return `${[...cells, 1900 + below(126), pick(MEDIA), `M${below(2000)}`, barcode++].join('|')}\n`;
  };
  const file = openSync(path, 'w');
  for (const name of [...composers].sort()) {
    const count = 1 + below(2 * RECORDS_FOR_EACH_COMPOSER - 1);
    writeSync(file, `*${name}\n${Array.from({ length: count }, line).join('')}`);
  }
  closeSync(file);
  mkdirSync(`${path}.d`, { recursive: true });
  writeFileSync(`${path}.d/schema.toml`, SCHEMA);
}
