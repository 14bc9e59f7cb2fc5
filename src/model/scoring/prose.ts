import type { Entry } from './entries.js';
import { entriesOf } from './entries.js';
import type { Instrument, Naming } from './instruments.js';
import { instrumentCalled, instrumentsIn, isWind, namingAt, respelled } from './instruments.js';
import type { Player, Scoring } from './player.js';
import { playerOf } from './player.js';

const VOICING = /^(?=..)s*(?:mz|ms)?a*t*(?:bar)*b*$/;
const SOLO = /^(solos?|soli|soloists?|solisten|obbligato|concertante|principal)$/;
const OPTIONAL = /\b(ad lib|ad libitum|opt|optional|optionally|facultatif|fakultativ|if available)\b|\?$/;
const DOUBLING = /^(=|also|doubling|doubles|doub|dbl|auch|aussi|anche|prenant)$/;
const ALTERNATIVE = /^(or|oder|ou|o|od|ossia)$/;
const OFF_STAGE = /\b(offst|offstage|onstage|backstage|stage)\b/;
const SIZE = /^(piccolo|sopranino|soprano|descant|treble|alto|tenor|baritone|bass|contrabass)$/;
const KEY = /^([a-h]|[abe]b|es|ut|re|mi|fa|sol|la|si|sib|mib|natural|valved?|chromatic)$/;
const ROMAN = ['i', 'ii', 'iii', 'iv'];
/** Words that say nothing about who plays. */
const FILLER =
  /^(\d.*|.|[ivx]+|st|nd|rd|th|an|the|of|in|on|off|for|to|see|nos?|only|each|all|both|parts?|players?|hands?|ad|lib|libitum|opt|optional|cappella|capella|unaccompanied|accompaniment|acc|div|divisi|full|short|shorter|original|revised|version|mixed|male|female|men|mens|women|womens|children|boys|girls|double|large|small|stage|offstage|onstage|flat|sharp|major|minor|amp|ripieno|concertino|tutti|other|various|comments|below|instrumentation|scoring|duet|versions|movements?|orchestral|arrangement|natural|dancers?|or|pairs?|first|second|last)$/;
const MOST_PLAYERS = 200;

const isSinger = (player: Player | undefined): boolean => player?.instrument.kind === 'voice';
const voicesIn = (voicing: string): number => voicing.replace(/bar|mz|ms/g, 'b').length;

/** Reads a list of instruments by name, one entry after another. */
class ProseReader {
  readonly players: Player[] = [];
  readonly unknown: string[] = [];
  /** Set by a heading, for the entries under it. */
  private group = '';
  private isUnderSolo = false;
  /** A cast or a chorus is followed by the names of characters. */
  private isInCast = false;
  /** After "Horn 1", a bare number is a further horn. */
  private isNumbering = false;

  constructor(
    private readonly hasCommas: boolean,
    private readonly followsWinds: boolean,
  ) {}

  readAll(text: string): void {
    let hasVersion = false;
    let before: Entry | undefined;
    for (const entry of entriesOf(text)) {
      const { words, end } = entry;
      const startsVersion = end === ':' && words.some((word) => /^(version|fassung)$/.test(word));
      const startsNote = /^(n b|nb|notes?)\b/.test(words.join(' ')) || (before?.end === '*' && words.length > 3);
      if (startsNote && this.players.length > 0) return;
      if (startsVersion && hasVersion && this.players.length > 0) {
        // The first version's last instrument may run into the heading of the second.
        this.playersIn(entry);
        return;
      }
      hasVersion ||= startsVersion;
      const last = this.players.at(-1);
      const extraPlayers = before?.end === '+' && /^\d$/.test(words.join(' ')) ? Number(words[0]) : 0;
      if (extraPlayers && last?.instrument.name === 'Timpani')
        this.players.push(playerOf(instrumentCalled('Percussion'), extraPlayers));
      else if (last && this.isNumbering && /^(\d|i+|iv)$/.test(words.join(' ')))
        numberAs(last, Number(words[0]) || ROMAN.indexOf(words.join()) + 1);
      else this.read(entry);
      before = entry;
    }
  }

