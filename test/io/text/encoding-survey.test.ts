import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Columns } from '../../../src/io/text/cells.js';
import { surveyEncodings } from '../../../src/io/text/encoding-survey.js';
import { parseText } from '../../../src/io/text/parse-text.js';
import { TableText } from '../../../src/io/text/table-text.js';
import { undeclaredCatalog } from '../../../src/model/tables/table.js';
import { REPERTOIRES } from '../../support/catalogs/repertoire.js';

/** A piece of a file, and its encoding. */
type Piece = readonly [string, string];

const WESTERN = Object.keys(REPERTOIRES).filter((language) => REPERTOIRES[language].page === 'windows-1252');
const EASTERN = Object.keys(REPERTOIRES).filter((language) => !WESTERN.includes(language));

const bytesOf = (pieces: readonly Piece[]): Buffer => Buffer.concat(pieces.map((piece) => iconv.encode(...piece)));
/** A file that is valid UTF-8 throughout is taken as that. */
const hasLegacyBytes = (pieces: readonly Piece[]): boolean => !isUtf8(bytesOf(pieces));

async function examine(pieces: readonly Piece[], from?) {
  const { sections, envelope } = await parseText(bytesOf(pieces), 'c');
  const text = new TableText(sections, envelope, new Columns(undeclaredCatalog(2), false));
  const survey = (await surveyEncodings(new Map([['records', text]]), from)).get('records');
  const shown = envelope.codec.decode(Buffer.concat(text.pieces()).toString('latin1'));
  const converted = survey ? Buffer.concat((await survey.converted()).toFile()).toString() : shown;
  const isRight = converted === pieces.map(([piece]) => piece).join('');
  const outcome = survey?.isSettled === false ? 'unclear' : isRight ? 'right' : 'wrong';
  const faults = survey?.isFaulty
    ? (await survey.faults([])).filter(({ problem }) => /encod|code page/.test(problem))
    : [];
  return { shown, converted, outcome, faults, encoding: envelope.codec.name };
}

function linesIn(language: string, least: number, most: number): fc.Arbitrary<string[]> {
  const { names, titles } = REPERTOIRES[language];
  const line = fc.constantFrom(...names.map((name) => `*${name}\n`), ...titles.map((title) => `${title}|CD 1\n`));
  return fc.array(line, { minLength: least, maxLength: most, size: 'max' });
}

function whole(languages: readonly string[], least: number, most: number): fc.Arbitrary<Piece[]> {
  return fc
    .constantFrom(...languages)
    .chain((language) =>
      linesIn(language, least, most).map((lines) => lines.map((line): Piece => [line, REPERTOIRES[language].page])),
    );
}

/** Lines of one code page among UTF-8 lines of any language, in any order. */
function mixed(least: number, most: number): fc.Arbitrary<Piece[]> {
  const all = Object.keys(REPERTOIRES);
  const utf8 = fc
    .oneof(whole(all, 1, 1), whole(all, 1, 60))
    .map((pieces) => pieces.map(([line]): Piece => [line, 'utf8']));
  return fc
    .tuple(whole(all, least, most), utf8)
    .chain(([legacy, others]) =>
      fc.shuffledSubarray([...legacy, ...others], { minLength: legacy.length + others.length }),
    );
}

describe.each([
  ['Windows-1252, 1 to 3 lines', whole(WESTERN, 1, 3), 0.95],
  ['Windows-1252, 30 to 100 lines', whole(WESTERN, 30, 100), 1],
  ['Windows-1250 or 1251, 1 to 3 lines', whole(EASTERN, 1, 3), 0.8],
  ['Windows-1250 or 1251, 30 to 100 lines', whole(EASTERN, 30, 100), 1],
  ['UTF-8 with 1 to 3 legacy lines', mixed(1, 3), 0.85],
  ['UTF-8 with 30 to 100 legacy lines', mixed(30, 100), 1],
] as const)('%s', (kind, files, leastRight) => {
  test('is converted rightly or found unclear, and never wrongly', async () => {
    const samples = fc.sample(files.filter(hasLegacyBytes));
    const counts = { right: 0, unclear: 0, wrong: 0 };
    const wrong = new Set<string>();
    for (const pieces of samples) {
      const { outcome, converted } = await examine(pieces);
      counts[outcome]++;
      if (outcome === 'wrong') for (const [line] of pieces) if (!converted.includes(line)) wrong.add(line);
    }
    if (process.env.RUNS) console.log(kind, counts);
    expect([counts.wrong, ...wrong]).toEqual([0]);
    // The quick run's few samples give no rate.
    if (!process.env.QUICK) expect(counts.right / samples.length).toBeGreaterThanOrEqual(leastRight);
  });
});

