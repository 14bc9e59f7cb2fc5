import { type Change, StaleChange } from '../../../model/store/change-set.js';
import { composerName, type Row, valueIn } from '../../../model/tables/row.js';
import { COMPOSER } from '../../../model/tables/table.js';
import type { Raw } from '../encoding.js';
import { withoutLineEnd } from '../raw-lines.js';
import { RecordFinder } from '../record-finder.js';
import type { Section } from '../section.js';
import { TableText } from '../table-text.js';
import {
  type Destination,
  fingerprint,
  type Origin,
  type Place,
  type Placement,
  placementIn,
  type Spot,
} from './placement.js';
import { lineFor, requireRecordLine } from './record-line.js';
import { SectionChain } from './section-chain.js';
import type { Line, SectionEdit } from './section-edit.js';
import { SectionList } from './section-list.js';
import { spliceLines } from './splice-lines.js';

/** What the changes do to composers' names, beyond their rows. */
interface Renaming {
  readonly respells?: boolean;
  /** A name is given up for another, so that none of its headings may stay. */
  readonly merges?: boolean;
}

interface Located {
  readonly edit: SectionEdit;
  readonly index: number;
  readonly line: Line;
}

/** By composer's key, the new spelling of each name that the changes spell another way. */
export function respellingsIn(text: TableText, changes: readonly Change[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { before, after } of changes) {
    if (!before || !after || valueIn(before, COMPOSER) === valueIn(after, COMPOSER)) continue;
    const key = text.composerKey(after);
    if (key === text.composerKey(before)) names.set(key, valueIn(after, COMPOSER));
  }
  return names;
}

/** Applies changes to one version of a table, and leaves every line that they do not touch as the bytes it was. */
class Splice {
  private readonly chain: SectionChain;
  private readonly finder: RecordFinder;
  private readonly lineEnd: string;
  private readonly sameEncoding: boolean;
  private readonly origins: (Origin | undefined)[] = [];
  private readonly located: (Located | undefined)[] = [];
  private readonly destinations: (Destination | undefined)[];
  /** Composers' keys by their names, which a large change repeats many times. */
  private readonly keys = new Map<string, string>();
  private unended?: number;

  constructor(
    private readonly text: TableText,
    private readonly changes: readonly Change[],
    /** The placement of the change set that these changes reverse. */
    private readonly reversed?: Placement,
  ) {
    // Sized at once, since it is filled in the file's order and not in the changes'.
    this.destinations = new Array(changes.length);
    this.chain = new SectionChain(text);
    this.finder = new RecordFinder(text);
    this.lineEnd = text.lineEnd;
    this.sameEncoding = reversed?.encoding === text.envelope.codec.name;
  }

  run({ respells, merges }: Renaming = {}): { text: TableText; placement: Placement } {
    const { changes } = this;
    // Every `before` is found, and its surroundings noted, while the lines are still as they were.
    changes.forEach((change, index) => {
      if (change.before) this.locate(change, change.before, index);
    });
    const arrives = changes.map((change, index) => this.takeOut(change, index));
    this.chain.restore(this.reversed?.headings ?? [], this.sameEncoding);
    changes.forEach(({ after }, index) => {
      if (after && arrives[index]) this.putIn(after, index);
    });

    const respelled = respells || this.reversed?.respelled ? this.respell(changes) : undefined;
    if (merges) this.chain.abandonEmptyRepeats();
    const { edits, lost } = this.chain.settle();
    const { envelope, columns } = this.text;
    const text = new TableText(this.rebuild(edits), envelope, columns);
    const places = changes.map((_, index): Place => ({ from: this.origins[index], to: this.destinations[index] }));
    const headings = lost.length > 0 ? lost : undefined;
    return {
      text,
      placement: {
        ...placementIn(this.text, places),
        headings,
        respelled,
        unended: this.unended,
      },
    };
  }

