import { today } from '../../../model/circulation/loans.js';
import { memoizeRecent } from '../../../model/memoize.js';
import type { Paper } from '../../../model/print/paper.js';
import type { Printout } from '../../../model/print/printout.js';
import { inSections, type Section } from '../../../model/print/sections.js';
import { Totals } from '../../../model/print/totals.js';
import { alignmentOf, columnsWithin } from '../../../model/tables/list-columns.js';
import { type Row, valueIn } from '../../../model/tables/row.js';
import { COMPOSER, type Field } from '../../../model/tables/table.js';
import { clip } from '../../../model/text/display.js';
import { counted } from '../../../model/text/wording.js';
import { Pen, type Type } from './pen.js';

type Wrap = (value: string) => readonly string[];

interface PlacedColumn {
  readonly field: Field;
  readonly x: number;
  readonly width: number;
  readonly isRightAligned: boolean;
  /** A value's lines in the body type. */
  readonly wrap: Wrap;
}

const TYPES = {
  title: { font: 'bold', size: 17, gray: 0 },
  section: { font: 'bold', size: 12.5, gray: 0 },
  prose: { font: 'regular', size: 10, gray: 0 },
  heading: { font: 'bold', size: 10, gray: 0 },
  label: { font: 'bold', size: 7.5, gray: 4 / 15 },
  body: { font: 'regular', size: 8.5, gray: 0 },
  small: { font: 'regular', size: 7.5, gray: 5 / 15 },
} as const satisfies Record<string, Type>;
const MARGIN = 48;
const LEADING = 11;
const PROSE_LEADING = 14;
const GUTTER = 8;
const INDENT = 10;
/** Characters of the body type across an upright page. */
const UPRIGHT_CHARACTERS = 104;
const MOST_REMEMBERED = 20_000;

class Typesetter {
  readonly pen: Pen;
  private readonly columns: PlacedColumn[] = [];
  /** Fields that do not fit as columns, and run on in small type under each record. */
  private readonly others: readonly Field[];
  private readonly noteX: number;
  private readonly wrapNote: Wrap;
  private readonly width: number;
  private y = 0;
  private page = 0;
  private onPage: string[] = [];
  private composer?: string;
  private section?: Section;

  constructor(
    private readonly printout: Printout,
    paper: Paper,
  ) {
    const { table, columns: fields, isChosen, byComposer, title, sortedBy } = printout;
    const natural = fields.map((field) => ({ field, width: Math.max(field.width, field.label.length) }));
    const isWide = isChosen && natural.reduce((sum, { width }) => sum + width + 2, 0) > UPRIGHT_CHARACTERS * 1.2;
    this.pen = new Pen(title, paper, isWide ? 'landscape' : 'portrait');
    this.width = this.pen.page.width - 2 * MARGIN;

    const chosen = isChosen ? natural : columnsWithin(table, fields, UPRIGHT_CHARACTERS, 2, sortedBy);
    // A column of a few digits needs a little more than its share.
    const total = chosen.reduce((sum, { width }) => sum + width + 2, 0);
    let x = MARGIN + (byComposer ? INDENT : 0);
    const room = MARGIN + this.width - x - GUTTER * (chosen.length - 1);
    for (const { field, width: characters } of chosen) {
      const width = (room * (characters + 2)) / total;
      this.columns.push({
        field,
        x,
        width,
        isRightAligned: alignmentOf(field) === 'right',
        wrap: this.wrapping(width, TYPES.body),
      });
      x += width + GUTTER;
    }
    this.others = fields.filter((field) => !chosen.some((column) => column.field === field));
    this.noteX = (this.columns[0]?.x ?? MARGIN) + INDENT;
    this.wrapNote = this.wrapping(MARGIN + this.width - this.noteX, TYPES.small);
  }

  /** Ends the section before it, and begins a page. */
  beginSection(section: Section, subtitle: string): void {
    if (this.section) {
      this.endSection();
      this.pen.document().addPage();
    }
    this.section = section;
    this.composer = undefined;
    this.page = 1;
    this.y = MARGIN;
    this.paragraph(clip(this.printout.title, 150), TYPES.title, 22);
    this.paragraph(subtitle, TYPES.small, 22);
    if (section.heading) this.paragraph(section.heading, TYPES.section, 18);
    for (const line of section.above ?? []) this.paragraph(line, TYPES.prose, PROSE_LEADING);
    if (section.heading || section.above) this.y += PROSE_LEADING;
    if (this.isFullAfter(4 * LEADING)) this.turnPage();
    this.columnHeads();
  }

  endSection(totals: readonly string[] = []): void {
    this.y += PROSE_LEADING;
    for (const line of this.section?.below ?? totals) this.paragraph(line, TYPES.prose, PROSE_LEADING);
    this.endPage(true);
  }

