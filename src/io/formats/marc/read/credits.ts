import { splitLifeDates } from '../../../../model/composers/life-dates.js';
import { spellingKey } from '../../../../model/text/fold.js';
import { type MarcField, valuesOf } from '../record/marc-record.js';
import { listed, type Reading, withoutPunctuation } from './reading.js';

type Role = 'composer' | 'performer' | 'arranger' | 'other';

interface Credit {
  readonly name: string;
  readonly dates: string;
  readonly roles: readonly Role[];
  /** The title in $t, where the entry names a work and not a part in the item. */
  readonly work: string;
  readonly isMain: boolean;
  readonly isPerson: boolean;
}

export interface Credits {
  /** With life dates after a comma. */
  readonly composer: string;
  /** Where the composer is not simply the main entry, what was taken instead. */
  readonly filedBy?: 'addedEntry' | 'performer';
  readonly performers: string;
  readonly arrangers: string;
  readonly otherComposers: string;
  readonly otherNames: string;
  readonly works: readonly string[];
}

/** Relator codes ($4) and terms ($e), as spelling keys. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['composer', /^(cmp|comp?osit|composer|[ck]omponist|kompositor|tonsattare|saveltaja|songwriter)/],
  ['arranger', /^arr$|^(arrang|arreglista|sovittaja)/],
  [
    'performer',
    /^(prf|cnd|itr|sng|voc|mus|nrt|spk|act|dnc|perf|cond)$|^(performer|(choral|instrumental)?conductor|instrumentalist|singer|vocalist|musician|narrator|speaker|actor|dancer|soloist|interpret|ausfuhrend|dirigent|sanger|chefdorchestre|chanteu|esittaja)/,
  ],
];
/** They say no more than an entry with no role. */
const VAGUE_ROLE = /^(cre|creator|ctb|contributor|oth|)$/;
const GENERATION = /^(Jr|Sr|jun|sen|[IVX]+|père|fils|the (elder|younger)|der (Ältere|Jüngere))\.?$/i;
const PARTICLE = /^(d[aeiu]|de[lnrs]|della|d'|v[ao]n|l[ae]|of|zu)(\s|$|(?<='))/;
const HONORIFIC =
  /^(Sir|Dame|Lord|Lady|Saint|St|Blessed|Dr|Mrs?|Rev|King|Queen|Prince|Princess|Emperor|Empress|Duke|Duchess|Count|Pope|Bishop|Abbess|Abbot|Father|Brother|Sister|Fra|Dom|Heiliger?|König|Kaiser|Papst)(?!\p{L})/iu;
const GROUP_QUALIFIER = / \((Musical group|Group|Band)\)$/i;
/** A collection of more composers than this is not filed under its first. */
const MOST_COMPOSERS_TO_FILE_BY = 3;

