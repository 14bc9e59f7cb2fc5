import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import PDFDocument from 'pdfkit';
import type { Paper } from '../../../model/print/paper.js';
import { graphemes, visible } from '../../../model/text/display.js';

export interface Type {
  readonly font: 'regular' | 'bold';
  readonly size: number;
  readonly color: string;
}

/** The build puts the fonts beside the program. Run from source, they are in their package. */
function fontPath(file: string): string {
  const beside = fileURLToPath(new URL(file, import.meta.url));
  return existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`);
}

/** A PDF document, and the means to measure and write text in its fonts. Lengths are in points. */
export class Pen {
  readonly document: PDFKit.PDFDocument;
  /** The characters written so far that the font lacks. */
  readonly missing = new Set<string>();
  /** Always named by their paths: given a second name for a font, pdfkit reads its file again at every use. */
  private readonly fonts = {
    regular: fontPath('DejaVuSansCondensed.ttf'),
    bold: fontPath('DejaVuSansCondensed-Bold.ttf'),
  };

  constructor(title: string, paper: Paper, layout: 'portrait' | 'landscape' = 'portrait') {
    this.document = new PDFDocument({
      size: paper.toUpperCase(),
      layout,
      margin: 0,
      font: this.fonts.regular,
      info: { Title: title, Creator: 'musiclib-tui' },
    });
  }

  measure(text: string, { font, size }: Type): number {
    return this.document.font(this.fonts[font]).fontSize(size).widthOfString(text);
  }

  wrap(value: string, width: number, type: Type): string[] {
    const lines: string[] = [];
    for (const paragraph of value.normalize('NFC').split('\n').map(visible)) {
      let line = '';
      let used = 0;
      const words = paragraph
        .split(/(?<= )/)
        .flatMap((word) => (this.measure(word.trimEnd(), type) > width ? [...graphemes(word)] : word));
      for (const word of words) {
        if (line && used + this.measure(word.trimEnd(), type) > width) {
          lines.push(line.trimEnd());
          line = '';
          used = 0;
        }
        line = line + word;
        used = used + this.measure(word, type);
      }
      lines.push(line);
    }
    return lines;
  }

  write(text: string, x: number, y: number, { font, size, color }: Type): void {
    if (!text) return;
    this.document.font(this.fonts[font]).fontSize(size).fillColor(color).text(text, x, y, { lineBreak: false });
    // pdfkit has no public way to ask this, and prints a missing character as an empty box.
    const face = (this.document as unknown as { _font: { font: { hasGlyphForCodePoint(point: number): boolean } } })
      ._font.font;
    for (const character of text.match(/[^\0-\u024f]/gu) ?? [])
      if (!face.hasGlyphForCodePoint(character.codePointAt(0) ?? 0)) this.missing.add(character);
  }

  /** The bytes of the pages that are finished. */
  *written(): Generator<Buffer> {
    for (let piece = this.document.read(); piece; piece = this.document.read()) yield piece as Buffer;
  }

  /** Ends the document, and gives the rest of its bytes. */
  async *finish(): AsyncGenerator<Buffer> {
    this.document.end();
    for await (const piece of this.document) yield piece as Buffer;
  }
}