  private read(entry: Entry): void {
    const { words, brackets, end } = entry;
    const text = words.join(' ');
    const strangers = words.filter((word, at) => !FILLER.test(word) && !namingAt(words, at));
    const isSentence = strangers.length > 4;
    const found = isSentence ? [] : this.playersIn(entry);
    if (found.length === 0 && strangers.length === 1 && !this.isInCast && brackets.length === 0)
      found.push(...this.playersIn({ ...entry, words: words.map(respelled) }));
    const isSolo = words.some((word) => SOLO.test(word));
    if (end === ':' || found.some(({ instrument }) => instrument.kind === 'ensemble')) {
      this.isUnderSolo = isSolo && end === ':';
      if (end === ':' && (OFF_STAGE.test(text) || /\b(orchestra|choir|group|band) (\d|i+)$/.test(text)))
        this.group = text;
    }
    const isOffStage = OFF_STAGE.test(text) || brackets.some((each) => /^(off|on|back)[ -]?stage$/.test(each.text));
    for (const player of found) {
      player.isSolo ||= isSolo || (this.isUnderSolo && player.instrument.name !== 'Strings');
      player.isOptional ||= OPTIONAL.test(text);
      player.isHeading ||= end === ':';
      player.variant = `${player.variant ?? ''}|${isOffStage ? 'stage' : this.group}`;
    }
    if (found.length > 0) {
      this.isInCast = found.some(
        (player) =>
          isSinger(player) &&
          (this.isInCast || end === ':' || player.instrument.name === 'Chorus' || words[0] === 'cast'),
      );
    } else if (words.length === 0) {
      for (const bracket of brackets) this.readAside(bracket.text);
    } else if (brackets.some((each) => instrumentsIn(each.text).some(({ kind }) => kind === 'voice'))) {
      // A character, with its voice.
      this.players.push(playerOf(instrumentCalled('Solo voices'), undefined));
      this.isInCast = true;
    } else if (isSolo && end !== ':' && !this.players.at(-1)?.instrument.kind.match(/string|wood|brass|keyboard/)) {
      this.isUnderSolo = end === '-';
      if (end !== '-') this.players.push(playerOf(instrumentCalled('Solo voices'), undefined));
    } else if (
      !this.isInCast &&
      end !== ':' &&
      !isSolo &&
      !/^(no|without|ohne|sans|senza) /.test(text) &&
      strangers.length > 0
    )
      this.unknown.push(text);
  }

  /** An entry that is all in brackets may be left out. */
  private readAside(text: string): void {
    const from = this.players.length;
    for (const entry of entriesOf(text)) this.playersIn(entry);
    for (const player of this.players.slice(from)) player.isOptional = true;
  }