function rolesOf(field: MarcField): Role[] {
  // A meeting's $e is a subordinate unit, and its role is in $j.
  return valuesOf(field, field.tag.endsWith('11') ? 'j4' : 'e4')
    .flatMap((term) => term.replace(/^http.*\//, '').split(/,| and /))
    .map(spellingKey)
    .filter((key) => !VAGUE_ROLE.test(key))
    .map((key) => ROLES.find(([, pattern]) => pattern.test(key))?.[0] ?? 'other');
}

/** Of $c it keeps "Jr." and a byname such as "des Prez", but neither "Sir" nor "(Musician)". */
function personalName(base: string, field: MarcField): string {
  const additions = valuesOf(field, 'c').flatMap((value) => value.replace(/\(.*?(\)|$)/g, '').split(','));
  return additions.map(withoutPunctuation).reduce((name, addition) => {
    if (GENERATION.test(addition)) return `${name}, ${addition}`;
    const isByname = !name.includes(',') && field.indicators?.[0] !== '1' && /^(\p{Lu}|non )/u.test(addition);
    return PARTICLE.test(addition) || (isByname && !HONORIFIC.test(addition)) ? `${name} ${addition}` : name;
  }, base);
}

/** In a form that the import can take off the name again, or else empty. */
function lifeDates(written: string): string {
  const whole = withoutPunctuation(written).replace(/^\((.*)\)$/, '$1');
  const years = whole.replace(/\d{3,4}|-|[^\d-]+|\d+/g, (part) => (/^(\d{3,4}|-)$/.test(part) ? part : ''));
  return [whole, years].find((dates) => dates && splitLifeDates(`A, ${dates}`).name === 'A') ?? '';
}

function creditOf(reading: Reading, field: MarcField): Credit {
  const titleAt = field.subfields.findIndex(([code]) => code === 't');
  const heading = titleAt < 0 ? field : { ...field, subfields: field.subfields.slice(0, titleAt) };
  const title = { ...field, subfields: titleAt < 0 ? [] : field.subfields.slice(titleAt) };
  const isPerson = field.tag.endsWith('00');
  const base = reading.text(heading, 'ab');
  if (base) reading.used.add(field);
  return {
    name: isPerson && base ? personalName(base, heading) : base,
    dates: isPerson ? lifeDates(valuesOf(heading, 'd')[0] ?? '') : '',
    roles: rolesOf(field),
    work: reading.text(title, 'tmnprko'),
    isMain: field.tag < '200',
    isPerson,
  };
}

const namesOf = (credits: readonly Credit[]): string => listed(credits.map(({ name }) => name));

/** Sorts the names in 1XX and 7XX by their roles, and picks the one to file under. */
export function creditsOf(reading: Reading): Credits {
  const credits = reading
    .tagged('100', '700', '110', '710', '111', '711')
    .map((field) => creditOf(reading, field))
    .filter(({ name }) => name);
  const having = (role: Role): Credit[] =>
    credits.filter(({ roles, work, isMain }) => roles.includes(role) && (isMain || !work));
  const main = credits.find(({ isMain }) => isMain);
  const ofWorks = credits.filter(
    ({ work, roles, isPerson }) => work && (roles.includes('composer') || (isPerson && roles.length === 0)),
  );
  const isFewWorks = new Set(ofWorks.map(({ name }) => name)).size <= MOST_COMPOSERS_TO_FILE_BY;
  const isMainComposer = main && (main.roles.includes('composer') || (main.isPerson && main.roles.length === 0));
  // The works that a book or a film names are its subjects or its sources.
  const filesByWorks = isFewWorks && /^[cdj ]?$/.test(reading.type);
  const composer = isMainComposer ? main : (having('composer')[0] ?? (filesByWorks ? ofWorks[0] : undefined));
  const filed = composer ?? main ?? having('performer')[0];

  const isDisplacedGroup = main && main !== filed && main.roles.length === 0 && reading.type === 'j';
  const besidesComposing = (role: Role): Credit[] =>
    having(role).filter((credit) => !(credit.isMain && credit.isPerson && credit.roles.includes('composer')));
  const performers = [...(isDisplacedGroup ? [main] : []), ...besidesComposing('performer')];
  const arrangers = besidesComposing('arranger');
  const composers = [...having('composer'), ...ofWorks].filter(
    ({ name, dates }) => name !== filed?.name || (dates && filed.dates && dates !== filed.dates),
  );
  const placed = new Set([filed, ...performers, ...arrangers, ...composers].map((credit) => credit?.name));
  const isByPerformer = !composer && filed?.roles.includes('performer');
  return {
    composer: [filed?.name.replace(GROUP_QUALIFIER, ''), filed?.dates].filter(Boolean).join(', '),
    filedBy: isByPerformer ? 'performer' : filed === main ? undefined : 'addedEntry',
    performers: namesOf(performers),
    arrangers: namesOf(arrangers),
    otherComposers: namesOf(composers),
    otherNames: namesOf(credits.filter(({ name }) => !placed.has(name))),
    works: credits.flatMap(({ name, work }) => (work ? `${work} / ${name}` : [])),
  };
}