test('Windows-1252 in any mixture of languages is read as that, and not reported', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(whole(WESTERN, 1, 4), { minLength: 1 }), async (parts) => {
      fc.pre(hasLegacyBytes(parts.flat()));
      const { shown, faults } = await examine(parts.flat());
      expect([shown, faults]).toEqual([parts.flatMap((part) => part.map(([line]) => line)).join(''), []]);
    }),
  );
});

test('UTF-8 lines read rightly among any number of others, and the right code page converts the rest', async () => {
  await fc.assert(
    fc.asyncProperty(mixed(1, 40).filter(hasLegacyBytes), async (pieces) => {
      const page = pieces.find(([, encoding]) => encoding !== 'utf8')?.[1];
      const { shown, outcome } = await examine(pieces, page);
      for (const [line, encoding] of pieces) if (encoding === 'utf8') expect(shown).toContain(line);
      expect(outcome).toBe('right');
    }),
  );
});

test('each name and title is told from UTF-8 on its own', async () => {
  const failures: string[] = [];
  for (const { page, names, titles } of Object.values(REPERTOIRES)) {
    const rest: Piece = [
      names.map((name) => `*${name}|é\n`.replace('|é', page === 'windows-1251' ? '' : ' é')).join(''),
      page,
    ];
    for (const line of [...names, ...titles].map((value) => `${value}|\n`)) {
      const asUtf8 = await examine([rest, [line, 'utf8']]);
      const asLegacy = await examine([rest, [line, page]]);
      if (!asUtf8.shown.endsWith(line) || asUtf8.outcome !== 'right') failures.push(`UTF-8 ${line}`);
      if (asLegacy.encoding !== 'windows-1252' || asLegacy.outcome !== 'right') failures.push(`${page} ${line}`);
    }
  }
  expect(failures).toEqual([]);
});

test.each<[string, string, string, string, string]>([
  ['two cells', 'Příhody|', 'utf8', 'Bělohlávek, Jiří\n', 'windows-1250'],
  ['one cell', 'Dvořák à la ', 'utf8', 'fête\n', 'windows-1252'],
  ['one word', 'Bystrouš', 'utf8', 'kův příběh\n', 'windows-1250'],
  ['one run of bytes', 'Вечерняя', 'utf8', '…»\n', 'windows-1252'],
  ['one accent and a quotation mark', 'Café', 'utf8', '”\n', 'windows-1252'],
  ['a lone letter', 'à|', 'utf8', 'Времена года\n', 'windows-1251'],
  ['another script', '武満 徹|愛|', 'utf8', 'Rêve\n', 'windows-1252'],
  ['a decomposed accent', 'A\u030angström|', 'utf8', 'Rêve\n', 'windows-1252'],
])('both encodings in a line: %s', async (_, first, firstEncoding, second, page) => {
  const { shown, outcome } = await examine([
    [first, firstEncoding],
    [second, page],
  ]);
  expect([shown.slice(0, first.length), outcome]).toEqual([first, 'right']);
});

test('three code pages in one file are each converted', async () => {
  const { outcome } = await examine([
    ['*Dvořák, Antonín\n', 'utf8'],
    ['Příhody lišky Bystroušky|\nVečerní písně|\n', 'windows-1250'],
    ['Ma mère l’Oye|\nSøren Mørk|\n', 'windows-1252'],
    ['Времена года|\n', 'windows-1251'],
  ]);
  expect(outcome).toBe('right');
});

test.each([
  ['koi8-r', '*Глинка, Михаил\nВремена года|\n'],
  ['cp866', '*Глинка, Михаил\nВремена года|\n'],
  ['iso-8859-2', '*Janáček, Leoš\nPříhody lišky Bystroušky|\n'],
  ['cp852', '*Janáček, Leoš\nPříhody lišky Bystroušky|\n'],
  ['windows-1253', '*Θεοδωράκης, Μίκης\nΕπιτάφιος|\n'],
  ['macintosh', '*Fauré, Gabriel\nAprès un rêve|\n'],
  ['cp850', '*Fauré, Gabriel\nAprès un rêve|\n'],
])('%s is reported, and converted only when it is named', async (page, text) => {
  const { outcome, faults } = await examine([[text, page]]);
  expect([outcome, faults[0]?.problem]).toEqual(['unclear', expect.stringContaining(page)]);
  expect((await examine([[text, page]], page)).outcome).toBe('right');
});
