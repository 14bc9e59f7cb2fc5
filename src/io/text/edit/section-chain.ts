import { compareKeys, firstNotBefore, nameKey } from '../../../model/text/filing-order.js';
import { spellingKey } from '../../../model/text/fold.js';
import { escapeCell } from '../cells.js';
import type { Raw } from '../encoding.js';
import { withoutLineEnd } from '../raw-lines.js';
import { isInByteOrder } from '../section-order.js';
import type { TableText } from '../table-text.js';
import type { LostHeading } from './placement.js';
import { SectionEdit } from './section-edit.js';

/** The order of a file's sections while a change set starts, restores and removes some. */
export class SectionChain {
  /** The file's sections, by their old positions. */
  readonly originals: readonly SectionEdit[];
  private readonly started = new Map<string, SectionEdit>();
  private readonly byKey = new Map<string, SectionEdit[]>();
  private last: SectionEdit;

  constructor(private readonly text: TableText) {
    const { hasComposer } = text.columns;
    this.originals = text.sections.map(
      (section) => new SectionEdit(section.name, hasComposer ? section.nameKeys.spelling : '', section),
    );
    this.last = this.first;
    for (const edit of this.originals.slice(1)) this.link(edit, this.last);
    for (const edit of this.originals) {
      edit.keepsHeading = !hasComposer;
      this.sectionsOf(edit.key).push(edit);
    }
  }

  /** What stands above the first heading. */
  get first(): SectionEdit {
    return this.originals[0] as SectionEdit;
  }

  /** The composer's sections, in the file's order. */
  sectionsOf(key: string): SectionEdit[] {
    const sections = this.byKey.get(key) ?? [];
    this.byKey.set(key, sections);
    return sections;
  }

  /** One of the composer's sections, counted as they were before the change set that is being reversed. */
  earlierSection(key: string, ordinal: number): SectionEdit | undefined {
    return this.sectionsOf(key).filter((edit) => !(edit.isBeingTakenBack && edit.isEmptied))[ordinal];
  }

  /** The section that a new record joins, started if there is none. */
  sectionFor(name: string, key: string): SectionEdit {
    const started = this.started.get(key);
    if (started) return started;
    // Above the first heading a line needs a bar to be a record, which a table of one field cannot give it.
    const isTopOpen = this.text.columns.width > 1 && !!this.first.source?.count;
    const sections = this.sectionsOf(key).filter((edit) => edit !== this.first || isTopOpen);
    const existing = sections.findLast((edit) => edit.name === name) ?? sections.at(-1);
    if (existing) return existing;
    const edit = new SectionEdit(name, key, undefined, this.headingFor(name));
    this.started.set(key, edit);
    return edit;
  }

  /** Puts headings back where an earlier change set took them away, unless they have been started again since. */
  restore(headings: readonly LostHeading[], sameEncoding: boolean): void {
    const restoredCounts = new Map<string, number>();
    for (const heading of headings) {
      const key = spellingKey(heading.name);
      const restored = restoredCounts.get(key) ?? 0;
      if (this.headedSections(key).length > heading.others + restored) continue;
      let above = heading.after ? this.earlierSection(spellingKey(heading.after[0]), heading.after[1]) : this.first;
      if (!above) continue;
      const filing = nameKey(heading.name);
      const isSince = (edit: SectionEdit): boolean =>
        edit.name !== heading.before && !edit.isEmptied && nameKey(edit.name) < filing;
      while (above.next && isSince(above.next)) above = above.next;

      const edit = new SectionEdit(
        heading.name,
        key,
        undefined,
        sameEncoding ? heading.raw : this.headingFor(heading.name),
      );
      for (const blank of above.takeBlanks(heading.blanks)) edit.lines.push(blank);
      this.link(edit, above);
      restoredCounts.set(key, restored + 1);
      const sections = this.sectionsOf(key);
      sections.push(edit);
      if (sections.length > 1)
        this.byKey.set(
          key,
          [...this.edits()].filter((other) => sections.includes(other)),
        );
    }
  }

  /** Files the started sections and removes the emptied ones. Returns the final order, and the headings that went. */
  settle(): { edits: SectionEdit[]; lost: LostHeading[] } {
    this.fileStarted();
    const lost: LostHeading[] = [];
    let before: string | undefined;
    let carried: SectionEdit['lines'] = [];
    for (const [position, edit] of [...this.originals.entries()].reverse()) {
      if (!edit.isEmptied) {
        if (carried.length > 0) for (const blank of carried) edit.lines.push(blank);
        before = edit.name;
        carried = [];
        continue;
      }
      carried = edit.lines.filter((line) => !line.removed).concat(carried);
      const above = this.originals[position - 1] as SectionEdit;
      const ordinal = this.sectionsOf(above.key)
        .filter((other) => other.source)
        .indexOf(above);
      lost.push({
        raw: edit.heading,
        name: edit.name,
        others: this.headedSections(edit.key).filter((other) => other.source).length,
        after: above === this.first ? undefined : [above.name, ordinal],
        before,
        blanks: carried.length,
      });
    }
    return { edits: [...this.edits()].filter((edit) => !edit.isEmptied), lost: lost.reverse() };
  }

  /** Where a composer has lost their last record, their repeated headings that were empty already go too. */
  abandonEmptyRepeats(): void {
    for (const edits of this.byKey.values()) {
      if (edits.length < 2 || !edits.some((edit) => edit.isEmptied)) continue;
      const others = edits.filter((edit) => !edit.isEmptied);
      if (others.every((edit) => edit.source?.count === 0 && (!edit.isTouched || edit === this.first)))
        for (const edit of others) edit.isAbandoned = true;
    }
  }

  private headedSections(key: string): SectionEdit[] {
    return this.sectionsOf(key).filter((edit) => edit !== this.first && !edit.isEmptied);
  }

  headingFor(name: string): Raw {
    return `*${this.text.envelope.codec.encode(escapeCell(name, false))}${this.text.lineEnd}`;
  }

  private *edits(): Generator<SectionEdit> {
    for (let edit: SectionEdit | undefined = this.first; edit; edit = edit.next) yield edit;
  }

  private link(edit: SectionEdit, above: SectionEdit): void {
    edit.previous = above;
    edit.next = above.next;
    if (above.next) above.next.previous = edit;
    else this.last = edit;
    above.next = edit;
  }

  /** Each new section goes just before the next composer's first. */
  private fileStarted(): void {
    if (this.started.size === 0) return;
    const byBytes = isInByteOrder(this.text.sections);
    const keyed = (edit: SectionEdit): { edit: SectionEdit; key: string } => ({
      edit,
      key: byBytes ? withoutLineEnd(edit.heading) : (edit.source?.nameKeys.filing ?? nameKey(edit.name)),
    });
    const inOrder = (edits: Iterable<SectionEdit>): ReturnType<typeof keyed>[] =>
      Array.from(edits, keyed).sort((a, b) => compareKeys(a.key, b.key));
    const existing = inOrder([...this.edits()].slice(1));
    for (const { edit, key } of inOrder(this.started.values())) {
      const next = existing[firstNotBefore(existing, (other) => other.key <= key)];
      this.link(edit, next?.edit.previous ?? this.last);
    }
  }
}
