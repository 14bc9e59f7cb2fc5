import type { Group } from '../../model/store/grouping.js';
import { compareKeys, firstNotBefore, keysOfName } from '../../model/text/filing-order.js';
import { spellingKey } from '../../model/text/fold.js';
import { hashOf } from '../../model/text/hash.js';
import type { Section } from './section.js';

/** The rank of what stands above the first heading, when that is no record. */
export const NO_COMPOSER = -1;

export function spellingHashOf(section: Section): number {
  return hashOf(section.nameKeys.spelling);
}

export class Composer implements Group {
  count: number;
  private repeats?: number[];

  constructor(
    /** The first of the composer's sections, whose spelling stands for them all. */
    readonly first: Section,
    private readonly position: number,
  ) {
    this.count = first.count;
  }

  get name(): string {
    return this.first.name;
  }

  /** Places in the file. Several, when the composer's heading is repeated. */
  get sections(): readonly number[] {
    return this.repeats ?? [this.position];
  }

  add(section: Section, position: number): void {
    this.count += section.count;
    this.repeats ??= [this.position];
    this.repeats.push(position);
  }
}

/** Maps each section to its composer's rank. Valid until a heading changes. */
export class Filing {
  private bySpelling?: Map<string, number>;

  constructor(
    /** For each section, its composer's place in filing order. */
    readonly ranks: Int32Array,
    private knownHashes?: Int32Array,
  ) {}

  /** In a table other than the catalog, every section has the same rank. */
  static of(sections: readonly Section[], hasComposer: boolean): Filing {
    const keys: string[] = [];
    const bySpelling = new Map<string, number>();
    const found = new Int32Array(sections.length).fill(NO_COMPOSER);
    sections.forEach((section, position) => {
      if (!section.hasHeading && section.count === 0) return;
      const spelling = hasComposer ? section.nameKeys.spelling : '';
      const number = bySpelling.get(spelling) ?? keys.length;
      if (number === keys.length) bySpelling.set(spelling, keys.push(section.nameKeys.filing) - 1);
      found[position] = number;
    });
    const rankOf = new Int32Array(keys.length);
    const filed = keys.map((_, number) => number).sort((a, b) => compareKeys(keys[a] as string, keys[b] as string));
    filed.forEach((number, rank) => {
      rankOf[number] = rank;
    });
    return new Filing(found.map((number) => rankOf[number] ?? NO_COMPOSER));
  }

  /** For each section, a hash of its composer's spelling. */
  spellingHashes(sections: readonly Section[]): Int32Array {
    this.knownHashes ??= Int32Array.from(sections, spellingHashOf);
    return this.knownHashes;
  }

  /** In filing order. */
  composersOf(sections: readonly Section[]): Composer[] {
    const { ranks } = this;
    const composers = new Array<Composer>(ranks.reduce((most, rank) => Math.max(most, rank + 1), 0));
    for (let position = 0; position < ranks.length; position++) {
      const rank = ranks[position] as number;
      if (rank === NO_COMPOSER) continue;
      const composer = composers[rank];
      if (composer) composer.add(sections[position] as Section, position);
      else composers[rank] = new Composer(sections[position] as Section, position);
    }
    return composers;
  }

  /** The composer of this name, however it is spelled. Most are where the name files, which spares reading them all. */
  find(composers: readonly Composer[], name: string): Composer | undefined {
    if (!this.bySpelling) {
      const { filing, spelling } = keysOfName(name);
      const there = composers[firstNotBefore(composers, ({ first }) => first.nameKeys.filing < filing)];
      if (there?.first.nameKeys.spelling === spelling) return there;
      this.bySpelling = new Map(composers.map(({ first }, rank) => [first.nameKeys.spelling, rank]));
    }
    return composers[this.bySpelling.get(spellingKey(name)) ?? NO_COMPOSER];
  }
}