  private playersIn(entry: Entry): Player[] {
    const { words } = entry;
    const found: Player[] = [];
    let count: number | undefined;
    let highest = 0;
    let link: string | undefined;
    let variant = '';
    for (let at = 0; at < words.length; at++) {
      const word = words[at] as string;
      const last = found.at(-1);
      if (/^(no|without|ohne|sans|senza)$/.test(word) && namingAt(words, at + 1)) break;
      const naming = this.namingIn(words, at);
      if (naming && SIZE.test(word) && naming.length === 1 && this.isSized(namingAt(words, at + 1))) variant += word;
      else if (naming) {
        at += naming.length - 1;
        if (!last || !this.joins(last, naming.instrument, link, word)) {
          const player = { ...playerOf(naming.instrument, countOf(naming, count, word)), variant };
          if (VOICING.test(word) && naming.instrument.name === 'Solo voices') player.count = voicesIn(word);
          found.push(player);
          this.players.push(player);
        }
        count = undefined;
        link = undefined;
        variant = '';
      } else if (/^\d+(-\d+)?$/.test(word) && Number.parseInt(word, 10) <= MOST_PLAYERS) {
        // "2-4 clarinets" and "2 or 4" can do with two, but "Horn 1-4" is four.
        highest = Number(word.split('-').at(-1));
        if (count && words[at - 1] === 'or') {
          link = undefined;
          continue;
        }
        if (
          !/^(parts?|hands?|handig|ms|mains|mani)$/.test(words[at + 1] ?? '') &&
          !/^(nos?|nr)$/.test(words[at - 1] ?? '')
        )
          count = Number.parseInt(word, 10);
      } else if (word === '/' || DOUBLING.test(word) || ALTERNATIVE.test(word)) link = word;
      else if (last && ROMAN.includes(word)) numberAs(last, ROMAN.indexOf(word) + 1);
      else if (KEY.test(word) || /^\d+(st|nd|rd|th)$|^(first|second|third)$/.test(word)) {
        if (last && words[at - 1] === 'in') last.variant += word;
        else variant += word;
      }
      const current = found.at(-1);
      for (const { after, text } of entry.brackets) if (current && after === at + 1) this.qualify(current, text);
    }
    const last = found.at(-1);
    // "Flute 2" is the second flute, and "horns 4" and "horn x 4" are four.
    const endsInNumber = !!count && highest < 20 && !/\b(parts?|pistons?|nos?|version|act)\b/.test(words.join(' '));
    if (last && endsInNumber) numberAs(last, highest);
    this.isNumbering = !!last && (endsInNumber || ROMAN.includes(words.at(-1) ?? ''));
    return found;
  }

  private isSized(next: Naming | undefined): boolean {
    return !!next && (isWind(next.instrument) || /^(Viol|Cello|Percussion)$/.test(next.instrument.family));
  }

  /** Settles the words that have two meanings. */
  private namingIn(words: readonly string[], at: number): Naming | undefined {
    const word = words[at] as string;
    const naming = namingAt(words, at);
    const as = (name: string): Naming => ({
      length: 1,
      isPlural: false,
      ...naming,
      instrument: instrumentCalled(name),
    });
    const isSung = words.some((each) => /^(chorus|choir|voices|soli)$/.test(each));
    if (
      VOICING.test(word) &&
      (!naming || (isSung && naming.length === 1)) &&
      !/^(bb|ab|at|st|ms)$/.test(isSung ? '' : word)
    )
      return as(/^(solos?|soli|soloists|vocal)$/.test(words[at + 1] ?? words[at - 1] ?? '') ? 'Solo voices' : 'Chorus');
    if (naming?.instrument.name === 'Cornet' && /^piston/.test(word) && words[at - 1]?.match(/^(a|[3-9])$/))
      return undefined;
    if (
      naming?.instrument.name === 'Solo voices' &&
      /^solo?ist/.test(word) &&
      instrumentsIn(words.join(' ')).some(({ kind }) => kind !== 'voice')
    )
      return undefined;
    if (naming?.instrument.kind !== 'voice' || words.some((each) => /^(voices?|solos?|soli)$/.test(each)))
      return naming;
    const { name } = naming.instrument;
    const previous = this.players.at(-1)?.instrument;
    if (this.isInCast || (!previous && !this.followsWinds)) return naming;
    if (name === 'Alto' && previous?.name === 'Violin' && !this.players.some(isSinger)) return as('Viola');
    if (name === 'Baritone' && previous?.kind === 'brass') return as('Euphonium');
    if (name === 'Bass' && previous?.name === 'Euphonium') return as('Tuba');
    const isAmongPlayers = previous?.kind === 'string' || (!this.players.some(isSinger) && this.players.length > 1);
    return name === 'Bass' && isAmongPlayers && previous?.name !== 'Strings' ? as('Double bass') : naming;
  }

