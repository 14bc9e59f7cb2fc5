import { splitLifeDates } from '../../../../model/composers/life-dates.js';
import { isEnsemble } from '../../../../model/composers/name-forms.js';
import { dataField, type MarcField } from '../record/marc-record.js';
import { ROLE_TERMS } from '../record/own-marks.js';

type Subfields = Readonly<Record<string, string>>;

export interface ComposerEntries {
  readonly entries: readonly MarcField[];
  /** The entries give the composer back as it is written. */
  readonly holdName: boolean;
  readonly holdDates: boolean;
}

const AND_OTHERS = /,? et al\.?$/;
/** They stand for a person, though the words are also those of ensembles. */
const NOBODY = /^\[?(anon|trad|unknown|various)|^(\w+ )?(folk ?\w*( song| tune)?|chant|carol|spiritual)$/i;

/** Joining the names with "; " gives the text again. */
export const namesIn = (text: string): string[] => text.split(/(?<=\S); (?=\S)/).filter(Boolean);

export function isGroup(name: string): boolean {
  if (NOBODY.test(name)) return false;
  // "Band, Erich" and "Hill, Patty and Mildred" are people, but "Beatles, The" is not.
  const isInverted = /^[^\s,]+, (?!the$)/i.test(name);
  const telling = isInverted ? name.slice(name.indexOf(',')) : name;
  return isEnsemble(name.includes(',') ? telling.replace(/ (and|und|et)\b/g, '') : name);
}

/** `level` is 1 for the main entry and 7 for an added one. */
export function nameEntry(level: 1 | 7, name: string, details: Subfields = {}, isKnownGroup = false): MarcField[] {
  if (!name) return [];
  if (!details.d && (isKnownGroup || isGroup(name))) return dataField(`${level}10`, '2 ', { a: name, ...details });
  return dataField(`${level}00`, name.includes(',') ? '1 ' : '0 ', { a: details.d ? `${name},` : name, ...details });
}

/** The first composer is the main entry, and joint composers are added entries. */
export function composerEntries(composer: string, lifeDates: string): ComposerEntries {
  const people = namesIn(composer.replace(AND_OTHERS, '')).map(splitLifeDates);
  const listedDates = lifeDates.split(/\s*;\s*/);
  const datesOf = (position: number): string => {
    const dates = listedDates.length === people.length ? (listedDates[position] ?? '') : '';
    return splitLifeDates(`A, ${dates}`).dates === dates ? dates : '';
  };
  const entries = people.flatMap(({ name, dates }, position) => {
    const d = dates || datesOf(position);
    return position === 0 ? nameEntry(1, name, { d }) : nameEntry(7, name, { d, e: ROLE_TERMS.composer });
  });
  const hasOwnDates = people.some(({ dates }) => dates);
  return {
    entries,
    holdName: !AND_OTHERS.test(composer) && !(hasOwnDates && (people.length > 1 || lifeDates)),
    holdDates: people.length === 1 && !hasOwnDates && datesOf(0) === lifeDates,
  };
}
