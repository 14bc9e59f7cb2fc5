import { execFileSync } from 'node:child_process';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import PDFDocument from 'pdfkit';
import { expect, test } from 'vitest';
import { FONT_FILES, Pen } from '../../../src/io/formats/pdf/pen.js';
import { fontPath } from '../../../src/io/formats/pdf/typeface.js';
import { testNeeding } from '../../support/needs.js';

// The pen shapes and writes text by itself, for speed. These hold it to pdfkit's own `widthOfString` and `text`.

const FONTS = ['regular', 'bold'] as const;
const LATIN_1 = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code)).filter((each) =>
  /\P{Cc}/u.test(each),
);
const AWKWARD = [...'AVTWYfil.,-1 ', 'ffi', '\xad', 'ř', '♭', 'Щ', 'ά', 'q\u0323\u0301', 'i\u030a', 'שָׁ', 'لا', '1⁄2'];
const TEXTS = fc.string({ unit: fc.oneof(fc.constantFrom(...LATIN_1), fc.constantFrom(...AWKWARD)), maxLength: 25 });
const plainDocument = (font) => new PDFDocument({ size: 'A4', margin: 0, font: fontPath(FONT_FILES[font]) });

test.each(FONTS)('%s text is as wide as pdfkit finds it', (font) => {
  const pen = new Pen('', 'a4');
  const plain = plainDocument(font).fontSize(10);
  const differs = (text) => Math.abs(pen.measure(text, { font, size: 10, gray: 0 }) - plain.widthOfString(text)) > 1e-9;
  fc.assert(fc.property(TEXTS, (text) => !differs(text)));
  // A font may kern a pair of signs only in a word of some script.
  const signs = LATIN_1.filter((each) => !/\p{Script=Latin}/u.test(each));
  expect(signs.flatMap((first) => signs.map((second) => `n${first}${second}`)).filter(differs)).toEqual([]);
});

test('wrapped lines hold all of the text, and fit', () => {
  const pen = new Pen('', 'a4');
  const type = { font: 'regular', size: 10, gray: 0 } as const;
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z ]{0,60}$/), fc.integer({ min: 20, max: 200 }), (text, width) => {
      const lines = pen.wrap(text, width, type);
      expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
      for (const line of lines) expect(pen.measure(line.trimEnd(), type)).toBeLessThanOrEqual(width);
    }),
  );
});

for (const font of FONTS)
  testNeeding('pdftoppm')(`${font} text looks as if pdfkit had written it`, async () => {
    const pen = new Pen('', 'a4');
    const plain = plainDocument(font);
    for (const [index, text] of [AWKWARD.join(''), 'No 武 here', ...fc.sample(TEXTS, 45)].entries()) {
      const [x, y, size, level] = [20.1 + index, 20.1 + 17 * index, 7.5 + (index % 4), 0x44 * (index % 2)];
      pen.write(text, x, y, { font, size, gray: level / 255 });
      plain.fontSize(size).fillColor([level, level, level]).text(text, x, y, { lineBreak: false });
    }
    plain.end();
    const [seen, wanted] = [await buffer(pen.finish()), await buffer(plain)].map((input) =>
      execFileSync('pdftoppm', ['-r', '100', '-gray'], { input, maxBuffer: 1 << 24 }),
    );
    expect(wanted.filter((pixel) => pixel < 128).length).toBeGreaterThan(2000);
    expect(seen.filter((pixel, index) => pixel !== wanted[index]).length).toBe(0);
  });
