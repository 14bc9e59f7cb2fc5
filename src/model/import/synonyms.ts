import { spellingKey } from '../text/fold.js';

/**
 * Column names for the usual fields, the surest first: English, then German, French, Italian, Spanish, Portuguese,
 * Dutch, the Scandinavian languages, Finnish and Icelandic.
 */
const SYNONYMS: Readonly<Record<string, string>> = {
  composer: `composer, composers, composer name, composed by, music by, Komponist, Komponistin, Komponist/in, compositeur,
    compositore, compositor, componist, kompositör, tonsättare, säveltäjä, tónskáld, author, Autor, auteur, autore, creator`,
  title: `title, work, work title, piece, composition, Titel, Werk, Stück, titre, oeuvre, titolo, opera, brano, título, obra,
    tittel, verk, værk, nimeke, teos, teoksen nimi, kappale, titill, album, album title, song, song title, track, name`,
  performer: `performer, performers, artist, artists, Interpret, Interpreten, Künstler, Ausführende, interprète, interprètes,
    artiste, artista, esecutore, interpreti, uitvoerende, uitvoerenden, artiest, udøver, utøver, kunstner, medverkande,
    esittäjä, flytjandi, album artist, conductor, Dirigent, chef d'orchestre, direttore, soloist, soloists, Solist, soliste,
    solista, ensemble, orchestra, Orchester, orchestre, orquesta, orkest, orkester`,
  arranger: `arranger, arranged by, arr, Bearbeiter, Arrangeur, arrangiatore, arreglista, arranjador, bewerker, arrangör,
    sovittaja, útsetjari`,
  publisher: `publisher, label, record label, Verlag, Plattenfirma, éditeur, editore, etichetta, editorial, sello, editora,
    uitgever, uitgeverij, förlag, skivbolag, kustantaja, julkaisija, útgefandi`,
  number: `number, catalog, catalog number, catalogue number, catalog no, catalogue no, cat no, publisher number, plate number,
    Katalognummer, Bestellnummer, Verlagsnummer, numéro de catalogue, numero di catalogo, número de catálogo,
    catalogusnummer, luettelonumero, Nummer, numéro`,
  year: `year, released, release year, publication year, year published, published, Jahr, Erscheinungsjahr, année, anno, año,
    jaar, år, årstal, vuosi`,
  medium: `medium, format, media, Tonträger, Medienart, support, formato, supporto, soporte, drager, medie, formaatti`,
  copies: `copies, quantity, qty, number of copies, no of copies, Exemplare, Anzahl, exemplaires, quantité, copie, quantità,
    ejemplares, cantidad, exemplares, exemplaren, aantal, exemplar, antal, eksemplarer, antall, kappalemäärä, kpl, eintök`,
  location: `location, shelf mark, call number, call no, class mark, shelf, shelf location, Signatur, Standort, cote,
    emplacement, collocazione, segnatura, signatura, ubicación, cota, signatuur, plaats, locatie, hylla, hyllsignum,
    placering, opstilling, hylle, plassering, hylly, hyllypaikka, sijainti, staðsetning`,
  barcode: `barcode, item barcode, Strichcode, code-barres, code-barre, code à barres, codice a barre, código de barras,
    streepjescode, streckkod, stregkode, strekkode, viivakoodi, strikamerki`,
  notes: `notes, note, comments, comment, remarks, collection notes, Bemerkungen, Bemerkung, Anmerkungen, Notizen, remarques,
    commentaires, notas, observaciones, observações, opmerkingen, anteckningar, anmärkning, bemærkninger, noter, merknader,
    huomautukset, athugasemdir`,
};

let meanings: Map<string, { readonly field: string; readonly rank: number }> | undefined;

/** The usual field that a column's name stands for. The lower the rank, the surer. */
export function usualMeaning(header: string): { readonly field: string; readonly rank: number } | undefined {
  meanings ??= new Map(
    Object.entries(SYNONYMS).flatMap(([field, names]) =>
      names.split(',').map((name, rank) => [spellingKey(name), { field, rank }]),
    ),
  );
  const key = spellingKey(header.replace(/\(s\)$/i, ''));
  const numbered = meanings.get(key.replace(/[12]$/, ''));
  return meanings.get(key) ?? (numbered?.field === 'performer' ? numbered : undefined);
}