  /** Rewrites every heading of the composers whom the changes respell. Returns the headings as they were. */
  private respell(changes: readonly Change[]): Raw[] {
    const { chain, text, reversed } = this;
    const edits = [...respellingsIn(text, changes)].flatMap(([key, name]) =>
      chain.sectionsOf(key).flatMap((edit) => (edit.heading ? { edit, name } : [])),
    );
    return edits.map(({ edit, name }, index) => {
      const old = edit.heading;
      const former =
        this.sameEncoding && edits.length === reversed?.respelled?.length ? reversed.respelled[index] : undefined;
      edit.respell(former ?? chain.headingFor(name));
      return old;
    });
  }

  private locate(change: Change, before: Row, changeIndex: number): void {
    const found = this.pickCopy(before, this.reversed?.places[changeIndex]?.to);
    if (!found) throw new StaleChange(change);
    const { edit, index, line } = found;
    line.change = changeIndex;
    this.origins[changeIndex] = {
      section: this.chain.sectionsOf(edit.key).indexOf(edit),
      line: index,
      above: fingerprint(edit.lines[index - 1]?.text),
      below: fingerprint(edit.lines[index + 1]?.text),
      raw: line.text === lineFor(this.text, before, this.lineEnd) ? undefined : line.text,
    };
    this.located[changeIndex] = found;
  }

  /** The copy at the hinted spot, or else the last one that no other change has taken. */
  private pickCopy(row: Row, hint?: Spot): Located | undefined {
    let best: (Located & { readonly rank: number }) | undefined;
    for (const { position, records } of this.finder.copiesOf(row)) {
      if (records.length === 0) continue;
      const edit = this.chain.originals[position] as SectionEdit;
      const ordinal = this.chain.sectionsOf(edit.key).indexOf(edit);
      const index = edit.freeCopy(records, hint?.section === ordinal ? hint.line : undefined);
      const rank = hint ? Number(hint.section === ordinal) : Number(edit.name === valueIn(row, COMPOSER));
      if (index >= 0 && rank >= (best?.rank ?? 0)) best = { edit, index, line: edit.lines[index] as Line, rank };
    }
    return best;
  }

  private keyOf(row: Row): string {
    const name = valueIn(row, COMPOSER);
    if (!this.keys.has(name)) this.keys.set(name, this.text.composerKey(row));
    return this.keys.get(name) as string;
  }

  /** The line that a change with an `after` writes. */
  private readonly lineOf = (change: number): Line => {
    const after = this.changes[change]?.after as Row;
    const origin = this.reversed?.places[change]?.from;
    const restored =
      origin &&
      (this.sameEncoding && this.reversed?.columns === this.text.columns.signature
        ? (origin.raw ?? withoutLineEnd(lineFor(this.text, after, this.lineEnd)) + this.reversed?.lineEnd)
        : undefined);
    const text = restored ?? lineFor(this.text, after, this.lineEnd, this.located[change]?.line.text);
    requireRecordLine(text);
    return { text, isRecord: true, change };
  };

  /** Rewrites or removes the change's old line. Returns whether a new line has yet to find a section. */
  private takeOut({ after }: Change, change: number): boolean {
    const old = this.located[change];
    if (!old) return !!after;
    const place = this.reversed?.places[change];
    if (place?.to?.wasEmpty) old.edit.keepsHeading = true;
    if (place?.to?.wasStarted) old.edit.isBeingTakenBack = true;
    const stays = !!after && old.edit.key === this.keyOf(after);
    if (stays) old.line.text = this.lineOf(change).text;
    else old.edit.remove(old.line);
    return !!after && !stays;
  }

  private putIn(row: Row, change: number): void {
    const { chain } = this;
    const origin = this.reversed?.places[change]?.from;
    const key = this.keyOf(row);
    const home = origin && chain.earlierSection(key, origin.section);
    if (home && origin) home.restored.push({ line: this.lineOf(change), origin });
    else chain.sectionFor(composerName(row), key).appended.push(change);
  }

