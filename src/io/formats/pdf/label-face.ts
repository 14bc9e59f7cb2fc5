import type { Label } from '../../../model/print/labels/labels.js';
import type { Pair, Sheet, SheetName } from '../../../model/print/labels/sheets.js';
import type { Bars } from './bars.js';
import { type Fitted, fitLine, fitLines } from './fitting.js';
import type { Pen, Type } from './pen.js';

/** Lengths are in mm, and type sizes in points. */
interface Design {
  readonly padding: Pair;
  readonly headSize: number;
  readonly textSize: number;
  readonly codeSize: number;
  readonly titleLines: number;
  readonly barHeight: number;
  /** The composer stands beside the shelf mark, and a part's name beside the title. */
  readonly isTwoLines?: boolean;
}

const DESIGNS: Readonly<Record<SheetName, Design>> = {
  5160: { padding: { x: 3, y: 1.7 }, headSize: 10.5, textSize: 8.5, barHeight: 7.3, codeSize: 6.5, titleLines: 1 },
  5167: {
    padding: { x: 2, y: 0.8 },
    headSize: 6.5,
    textSize: 5.5,
    barHeight: 3.8,
    codeSize: 5,
    titleLines: 1,
    isTwoLines: true,
  },
  L7160: { padding: { x: 3, y: 2.5 }, headSize: 13, textSize: 9.5, barHeight: 11, codeSize: 7.5, titleLines: 2 },
  L7651: { padding: { x: 2, y: 1.4 }, headSize: 8, textSize: 6.5, barHeight: 6.7, codeSize: 5.5, titleLines: 1 },
};
const POINTS_IN_MM = 72 / 25.4;
/** Of the font, as shares of its size. */
const LINE_HEIGHT = 1.17;
const ASCENT = 0.93;
const TEXT_GAP = 0.8;
const PRINTER_DOT = 72 / 300;

const typeOf = (size: number, font: Type['font'] = 'regular'): Type => ({ font, size, gray: 0 });

/** Draws one label, from the top down. Its own lengths are in points. */
export class LabelFace {
  private readonly design: Design;
  private readonly left: number;
  private readonly width: number;
  private readonly bottom: number;
  private y: number;

  constructor(
    private readonly pen: Pen,
    private readonly sheet: Sheet,
    private readonly corner: Pair,
  ) {
    this.design = DESIGNS[sheet.name];
    const { padding } = this.design;
    this.left = (corner.x + padding.x) * POINTS_IN_MM;
    this.width = (sheet.size.x - 2 * padding.x) * POINTS_IN_MM;
    this.y = (corner.y + padding.y) * POINTS_IN_MM;
    this.bottom = (corner.y + sheet.size.y - padding.y) * POINTS_IN_MM;
  }

  draw(label: Label, bars: Bars | undefined): void {
    const { pen, corner, sheet, design } = this;
    // A pile of accents can reach beyond any line.
    pen
      .document()
      .save()
      .rect(corner.x * POINTS_IN_MM, corner.y * POINTS_IN_MM, sheet.size.x * POINTS_IN_MM, sheet.size.y * POINTS_IN_MM)
      .clip();
    const codeTop = this.bottom - design.codeSize * LINE_HEIGHT;
    this.drawText(label, bars ? 0 : 1);
    if (bars) this.drawBars(bars, codeTop);
    const code = fitLine(pen, bars?.code ?? label.barcode, this.width, typeOf(design.codeSize));
    pen.write(code.text, this.left + (this.width - code.width) / 2, codeTop, code.type);
    pen.document().restore();
  }

  private drawText({ shelfMark, composer, title, part = '' }: Label, spareLines: number): void {
    const { headSize, textSize, titleLines, isTwoLines } = this.design;
    const head = typeOf(headSize, 'bold');
    const text = typeOf(textSize);
    if (isTwoLines) this.drawPair(shelfMark, head, composer, text);
    else {
      this.drawPair(shelfMark, head, part, head);
      this.drawPair(composer, text, '', text);
    }
    if (isTwoLines && part) this.drawPair(title, text, part, typeOf(textSize, 'bold'));
    else
      for (const line of fitLines(this.pen, title, this.width, text, titleLines + spareLines))
        this.drawLine(textSize, line);
  }

  /** Two texts at the ends of a line. Where both are long, each gets half of it. */
  private drawPair(first: string, firstType: Type, second: string, secondType: Type): void {
    const { pen, width } = this;
    const size = Math.max(firstType.size, secondType.size);
    if (!first.trim() || !second.trim()) {
      this.drawLine(
        size,
        first.trim() ? fitLine(pen, first, width, firstType) : fitLine(pen, second, width, secondType),
      );
      return;
    }
    const room = width - size * TEXT_GAP;
    const start = fitLine(
      pen,
      first,
      Math.max(room / 2, room - fitLine(pen, second, room, secondType).width),
      firstType,
    );
    this.drawLine(size, start, fitLine(pen, second, room - start.width, secondType));
  }

  private drawLine(size: number, start: Fitted, end?: Fitted): void {
    const baseline = this.y + size * ASCENT;
    this.pen.write(start.text, this.left, baseline - start.type.size * ASCENT, start.type);
    if (end) this.pen.write(end.text, this.left + this.width - end.width, baseline - end.type.size * ASCENT, end.type);
    this.y += size * LINE_HEIGHT;
  }

  private drawBars({ modules, moduleWidth }: Bars, bottom: number): void {
    const unit = moduleWidth * POINTS_IN_MM;
    const left = Math.round((this.left + (this.width - modules.length * unit) / 2) / PRINTER_DOT) * PRINTER_DOT;
    const height = this.design.barHeight * POINTS_IN_MM;
    for (const { 0: bar, index } of modules.matchAll(/1+/g))
      this.pen.document().rect(left + index * unit, bottom - height, bar.length * unit, height);
    this.pen.document().fill('black');
  }
}
