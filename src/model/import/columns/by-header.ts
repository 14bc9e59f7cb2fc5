import { COMPOSER } from '../../tables/table.js';
import { NUMERIC, type SourceColumn, shareOf } from './profile.js';
import { headerWords, usualMeaning } from './synonyms.js';

export interface Claim {
  readonly position: number;
  /** A usual field, or `performer` for either of the two. */
  readonly meaning: string;
}

const SURNAME =
  /^(composers?|arrangers?|arr)?(surname|lastname|familyname|last|lname|nachname|familienname|nomdefamille|cognome|apellidos?|achternaam|efternamn|efternavn|etternavn|sukunimi)$/;
const FORENAMES =
  /^(composers?|arrangers?|arr)?(forenames?|firstnames?|givennames?|first|fname|vornamen?|prenom|voornaam|fornamn|fornavn|etunimi)$/;
const ARTIST = /^(album|track|recording)?(artist|band|performer|interpret|kunstler|artiest|artista|esittaja)/;
/** A column this much emptier than another of the same meaning gives way to it. */
const MUCH_EMPTIER = 0.5;

function keyOf(header: string): string {
  return headerWords(header.slice(0, 100)).join('');
}

function ownerIn(pattern: RegExp, header: string): string | undefined {
  const found = pattern.exec(keyOf(header));
  return found ? (found[1]?.startsWith('arr') ? 'arranger' : COMPOSER) : undefined;
}

/** The field whose surnames the header announces. */
export function surnamesOf(header: string): string | undefined {
  return ownerIn(SURNAME, header);
}

export function forenamesOf(header: string): string | undefined {
  return ownerIn(FORENAMES, header);
}

/** Whoever a record is by, as a conductor or a soloist is not. */
export function isArtist(header: string): boolean {
  return usualMeaning(header)?.field === 'performer' && ARTIST.test(keyOf(header));
}

function areNumbers({ sample }: SourceColumn): boolean {
  return shareOf(sample, (value) => NUMERIC.test(value)) > 0.8;
}

/** The usual fields that the headers name, the surest claims first. */
export function claimsByHeader(columns: readonly SourceColumn[]): Claim[] {
  const hasAlbum = columns.some(({ header }) => keyOf(header) === 'album');
  const hasArtist = columns.some(({ header }) => isArtist(header));
  const claims = columns.flatMap((column, position) => {
    const { header, filled, isHandedDown } = column;
    const surnames = surnamesOf(header);
    const meaning = surnames ? { field: surnames, rank: 0.5 } : forenamesOf(header) ? undefined : usualMeaning(header);
    if (!meaning) return [];
    // "Track" may number the tracks, and "Composer" hold their ids.
    if (meaning.rank > 0 && [COMPOSER, 'title'].includes(meaning.field) && areNumbers(column)) return [];
    if (keyOf(header) === 'name' && isHandedDown) return [];
    // In a music player's list, Name is the song.
    const rank = keyOf(header) === 'name' && hasAlbum && hasArtist ? 0.5 : meaning.rank;
    return { position, meaning: meaning.field, rank, filled };
  });
  const givesWay = ({ meaning, filled }: (typeof claims)[number]): boolean =>
    claims.some(
      (other) =>
        other.meaning === meaning && (filled === 0 || meaning === 'title') && filled < other.filled * MUCH_EMPTIER,
    );
  return claims.sort((a, b) => Number(givesWay(a)) - Number(givesWay(b)) || a.rank - b.rank);
}