  add(row: Row): void {
    const cells = this.columns.map(({ field, wrap }) => wrap(valueIn(row, field.name)));
    const note = this.others
      .filter(({ name }) => valueIn(row, name))
      .map(({ name, label }) => `${label}:\xa0${valueIn(row, name)}`)
      .join(' · ');
    const notes = note ? this.wrapNote(note) : [];
    const height = Math.max(...cells.map((lines) => lines.length));
    const composer = this.printout.byComposer ? valueIn(row, COMPOSER) : undefined;
    const isNewComposer = composer !== this.composer;
    // A record stays whole, and a heading with its first record, unless the record is longer than is worth keeping so.
    this.makeRoom(Math.min(12, height + notes.length + (isNewComposer ? 2 : 0)), !isNewComposer);
    this.composer = composer;
    if (isNewComposer) this.heading('');
    this.onPage.push(composer ?? valueIn(row, this.printout.sortedBy ?? ''));
    for (let line = 0; line < height + notes.length; line++) {
      this.makeRoom(1, true);
      for (const [index, column] of this.columns.entries())
        this.drawCell(cells[index]?.[line] ?? '', column, TYPES.body);
      this.draw(notes[line - height] ?? '', this.noteX, TYPES.small);
      this.y += LEADING;
    }
    this.y += 2.5;
  }

  /** A column's values mostly repeat, so each is wrapped once. */
  private wrapping(width: number, type: Type): Wrap {
    return memoizeRecent((value) => this.pen.wrap(value, width, type), MOST_REMEMBERED);
  }

  private endPage(isLast = false): void {
    const { height } = this.pen.page;
    const ends = [...new Set([this.onPage[0], this.onPage.at(-1)])].flatMap((name) => (name ? clip(name, 32) : []));
    const edge = { x: MARGIN, width: this.width };
    if (this.page > 1) {
      this.y = MARGIN - 18;
      this.draw(clip(this.printout.title, 55), MARGIN, TYPES.small);
      this.drawRight(clip(this.section?.heading ?? '', 55) || ends.join(' – '), edge, TYPES.label);
    }
    this.y = height - MARGIN + 12;
    const isLoneSheet = this.printout.sections && isLast && this.page === 1;
    if (!isLoneSheet) this.drawRight(`Page ${this.page}`, edge, TYPES.small);
    this.onPage = [];
  }

  private turnPage(): void {
    this.endPage();
    this.pen.document().addPage();
    this.page++;
    this.y = MARGIN;
  }

  private isFullAfter(height: number): boolean {
    return this.y + height > this.pen.page.height - MARGIN;
  }

  private paragraph(text: string, type: Type, leading: number): void {
    for (const line of this.pen.wrap(text, this.width, type)) {
      if (this.isFullAfter(leading)) this.turnPage();
      this.draw(line, MARGIN, type);
      this.y += leading;
    }
  }

  private columnHeads(): void {
    for (const column of this.columns)
      this.drawCell(this.pen.wrap(column.field.label, column.width, TYPES.label)[0] ?? '', column, TYPES.label);
    this.y += LEADING + 1;
    this.pen
      .document()
      .moveTo(MARGIN, this.y)
      .lineTo(MARGIN + this.width, this.y)
      .lineWidth(0.5)
      .stroke('#444444');
    this.y += 5;
  }

  private makeRoom(lines: number, continues: boolean): void {
    if (!this.isFullAfter(lines * LEADING)) return;
    this.turnPage();
    this.columnHeads();
    if (continues && this.composer !== undefined) this.heading(' (continued)');
  }

  private heading(suffix: string): void {
    this.y += 4;
    for (const line of this.pen.wrap(clip(this.composer ?? '', 200) + suffix, this.width, TYPES.heading)) {
      this.draw(line, MARGIN, TYPES.heading);
      this.y += LEADING + 3;
    }
  }

  private draw(text: string, x: number, type: Type): void {
    this.pen.write(text, x, this.y, type);
  }

  private drawRight(text: string, { x, width }: Pick<PlacedColumn, 'x' | 'width'>, type: Type): void {
    this.draw(text, x + width - this.pen.measure(text, type), type);
  }

  private drawCell(text: string, column: PlacedColumn, type: Type): void {
    if (column.isRightAligned) this.drawRight(text, column, type);
    else this.draw(text, column.x, type);
  }
}

/** `onMissing` gets the characters that the font lacks. */
export async function* printoutPdf(
  printout: Printout,
  pages: AsyncIterable<readonly Row[]>,
  paper: Paper,
  onMissing: (characters: string[]) => void,
): AsyncGenerator<Buffer> {
  const typesetter = new Typesetter(printout, paper);
  const { pen } = typesetter;
  const count = await printout.selection.count();
  const subtitle = printout.sections ? today() : `${counted(count, 'record')} · ${today()}`;
  const totals = new Totals(printout.sections ? [] : printout.columns);
  for await (const { begins, rows } of inSections(printout.sections ?? [{ size: count }], pages)) {
    if (begins) typesetter.beginSection(begins, begins.date ?? subtitle);
    for (const row of rows) typesetter.add(row);
    totals.add(rows);
    yield* pen.written();
  }
  typesetter.endSection(totals.lines());
  yield* pen.finish();
  onMissing([...pen.missing]);
}