  private rebuild(edits: readonly SectionEdit[]): Section[] {
    const ordinals = new Map<string, number>();
    const sections = new SectionList(this.text.envelope.codec);
    for (const edit of edits) {
      const isLast = edit === edits.at(-1);
      const lines = edit.isTouched || this.mayNeedEnding(edit, isLast) ? edit.finish(this.lineOf) : undefined;
      if (lines) sections.write(this.textsOf(edit, lines, isLast));
      else sections.keep(edit.source as Section);
      const ordinal = ordinals.get(edit.key) ?? 0;
      ordinals.set(edit.key, ordinal + 1);
      const wasEmpty = edit.source?.count === 0 || undefined;
      lines?.forEach(({ change }, line) => {
        if (change !== undefined)
          this.destinations[change] = { section: ordinal, line, wasEmpty, wasStarted: !edit.source || undefined };
      });
    }
    return sections.finish();
  }

  private mayNeedEnding({ source }: SectionEdit, isLast: boolean): boolean {
    if (isLast) return this.reversed?.unended !== undefined;
    return !!source && source.end > source.start && source.bytes[source.end - 1] !== 0x0a;
  }

  private textsOf(edit: SectionEdit, lines: readonly Line[], isLast: boolean): Raw[] {
    const texts = (edit.heading ? [edit.heading] : []).concat(lines.map((line) => line.text));
    texts.forEach((text, index) => {
      const endsFile = isLast && index === texts.length - 1;
      if (endsFile && fingerprint(text) === this.reversed?.unended) texts[index] = text.replace(/\r?\n$/, '');
      else if (!endsFile && !text.endsWith('\n')) {
        this.unended = fingerprint(text);
        texts[index] = text + this.lineEnd;
      }
    });
    return texts;
  }
}

/**
 * Most changes start and end no section. They are made in a file of only their composers' sections, so that a save
 * need not open and sort all the others. The file's first line comes along, as it sets the line end.
 */
function spliceInPlace(
  text: TableText,
  changes: readonly Change[],
  reversed?: Placement,
): { text: TableText; placement: Placement } | undefined {
  if (reversed?.headings || reversed?.respelled || reversed?.unended !== undefined) return undefined;
  const touched = new Set<number>();
  const names = new Set<string>();
  for (const { before, after } of changes) {
    if (before) names.add(valueIn(before, COMPOSER));
    if (after) names.add(valueIn(after, COMPOSER));
  }
  for (const name of names) {
    const sections = text.composer(name)?.sections;
    if (!sections || sections[0] === 0) return undefined;
    for (const position of sections) touched.add(position);
  }
  if (touched.size === 0) return undefined;
  const positions = [...touched.add(0).add(1)].sort((a, b) => a - b);
  const part = new TableText(
    positions.map((position) => text.sectionAt(position)),
    text.envelope,
    text.columns,
  );
  const { text: changed, placement } = new Splice(part, changes, reversed).run();
  // A record put back above the first heading starts a section too.
  if (placement.headings || changed.sectionAt(0) !== text.sectionAt(0)) return undefined;
  const sections = [...text.sections];
  for (const [index, position] of positions.entries()) sections[position] = changed.sectionAt(index);
  return { text: new TableText(sections, text.envelope, text.columns, text.filing), placement };
}

/** Rebuilds each section that the changes touch from its lines. */
export function spliceSections(
  text: TableText,
  changes: readonly Change[],
  reversed?: Placement,
  renaming?: Renaming,
): { text: TableText; placement: Placement } {
  const inPlace = renaming?.respells ? undefined : spliceInPlace(text, changes, reversed);
  return inPlace ?? new Splice(text, changes, reversed).run(renaming);
}

export function splice(
  text: TableText,
  changes: readonly Change[],
  reversed?: Placement,
  renaming?: Renaming,
): { text: TableText; placement: Placement } {
  return (reversed ? undefined : spliceLines(text, changes)) ?? spliceSections(text, changes, reversed, renaming);
}