  /** Takes a second name in one entry as part of the first, where it is no further player. */
  private joins(player: Player, next: Instrument, link: string | undefined, word: string): boolean {
    const first = player.instrument;
    const isSection = [first, next].some(({ name, kind }) => kind === 'percussion' || /^(Strings|Harp)$/.test(name));
    const isKin = first.family === next.family || (first.kind === 'keyboard' && next.kind === 'keyboard');
    if (link && ALTERNATIVE.test(link)) player.alternatives.push(next);
    else if (link && (link !== '/' || isKin)) player.doublings.push(next);
    else if (link && this.hasCommas && !isSection) player.alternatives.push(next);
    else if (first.kind === 'voice' && next.name === 'Chorus' && first.name !== 'Narrator' && !link) {
      if (first.name === 'Chorus' || !VOICING.test(word) || !player.isSolo) player.instrument = next;
      player.count = undefined;
    } else return first.kind === 'voice' && next.name === 'Solo voices';
    return true;
  }

  private qualify(player: Player, text: string): void {
    const { kind, family, name } = player.instrument;
    const stated = /^(\d+)$|\b(\d+) (?:players?|spieler|percussionists?)\b/.exec(text);
    const named = instrumentsIn(text);
    if (OPTIONAL.test(text) && named.length === 0 && !/\d|\bi+\b|doubl/.test(text)) player.isOptional = true;
    const spared = optionalPlayersIn(text);
    if (spared && player.count && player.count > spared) {
      // As in "2 horns (2nd ad lib.)".
      player.count -= spared;
      this.players.push({ ...playerOf(player.instrument, spared), isOptional: true });
    } else if (
      stated &&
      kind !== 'ensemble' &&
      name !== 'Strings' &&
      (stated[2] || !player.count || player.count === 1)
    ) {
      if (kind !== 'keyboard') player.count = Number(stated[1] ?? stated[2]);
    } else if (kind === 'ensemble' && named.length > 0) {
      player.isHeading = true;
      this.readAll(text);
    } else if (SOLO.test(text)) player.isSolo = true;
    else if (/^(or|oder|ou)\b|substitut/.test(text) || (name === 'Keyboard' && named.length > 0))
      player.alternatives.push(...named.filter((each) => each.kind !== 'voice' || kind === 'voice'));
    else if (KEY.test(text.replace(/^in /, ''))) player.variant += text;
    else if (name !== 'Strings' && kind !== 'voice')
      player.doublings.push(
        ...named.filter(
          (each) =>
            each.kind !== 'voice' && (each.kind === kind || /also|doubl|auch|=/.test(text)) && each.name !== family,
        ),
      );
  }
}

/** How many players a bracket such as "3rd and 4th ad lib." or "5-8 optional" lets off. */
function optionalPlayersIn(text: string): number {
  const [, from, to] = /^(\d)-(\d) (?:ad lib|opt)/.exec(text) ?? [];
  if (from) return Math.max(0, Number(to) - Number(from) + 1);
  const listed = /^((?:(?:\d(?:st|nd|rd|th)|i+|iv)(?:, | and | & | ))+)(?:ad lib|opt)/.exec(text)?.[1];
  return listed?.match(/\d|\bi/g)?.length ?? 0;
}

function numberAs(player: Player, number: number): void {
  // "Violins II" is a section.
  const isSection = player.instrument.kind === 'string' && player.count === undefined;
  if (!isSection && player.instrument.kind !== 'ensemble' && player.instrument.name !== 'Chorus')
    player.count = Math.max(player.count ?? 0, number);
}

/** The players that a name stands for. A count of drums is no count of players. */
function countOf({ instrument, isPlural }: Naming, stated: number | undefined, word: string): number | undefined {
  if (instrument.name === 'Timpani') return stated !== undefined && /^(tmp|timp|timpanists?)$/.test(word) ? stated : 1;
  if (instrument.name === 'Percussion') return stated;
  if (instrument.kind === 'ensemble' || /^(Percussion|Strings|Chorus)$/.test(instrument.family)) return undefined;
  if (instrument.name === 'Solo voices' && /^(cast|vv|vocal)$/.test(word)) return stated;
  return stated ?? (isPlural ? undefined : 1);
}

/** `text` is folded. */
export function readProse(text: string, followsWinds = false): Scoring {
  const reader = new ProseReader(text.includes(','), followsWinds);
  reader.readAll(text);
  return { players: reader.players, unknown: reader.unknown };
}
