import { wordsOf } from '../text/fold.js';
import { isForename } from './known-names.js';
import { splitLifeDates } from './life-dates.js';
import { beginsAsPerson, invertedName, isEnsemble } from './name-forms.js';

/** What a list has in the place of a composer, taken apart. */
export interface Credit {
  /** Without dates and arranger. Empty for a placeholder. */
  readonly composers: string;
  readonly dates: string;
  readonly arranger: string;
}

const PLACEHOLDER =
  /^(n a|none|null|nil|nan|tb[acd]|x{1,3}|n n|unk|unkn?own( composer| artist)?|composer unknown|not (known|listed|given|available|applicable)|no composer|unbekannt|inconnu|ignoto|sconosciuto|desconocido|desconhecido|onbekend|okand|ukjent|ukendt|tuntematon|do|dit?to|idem)?$/;
const ROLE = String.raw`(?:arr(?:anged|anger|angement|gt)?|orch(?:estrated(?= by)|(?=\.))|transc(?:r|ribed)?|trans(?=\.)|harm(?:oni[sz]ed|(?=\.))|bearb|satz(?=:)|sov(?=\.))`;
/** "Bach arr. Reed", "Bach (arr. by Reed)" and "arr. Reed". */
const ARRANGED_BY = new RegExp(
  String.raw`^(?:(.*?)[\s,;/–-]*[\s,;/([–-])?${ROLE}(?:[.:]+\s*|\s+)(?:by:?\s+)?(?=\p{L})(.+?)[)\]]?$`,
  'isu',
);
/** "Reed, arr." and "Bach / Reed (arr.)". */
const ARRANGER_LAST = /^(?:(.*?)\s*[;/]\s*)?([^;/]+?)[\s,]+[([]?arr(?:anger)?\.?[)\]]?$/isu;
const ATTRIBUTED = /^(attr(?:ib(?:uted)?)?\.?(?: to)?|after)\s+(.+)$/i;
const AND_OTHERS = /,?\s+(et\.? al\.?|u\.\s?a\.|and others|& others|m\.\s?fl\.)$/i;
const JOINT = /\s*(?:[;/&+\n]|,?\s(?:and|und|et|och|og)\s|\s-(?!\d))\s*(?![^([]*[)\]])/i;
/** Longer than any real credit, and short enough for the patterns to stay quick. */
const LONGEST_CREDIT = 300;

/** "n/a", "?" and "Unknown". "Anonymous" and "Traditional" say something, and are no placeholders. */
export function isPlaceholder(text: string): boolean {
  return (
    text.length < 30 &&
    PLACEHOLDER.test(wordsOf(text).join(' ')) &&
    !/^!+$|[^\0-\x7f–—…〃„“”»]/.test(text.replace(/\p{L}/gu, ''))
  );
}

export function readCredit(written: string): Credit {
  if (written.length > LONGEST_CREDIT) return { composers: written, dates: '', arranger: '' };
  const [, before = '', arranger = ''] = ARRANGED_BY.exec(written) ?? ARRANGER_LAST.exec(written) ?? ['', written];
  const dates: string[] = [];
  let composers = before;
  for (let split = splitLifeDates(composers); split.dates; split = splitLifeDates(composers)) {
    composers = split.name;
    dates.push(split.dates);
  }
  return { composers: isPlaceholder(composers) ? '' : composers, dates: dates.join('; '), arranger: arranger.trim() };
}

/** "John Lennon, Paul McCartney" is two people, and "Lloyd Webber, Andrew John" is one. */
function splitAtCommas(text: string, isAmongPeople: boolean): string[] {
  const parts = text.split(/,\s*/);
  const arePeople = parts.every(invertedName) && (isAmongPeople || parts.length > 2 || beginsAsPerson(text));
  return arePeople ? parts : [text];
}

/** The people of a joint credit, or else the one name. */
export function peopleIn(composers: string): string[] {
  if (composers.length > LONGEST_CREDIT || isEnsemble(composers)) return [composers];
  const parts = composers.replace(AND_OTHERS, '').split(JOINT).filter(Boolean);
  const people = parts.flatMap((part) => splitAtCommas(part, parts.some(invertedName)));
  const [first = '', second = ''] = people;
  // George and Ira Gershwin
  const surname =
    people.length === 2 &&
    isForename(wordsOf(first).join(' ')) &&
    /&|\s(and|und|et)\s/.test(composers) &&
    beginsAsPerson(second) &&
    invertedName(second)?.split(',')[0];
  return surname ? [`${first} ${surname}`, second] : people;
}

export function isJoint(composers: string): boolean {
  return AND_OTHERS.test(composers) || composers.split(JOINT).filter(Boolean).length > 1;
}

/** Some programs write every comma as a semicolon: "Sparke; Philip". */
function isSurnameAndForenames(composers: string): boolean {
  const [surname = '', forenames = '', ...others] = composers.split(/\s*;\s*/);
  const isPlain = forenames !== '' && others.length === 0 && !composers.includes(',') && !invertedName(surname);
  return (
    isPlain && wordsOf(forenames).every((word) => word.length === 1 || isForename(word) || /^(van|von|de)$/.test(word))
  );
}

/**
 * The composers as they file: each surname first, with semicolons between them. `mayTurn` says which names are taken
 * to be forename first. Bare surnames, as in "Bach/Gounod", stay as they are written.
 */
export function filingForm(composers: string, mayTurn: (name: string) => boolean): string {
  if (isSurnameAndForenames(composers)) return composers.replace(/\s*;\s*/, ', ');
  const [, doubt, attributed] = ATTRIBUTED.exec(composers) ?? [];
  const people = peopleIn(attributed ?? composers);
  const filed = people.map((name) => (mayTurn(name) && invertedName(name)) || name);
  const isTurned = filed.some((name, index) => name !== people[index]);
  const areAllInverted = filed.length > 1 && filed.every((name) => name.includes(','));
  if (!isTurned && !areAllInverted) return composers;
  return `${filed.join('; ')}${AND_OTHERS.test(composers) ? ' et al.' : ''}${doubt ? ` (${doubt})` : ''}`;
}
