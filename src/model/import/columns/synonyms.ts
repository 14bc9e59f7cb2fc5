import { spellingKey, wordsOf } from '../../text/fold.js';
import { wordSet } from '../../text/word-set.js';

/**
 * Column names for the usual fields, the surest first: English, then German, French, Italian, Spanish, Portuguese,
 * Dutch, the Scandinavian languages, Finnish and Icelandic, and for the main fields some others.
 */
const SYNONYMS: Readonly<Record<string, string>> = {
  composer: `composer, composers, composer name, composed by, music by, Komponist, Komponistin, Komponist/in, compositeur,
    compositore, compositor, componist, kompositör, tonsättare, säveltäjä, tónskáld, Komponisten,
    kompozytor, skladatel, zeneszerző, композитор, 作曲, 作曲者, 作曲家, 작곡가, songwriter, writer, written by, words and music, music and lyrics, author, Autor, auteur, autore, creator`,
  title: `title, work, work title, piece, composition, Titel, Werk, Stück, titre, oeuvre, titolo, opera, brano, título, obra,
    tittel, verk, værk, nimeke, teos, teoksen nimi, kappale, titill, tytuł, název,
    cím, название, 曲名, 곡명, titles, song, song title, songs, selection, anthem, hymn, tune, chart, Lied, track, track title,
    album, album title, name`,
  performer: `performer, performers, artist, artists, Interpret, Interpreten, Künstler, Ausführende, interprète, interprètes,
    artiste, artista, esecutore, interpreti, uitvoerende, uitvoerenden, artiest, udøver, utøver, kunstner, medverkande,
    esittäjä, flytjandi, album artist, conductor, Dirigent, chef d'orchestre, direttore, soloist, soloists, Solist, soliste,
    solista, ensemble, orchestra, Orchester, orchestre, orquesta, orkest, orkester`,
  arranger: `arranger, arrangers, arranged by, arranged, arr, Bearbeitung, Satz, arrangør, Bearbeiter, Arrangeur, arrangiatore, arreglista, arranjador, bewerker, arrangör,
    sovittaja, útsetjari`,
  publisher: `publisher, publishers, published by, label, record label, Verlag, Plattenfirma, éditeur, editore, etichetta, editorial, sello, editora,
    uitgever, uitgeverij, förlag, skivbolag, kustantaja, julkaisija, útgefandi, forlag`,
  number: `number, catalog, catalog number, catalogue number, catalog no, catalogue no, cat no, publisher number, plate number,
    Katalognummer, Bestellnummer, Verlagsnummer, numéro de catalogue, numero di catalogo, número de catálogo,
    catalogusnummer, luettelonumero, Nummer, numéro`,
  year: `year, released, release year, publication year, year published, published, Jahr, Erscheinungsjahr, année, anno, año,
    jaar, år, årstal, vuosi`,
  medium: `medium, format, media, Tonträger, Medienart, support, formato, supporto, soporte, drager, medie, formaatti`,
  copies: `copies, quantity, qty, number of copies, no of copies, Exemplare, Anzahl, exemplaires, quantité, copie, quantità,
    ejemplares, cantidad, exemplares, exemplaren, aantal, exemplar, antal, eksemplarer, antall, kappalemäärä, kpl, eintök,
    count, copy count, num copies, no copies, Stückzahl, Bestand`,
  location: `location, shelf mark, call number, call no, class mark, shelf, shelf location, Signatur, Standort, cote,
    emplacement, collocazione, segnatura, signatura, ubicación, cota, signatuur, plaats, locatie, hylla, hyllsignum,
    placering, opstilling, hylle, plassering, hylly, hyllypaikka, sijainti, staðsetning, shelfmarks,
    arkivnr, arkivnummer, Archivnummer, Archiv-Nr, archiefnummer, notenummer`,
  barcode: `barcode, item barcode, Strichcode, code-barres, code-barre, code à barres, codice a barre, código de barras,
    streepjescode, streckkod, stregkode, strekkode, viivakoodi, strikamerki`,
  notes: `notes, note, comments, comment, remarks, collection notes, Bemerkungen, Bemerkung, Anmerkungen, Notizen, remarques,
    commentaires, notas, observaciones, observações, opmerkingen, anteckningar, anmärkning, bemærkninger, noter, merknader,
    huomautukset, athugasemdir`,
};

/** Words that narrow a header without changing what it names, as in "Title of piece" and "Full composer name". */
const isQualifier = wordSet(`
  of the s name names full main primary piece music musical song work selection tune chart item library lib our total
  in stock owned on hand available last first surname forename if any optional des der de du la del`);
/** These name no field by themselves, but do beside a qualifier. */
const QUALIFIED: readonly (readonly [RegExp, string])[] = [
  [/^(music |sheet music )?(library|lib|file|filing|archive) (no|nr|num|number|code)$/, 'location'],
  [
    /^(piece|song|work|selection|tune|chart|music|composition|track) name$|^name of (the )?(piece|song|work|tune)$/,
    'title',
  ],
];
/** A weaker claim than any that the list of synonyms makes. */
const LOOSE = 1000;

export interface Meaning {
  readonly field: string;
  /** The lower, the surer. */
  readonly rank: number;
}

let meanings: Map<string, Meaning> | undefined;

function listedMeaning(name: string): Meaning | undefined {
  meanings ??= new Map(
    Object.entries(SYNONYMS).flatMap(([field, names]) =>
      names.split(',').map((synonym, rank) => [spellingKey(synonym), { field, rank }]),
    ),
  );
  const key = spellingKey(name);
  const numbered = meanings.get(key.replace(/[12]$/, ''));
  return meanings.get(key) ?? (numbered?.field === 'performer' ? numbered : undefined);
}

/** A header's words, also where they are run together as in "songTitle". "#" is the word "no". */
export function headerWords(header: string): string[] {
  return wordsOf(header.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').replaceAll('#', ' no '));
}

function qualifiedMeaning(header: string): Meaning | undefined {
  const words = headerWords(header);
  const field = QUALIFIED.find(([pattern]) => pattern.test(words.join(' ')))?.[1];
  if (field) return { field, rank: 0 };
  const rest = words.filter((word) => !isQualifier(word) && word !== '1').join(' ');
  const meaning = rest ? listedMeaning(rest) : undefined;
  // "Song number" is not the publisher's number, nor "First year" the year.
  return meaning && !['number', 'year', 'medium'].includes(meaning.field) ? meaning : undefined;
}

/** The usual field that a column's name stands for. */
export function usualMeaning(header: string): Meaning | undefined {
  if (header.length > 100) return undefined;
  const listed = listedMeaning(header.replace(/\(s\)$/i, ''));
  if (listed) return listed;
  // In "Composer(s) / Arranger" and "Publisher [Series]" the first name counts.
  const [first = ''] = header.replace(/\(s\)/gi, '').split(/[/&+,;:([\n]|\s(?:and|or|und|-)\s/i);
  const remark = /[([](.*)[)\]]/.exec(header)?.[1] ?? '';
  if (/\b(dates?|born|years?|id|url|link|nationality|translat\w+|english|alt\w*|original|missing)\b/i.test(remark))
    return undefined;
  const meaning = listedMeaning(first) ?? qualifiedMeaning(first);
  return meaning && { field: meaning.field, rank: LOOSE + meaning.rank };
}
