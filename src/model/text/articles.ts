const ANY_WORD = '';
const NOTE_NAME = 'major|minor|flat|sharp|dur|moll|majeur|mineur|maggiore|minore|mayor|menor|b[eé]mol(?:le)?';

function unless(words: string): string {
  return `(?!(?:${words})(?![\\p{L}\\p{M}]))`;
}

/** Each article, and what must follow it. A value has no language, so the next word tells an article from its double. */
const ARTICLES: Readonly<Record<string, string>> = {
  'the|eine?|les?|gli|un[aeo]?|het|een': ANY_WORD,
  a: unless(`${NOTE_NAME}|[&+♭♯#]|b c|to z|is|cap+el+a|la|l(?=['’])|te|toi|solis|due|tre|quattro`),
  // Before a consonant it is the German preposition: An die Musik.
  an: `(?=\\P{L}*[aeiouhé\\d])${unless('eine[mnrs]?|ihn|ihr')}`,
  'der|die|das': unless('ist|du|ihr|hard|another'),
  la: unless(`${NOTE_NAME}|la`),
  il: unless('est|[eé]tait|y|ne|faut|pleut|pleure'),
  // Italian plurals end in i, and English verbs do not: I Puritani, but I Got Rhythm.
  i: '(?=(?:\\p{L}{3,}i|due|tre|quattro)(?![\\p{L}\\p{M}]))',
  // Italian has it only before these sounds, which leaves out "Lo how a rose".
  lo: '(?=s[bcfgmpqtv]|z|gn)',
  'el|l[ao]s': unless('salvador|paso|angeles|vegas'),
};

const SPACED = Object.entries(ARTICLES).map(([article, next]) => `(?:${article})\\s+(?!\\s)${next}`);
const ELIDED = "(?:l|un|gl|ein)['’ʼ]";
/** Matched before folding, since À is no article. Something must be left to file by. */
const INITIAL_ARTICLE = new RegExp(
  `^[\\s"'“‘„«‹¡¿([]*(?:${SPACED.join('|')}|${ELIDED})(?=[^\\p{L}\\p{N}]*[\\p{L}\\p{N}])`,
  'iu',
);

/** A title from its first word that files: "Bell Tower" for "The Bell Tower". */
export function withoutArticle(title: string): string {
  return title.replace(INITIAL_ARTICLE, '');
}
