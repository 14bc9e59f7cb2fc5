import { wordsOf } from '../../text/fold.js';
import { counted, grouped } from '../../text/wording.js';
import type { FieldType, Total } from './field-type.js';

const MINUTE = 60;
const HOUR = 3600;
/** Keys have one length, so that none is the start of another. */
const KEY_DIGITS = 8;
const LONGEST_TEXT = 80;

const ROUGHLY =
  /^(?:about|around|approximately|approx|appr|circa|cca|ca|c|etwa|ungefähr|environ|env|aprox|[~≈±])\.? ?|,? \(?(?:approximately|approx|circa|ca|env)\.?\)?$/g;
const RANGE_MARK = / ?[-‐‑–—−~] ?| (?:to|bis|à|a|or) /;
const CLOCK = /^(?:(\d+):(?=\d\d?:))?(\d+):([0-5]\d(?:[.,]\d+)?) ?(\p{L}+\.?|['"])?$/u;
const AMOUNT = /(\d+(?:[.,]\d+)?|\.\d+) ?-?(\p{L}+\.?|['"])?(?:,? (?:and |und |et )?)?/guy;
/** Sleeves write 2:30 as 2.30 too. A quarter or a half is more likely a fraction. */
const MAYBE_CLOCK = /^(\d+)[.,](?!00|25|50)([0-5]\d)$/;
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(?:h|hrs?|hours?|std|stunden?|heures?|or[ae]|horas?|uur)\.?$/, HOUR],
  [/^(?:'|m|mn|mins?|minut(?:e[ns]?|[io]|os|er)?)\.?$/, MINUTE],
  [/^(?:"|s|se[ck]s?|se[ck][ou]nd(?:e[ns]?|[sio]|er)?|segundos?)\.?$/, 1],
];
const FRACTIONS: Readonly<Record<string, string>> = {
  '¼': '.25',
  '1/4': '.25',
  '½': '.5',
  '1/2': '.5',
  '¾': '.75',
  '3/4': '.75',
};

/** These match a header's folded words. */
const LENGTH_HEADER =
  /^(?:(?:approx|approximate|est|estimated|total|track|song|work|performance|playing|play|running|run) )?(?:durations?|dur|length|timings?|(?:play|run)time|(?<= )time|(?:spiel|auffuhrungs|gesamt)?dauer|(?:spiel|lauf)zeit|lange|duree|minutage|durata|duracion|duracao|(?:tijds|speel)?duur|varighe[dt]|speltid|langd|kesto)$/;
const TIME_HEADER = /^(?:time|zeit|temps|tid|tijd|tiempo)$/;
const OTHER_HEADER =
  /\b(?:start\w*|begin\w*|end|ends|finish|doors|uhr\w*|heure|hour|when|date|added|modified|rehearsal|concert|service|call|verses?|scripture|psalm|bible|ratio|size|pitch|stops?)\b/;
const MILLISECONDS = /^(?:ms|msec|millis|millise[ck]\w*)$/;
const HEADER_REMARK = /^(?:in|en|of|ca|approx|h|hh|m|mm|ss)$/;
/** Bare numbers that mostly exceed this are not minutes, but nothing says what they are. */
export const MOST_USUAL_MINUTES = 180;

interface Length {
  readonly seconds: number;
  /** The seconds in its first unit. */
  readonly unit: number;
}

function plainForm(text: string): string {
  return text
    .trim()
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^[([](.*)[)\]]$/, '$1')
    .replace(/[’‘′´`ʹ]/g, "'")
    .replace(/''|[”“″ʺ]/g, '"')
    .replace(/ ?([¼½¾])|(?<=\d) (1\/[24]|3\/4)/g, (_, sign, spelled) => FRACTIONS[sign ?? spelled] ?? '')
    .replace(ROUGHLY, '');
}

const numberOf = (digits: string): number => Number(digits.replace(',', '.'));
const unitNamed = (name: string): number | undefined => UNITS.find(([pattern]) => pattern.test(name))?.[1];

function clockLength([, hours, middle = '', last = '', name]: RegExpExecArray): Length | undefined {
  const unit = name ? unitNamed(name) : MINUTE;
  if (!unit || (hours && Number(middle) >= 60)) return undefined;
  const seconds = Number(hours ?? 0) * HOUR + Number(middle) * MINUTE + numberOf(last);
  // "1:30 h" is hours and minutes.
  return { seconds: unit === HOUR && !hours ? seconds * 60 : seconds, unit: MINUTE };
}

/** Amounts in falling units. One that names none is in the unit after the last, as in 1h05 and 4'33. */
function lengthOf(text: string, bareUnit: number): Length | undefined {
  const clock = CLOCK.exec(text);
  if (clock) return clockLength(clock);
  let seconds = 0;
  let read = 0;
  const units: number[] = [];
  for (const [whole, digits = '', name] of text.matchAll(AMOUNT)) {
    const previous = units.at(-1);
    read += whole.length;
    if (!name && read < text.length) return undefined;
    const unit = name ? unitNamed(name) : previous ? previous / 60 : bareUnit;
    const amount = numberOf(digits);
    if (!unit || unit < 1 || (previous && (unit >= previous || amount * unit >= previous))) return undefined;
    seconds += amount * unit;
    units.push(unit);
  }
  return units[0] && read === text.length ? { seconds, unit: units[0] } : undefined;
}

/** The seconds of a duration, or of both ends of a range. */
function endsOf(text: string): number[] | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  const plain = plainForm(text);
  const single = lengthOf(plain, MINUTE);
  if (single) return [single.seconds];
  const [from = '', to = '', surplus] = plain.split(RANGE_MARK);
  const last = surplus === undefined ? lengthOf(to, MINUTE) : undefined;
  const shared = last && lengthOf(from, last.unit);
  if (!last || !shared) return undefined;
  // In "1-2 hours" both ends share the unit, and in "50-1h10" they do not.
  const first = shared.seconds <= last.seconds ? shared : lengthOf(from, MINUTE);
  return first && first.seconds <= last.seconds ? [first.seconds, last.seconds] : undefined;
}

/** Whole seconds. A range gives its longer end. */
export function secondsIn(text: string): number | undefined {
  const seconds = Math.round(endsOf(text)?.at(-1) ?? Number.NaN);
  return seconds < 10 ** KEY_DIGITS ? seconds : undefined;
}

/** M:SS, or from an hour on H:MM:SS. */
export function durationText(seconds: number): string {
  const whole = Math.round(seconds);
  const twoDigits = (count: number): string => String(count % 60).padStart(2, '0');
  const minutes = Math.floor(whole / MINUTE);
  return `${whole < HOUR ? minutes : `${Math.floor(whole / HOUR)}:${twoDigits(minutes)}`}:${twoDigits(whole)}`;
}

function storedDuration(text: string): string {
  const seconds = secondsIn(text);
  const isKept = seconds === undefined || endsOf(text)?.length === 2 || MAYBE_CLOCK.test(text.trim());
  return isKept ? text.trim() : durationText(seconds);
}

function describeDuration(text: string): string | undefined {
  const seconds = secondsIn(text);
  if (seconds === undefined) return undefined;
  const advice = MAYBE_CLOCK.test(text) ? ` For minutes and seconds, type ${text.replace(MAYBE_CLOCK, '$1:$2')}.` : '';
  return `Counts as ${durationText(seconds)}.${advice}`;
}

function startTotal(): Total {
  let sum = 0;
  let empty = 0;
  let unread = 0;
  return {
    add(value) {
      const seconds = secondsIn(value);
      if (seconds !== undefined) sum += seconds;
      else if (value.trim()) unread++;
      else empty++;
    },
    text() {
      const gaps = [
        ...(empty > 0 ? [`${counted(empty, 'record')} with none`] : []),
        ...(unread > 0 ? [`${grouped(unread)} that could not be read`] : []),
      ];
      return durationText(sum) + (gaps.length > 0 ? ` (not counting ${gaps.join(', and ')})` : '');
    },
  };
}

const headerWords = (header: string): string[] => wordsOf(header.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '));
const headerUnit = (word: string): number | undefined => (MILLISECONDS.test(word) ? 0.001 : unitNamed(word));

/** What a bare number counts under a header such as "Length (seconds)". */
export function secondsPerUnitOf(header: string): number {
  const [unit, other] = headerWords(header).flatMap((word) => headerUnit(word) ?? []);
  return unit && !other && !header.includes(':') ? unit : MINUTE;
}

/** Whether a header says that its column holds durations, only may, or does neither. */
function claimOf(header: string): 'sure' | 'possible' | undefined {
  const words = headerWords(header);
  const hasUnit = words.some((word) => word.length > 1 && (headerUnit(word) ?? HOUR) < HOUR && word !== 'second');
  const name = words.filter((word) => !headerUnit(word) && !HEADER_REMARK.test(word)).join(' ');
  if (LENGTH_HEADER.test(name)) return 'sure';
  if (TIME_HEADER.test(name)) return name === words.join(' ') ? 'possible' : 'sure';
  // "MS" alone is a manuscript, and "Sec" a section.
  return !name && hasUnit && !/^(?:ms|sec)$/.test(words.join(' ')) ? 'sure' : undefined;
}

export const namesDuration = (header: string): boolean => claimOf(header) !== undefined;

/** Mostly from seven in the morning on. Under "Time" they must also be round, as the times of concerts are. */
function areTimesOfDay(values: readonly string[], mustBeRound: boolean): boolean {
  const times = values.map((value) => /^([01]?\d|2[0-3]) ?[:.h] ?([0-5]\d)(?::\d\d)?$/.exec(value));
  return (
    times.every((time) => time && (!mustBeRound || Number(time[2]) % 5 === 0)) &&
    times.filter((time) => Number(time?.[1]) >= 7).length >= values.length / 2
  );
}

function isShownBy(values: readonly string[], header: string): boolean {
  const claim = claimOf(header);
  const isNumber = (value: string): boolean => /^[\d.,]+$/.test(value);
  const hasOwnUnit = secondsPerUnitOf(header) !== MINUTE;
  const read = values.filter((value) => secondsIn(value) !== undefined || (hasOwnUnit && isNumber(value)));
  if (read.length === 0 || (claim !== 'sure' && areTimesOfDay(read, claim === 'possible'))) return false;
  if (!claim) {
    // 12" is a size, and 8-10 an age.
    const marked = read.filter((value) => /\d:\d|\d ?(?:'|min|mn)/.test(plainForm(value)));
    return !OTHER_HEADER.test(headerWords(header).join(' ')) && marked.length >= values.length * 0.8;
  }
  const tooLong = hasOwnUnit ? [] : read.filter((value) => Number(value) > MOST_USUAL_MINUTES);
  return read.length >= values.length / 2 && tooLong.length <= read.length / 2;
}

export const duration: FieldType = {
  label: 'Length of time',
  example: '4:33',
  hint: 'minutes, or a length such as 4:33',
  check: (text) => ({ value: storedDuration(text) }),
  flaw: (value) => (secondsIn(value) === undefined ? 'Not understood; try 4:33 or 17 min' : undefined),
  sortKey: (value) => secondsIn(value)?.toString().padStart(KEY_DIGITS, '0'),
  comparison: 'value',
  isShownBy,
  describe: describeDuration,
  alignment: 'right',
  total: startTotal,
  sql: {
    type: 'int',
    value: (_, key) => Number(key),
    onServer: (_, key) => `CAST(${key} AS SIGNED)`,
    textOf: durationText,
  },
};
