import PDFDocument from 'pdfkit';
import type { Paper } from '../../../model/print/paper.js';
import { graphemes, visible } from '../../../model/text/display.js';
import { fontPath, rounded, Typeface, wordsOf } from './typeface.js';

export interface Type {
  readonly font: 'regular' | 'bold';
  readonly size: number;
  /** From 0 for black to 1 for white. */
  readonly gray: number;
}

export const FONT_FILES = { regular: 'DejaVuSansCondensed.ttf', bold: 'DejaVuSansCondensed-Bold.ttf' };

/**
 * A PDF document, and the means to measure and write text in its fonts. Lengths are in points.
 * pdfkit's `text` shapes its argument three times and sets up the page for each call, so the pen writes the operators.
 */
export class Pen {
  readonly page: { readonly width: number; readonly height: number };
  /** The characters written so far that the font lacks. */
  readonly missing = new Set<string>();
  private readonly pdf: PDFKit.PDFDocument;
  private readonly faces: Readonly<Record<Type['font'], Typeface>>;
  /** The operators of the text that is not yet in the document, and the type that they leave set. */
  private pending = '';
  private pendingType?: Type;

  constructor(title: string, paper: Paper, layout: 'portrait' | 'landscape' = 'portrait') {
    const regular = fontPath(FONT_FILES.regular);
    this.pdf = new PDFDocument({
      size: paper.toUpperCase(),
      layout,
      margin: 0,
      font: regular,
      fontLayoutCache: false,
      info: { Title: title, Creator: 'musiclib-tui' },
    });
    this.page = { width: this.pdf.page.width, height: this.pdf.page.height };
    this.faces = { regular: new Typeface(this.pdf, regular), bold: new Typeface(this.pdf, fontPath(FONT_FILES.bold)) };
  }

  /** The document with all the text so far in it, to draw on or to add a page to. Ask again after writing more. */
  document(): PDFKit.PDFDocument {
    if (this.pending) this.pdf.addContent(Buffer.from(`q BT\n${this.pending}ET Q\n`, 'latin1'));
    this.pending = '';
    this.pendingType = undefined;
    return this.pdf;
  }

  measure(text: string, { font, size }: Type): number {
    return this.faces[font].shape(text).width * (size / 1000);
  }

  wrap(value: string, width: number, type: Type): string[] {
    const widthOf = (word: string): number => this.faces[type.font].shapeWord(word).width * (type.size / 1000);
    // Most words fit even with their space, and are then not shaped a second time without it.
    const overflows = (word: string, used: number): boolean =>
      used + widthOf(word) > width && used + widthOf(word.trimEnd()) > width;
    const lines: string[] = [];
    for (const paragraph of value.normalize('NFC').split('\n').map(visible)) {
      if (this.measure(paragraph, type) < width) {
        lines.push(paragraph);
        continue;
      }
      let line = '';
      let used = 0;
      for (const word of wordsOf(paragraph).flatMap((whole) => (overflows(whole, 0) ? [...graphemes(whole)] : whole))) {
        if (line && overflows(word, used)) {
          lines.push(line.trimEnd());
          line = '';
          used = 0;
        }
        line += word;
        used += widthOf(word);
      }
      lines.push(line);
    }
    return lines;
  }

  /** `y` is the top of the line. */
  write(text: string, x: number, y: number, type: Type): void {
    if (!text) return;
    const face = this.faces[type.font];
    const { glyphs, missing } = face.shape(text);
    if (type !== this.pendingType) this.pending += `/${face.nameOnPage()} 1 Tf ${rounded(type.gray)} g\n`;
    this.pendingType = type;
    const size = rounded(type.size);
    // pdfkit's y runs down the page, so the glyphs are turned over.
    this.pending += `${size} 0 0 -${size} ${rounded(x)} ${rounded(y + face.ascent * type.size)} Tm[${glyphs}]TJ\n`;
    for (const character of missing) this.missing.add(character);
  }

  /** The bytes of the pages that are finished. */
  *written(): Generator<Buffer> {
    for (let piece = this.pdf.read(); piece; piece = this.pdf.read()) yield piece as Buffer;
  }

  /** Ends the document, and gives the rest of its bytes. */
  async *finish(): AsyncGenerator<Buffer> {
    this.document().end();
    for await (const piece of this.pdf) yield piece as Buffer;
  }
}
