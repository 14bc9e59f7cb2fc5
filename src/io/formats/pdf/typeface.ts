import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { memoizeRecent } from '../../../model/memoize.js';

/** Lengths are in thousandths of the type's size. */
interface GlyphPosition {
  /** The font's own advance for the glyph, which a PDF viewer applies. */
  readonly advanceWidth: number;
  /** The advance after kerning. */
  readonly xAdvance: number;
  readonly xOffset: number;
  readonly yOffset: number;
}

/** What is used of pdfkit's private font object. */
interface EmbeddedFont {
  readonly id: string;
  readonly ascender: number;
  readonly font: { hasGlyphForCodePoint(point: number): boolean };
  encode(text: string): [hexGlyphs: string[], positions: GlyphPosition[]];
  ref(): unknown;
}

/** Text as glyphs of size 1. */
export interface Shaped {
  /** In thousandths. */
  readonly width: number;
  /** The inside of the array that PDF's `TJ` operator takes. A raised glyph closes that array and opens another. */
  readonly glyphs: string;
  /** The characters that the font lacks, and prints as empty boxes. */
  readonly missing: string;
}

/** One glyph's share of a `Shaped`. */
interface Glyph {
  readonly advance: number;
  readonly operands: string;
}

const MOST_REMEMBERED = 50_000;
/** Without the soft hyphen. In our fonts, the glyph and the advance of each depend only on the character after it. */
const LATIN_1 = /^[ -~\xa0-\xac\xae-\xff]+$/;

/** A number as PDF takes it, which is never with an exponent. */
export function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6;
}

/** The build puts the fonts beside the program. Run from source, they are in their package. */
export function fontPath(file: string): string {
  const beside = fileURLToPath(new URL(file, import.meta.url));
  return existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`);
}

/** Each word with the space after it. */
export function wordsOf(text: string): string[] {
  return text.match(/[^ ]* |[^ ]+/g) ?? [];
}

function glyphAt(hex: string, { advanceWidth, xAdvance, xOffset, yOffset }: GlyphPosition): Glyph {
  const back = rounded(advanceWidth + xOffset - xAdvance);
  const level = `${rounded(-xOffset) || ''}<${hex}>${back ? `${back} ` : ''}`;
  return { advance: xAdvance, operands: yOffset ? `]TJ ${rounded(yOffset / 1000)} Ts[${level}]TJ 0 Ts[` : level };
}

/** One font of a document. Shaping is slow and a catalog repeats itself, so each word and line is shaped once. */
export class Typeface {
  private readonly embedded: EmbeddedFont;

  constructor(
    private readonly document: PDFKit.PDFDocument,
    path: string,
  ) {
    this.embedded = (document.font(path) as unknown as { _font: EmbeddedFont })._font;
  }

  /** From the top of a line to its baseline, at size 1. */
  get ascent(): number {
    return this.embedded.ascender / 1000;
  }

  /** Lists the font among the present page's, and returns its name there. */
  nameOnPage(): string {
    this.document.page.fonts[this.embedded.id] ??= this.embedded.ref();
    return this.embedded.id;
  }

  /** As pdfkit does it, each word is shaped by itself, with the space after it. */
  readonly shape = memoizeRecent((text): Shaped => {
    const words = wordsOf(text).map(this.shapeWord);
    return {
      width: words.reduce((sum, { width }) => sum + width, 0),
      glyphs: words.map(({ glyphs }) => glyphs).join(''),
      missing: words.map(({ missing }) => missing).join(''),
    };
  }, MOST_REMEMBERED);

  readonly shapeWord = memoizeRecent((word): Shaped => {
    const glyphs = (LATIN_1.test(word) && this.glyphsByPairs(word)) || this.glyphsOf(word);
    const isMissing = (character: string): boolean =>
      !this.embedded.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
    return {
      width: glyphs.reduce((sum, { advance }) => sum + advance, 0),
      glyphs: glyphs
        .map(({ operands }) => operands)
        .join('')
        .replaceAll('><', ''),
      missing: (word.match(/[^\0-\u024f]/gu) ?? []).filter(isMissing).join(''),
    };
  }, MOST_REMEMBERED);

  private readonly glyphsOfPair = memoizeRecent((pair) => this.glyphsOf(pair), MOST_REMEMBERED);

  /** There are far fewer pairs of letters than words. Returns nothing for a word with a ligature. */
  private glyphsByPairs(word: string): Glyph[] | undefined {
    const glyphs: Glyph[] = [];
    for (let index = 0; index < word.length; index++) {
      const pair = word.slice(index, index + 2);
      const shaped = this.glyphsOfPair(pair);
      if (!shaped[0] || shaped.length !== pair.length) return undefined;
      glyphs.push(shaped[0]);
    }
    return glyphs;
  }

  private glyphsOf(text: string): Glyph[] {
    const [hexGlyphs, positions] = this.embedded.encode(text);
    return positions.map((position, index) => glyphAt(hexGlyphs[index] ?? '', position));
  }
}
