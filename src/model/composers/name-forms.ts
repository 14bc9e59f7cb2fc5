import { wordsOf } from '../text/fold.js';
import { filesAsWritten, isCompoundSurname, isFamousSurname, isForename, isOrdinaryWord } from './known-names.js';

const ENSEMBLE =
  /^(the|los) .|\b(and|with) (the|his|her) |\b(\w*band|\w*orchest\w+|orquesta|\w*orkest\w*|ensemble|choirs?|chorus|chorale|\w*chor|choeur|coro|\w*koor|kuoro|singers|voices|scholars|consort|duo|trio|\w*(?:quartet|quintet|sextet|octet)\w*|quatuor|\w*[pf]h?ilharmoni\w+|symphon\w+|sinfoni\w+|\w*kapelle|players|brothers|sisters|group|project|society|academy|college|camerata|collegium|cappella|soloists|\w*solisten|brass|winds|strings|opera|community|school|university)\b/;
/** A source or a tradition, which stands where a composer would. */
const NO_PERSON =
  /\b(the|and|und|et|of|from|by|various|diverse|anon\w*|trad|tradition\w+|unknown|\w*chant|plainsong|folk\w*|volks\w+|spiritual|melod(y|ie)|tune|hymn\w*|psalter|gesangbuch|harmony|century|manuscript|codex)\b|. (carol|song|air)\b/;
const SUFFIX =
  /[ ,]+([JS]n?r\.?|[js]r\.?|[JS]R\.?|jun\.|sen\.|I|[IVX]{2,4}|père|fils|Sohn|Vater|the (?:[Ee]lder|[Yy]ounger))$/;
const REMARK = /\s*(\([^()]*\)|\[[^[\]]*\])$/;
const PARTICLE =
  /^(van|von|vom|zu|der|den|de|del|dell[aeo]|degli|di|da|das|do|dos|du|des|la|le|el|ten|ter|te|af|op|y|st\.?|saint|mac|mc)$/i;
/** These begin a surname even when small, as in "La Rue, Pierre de". Any particle with a capital does too. */
const SMALL_LEADING_PARTICLE = /^(la|le|du|des)$/;
/** No rule tells these from the bare surnames Van Heusen and Del Borgo. */
const PARTICLE_AS_FORENAME = /^(Van Morrison|Van McCoy|Del Shannon)$/;
const INITIALS = /^(\p{Lu}\p{Ll}?\.-?)+\p{Lu}?$|^\p{Lu}$/u;
const HONORIFIC = /^(sir|dame|dr|rev|prof|mrs?|ms)$/;
const MOST_WORDS = 7;

export function isEnsemble(name: string): boolean {
  return ENSEMBLE.test(wordsOf(name.replaceAll('&', ' and ')).join(' '));
}

function keyOf(words: readonly string[]): string {
  return wordsOf(words.join(' ')).join(' ');
}

/** "JS" counts too, unless the whole name is in capitals. */
function isInitials(word: string, name: string): boolean {
  return INITIALS.test(word) || (/^\p{Lu}{2,3}$/u.test(word) && /\p{Ll}/u.test(name));
}

function startsWithForename(word: string): boolean {
  return isForename(wordsOf(word)[0] ?? '');
}

/** "Bach J.S.", "BACH Johann", "Bach Johann" and "Чайковский Пётр Ильич" need no turning. */
export function hasSurnameFirst(name: string): boolean {
  const words = name.split(/\s+/);
  const [first = ''] = words;
  const last = words.at(-1) ?? '';
  if (words.length < 2 || isInitials(first, name)) return false;
  return (
    (isInitials(last, name) && !startsWithForename(first)) ||
    INITIALS.test(last) ||
    (/^[\p{Lu}-]{4,}$/u.test(first) && /\p{Ll}/u.test(last)) ||
    (isFamousSurname(wordsOf(first).join('')) && !startsWithForename(first) && isForename(keyOf([last]))) ||
    (words.length === 3 && /(вич|ьич|вна)$/.test(last) && !/(ич|вна)$/.test(words[1] ?? ''))
  );
}

/** The index of the surname's first word. 0 where there is nothing but a surname. */
function surnameStart(words: readonly string[], name: string): number {
  const compound = words.findIndex((_, index) => isCompoundSurname(keyOf(words.slice(index))));
  if (compound >= 0) return compound;
  const last = words.length - 1;
  let particles = last;
  while (PARTICLE.test(words[particles - 1] ?? '')) particles--;
  if (particles === 0) return PARTICLE_AS_FORENAME.test(name) ? last : 0;
  if (isFamousSurname(keyOf(words.slice(last)))) return last;
  if (/^y$/i.test(words[particles] ?? '')) return Math.max(1, particles - 1);
  const hasCase = /\p{Ll}/u.test(name);
  const leading = words
    .slice(particles, last)
    .findIndex((word) => (hasCase ? /^\p{Lu}/u.test(word) || SMALL_LEADING_PARTICLE.test(word) : word !== 'VON'));
  return leading < 0 ? last : particles + leading;
}

function isPersonal(words: readonly string[], name: string): boolean {
  const key = keyOf(words);
  const [first = ''] = words;
  const isSmall = (word: string): boolean => /^\p{Ll}+$/u.test(word) && !PARTICLE.test(word);
  return (
    words.length <= MOST_WORDS &&
    words.every((word) => /^["“'‘]?\p{LC}[\p{LC}\p{M}.'’"”-]*$/u.test(word)) &&
    (name === name.toLowerCase() ? startsWithForename(first) || first.endsWith('.') : !words.some(isSmall)) &&
    !ENSEMBLE.test(key) &&
    !NO_PERSON.test(key) &&
    !filesAsWritten(key) &&
    !/^A \p{L}{2}.* /u.test(name) &&
    (isInitials(first, name) || startsWithForename(first) || !isOrdinaryWord(keyOf([first])))
  );
}

/** "Ludwig van Beethoven" as "Beethoven, Ludwig van". Undefined for an ensemble, a bare surname, or a name already so. */
export function invertedName(name: string): string | undefined {
  if (name.length > 200) return undefined;
  const remark = REMARK.exec(name);
  const suffix = SUFFIX.exec(name.slice(0, remark?.index));
  const bare = name
    .slice(0, suffix?.index ?? remark?.index)
    .trim()
    .replace(/(?<=\p{L}\.)(?=\p{Lu}\p{L}{2})/u, ' ');
  const words = bare.split(/\s+/);
  if (words.length < 2 || hasSurnameFirst(bare) || !isPersonal(words, bare)) return undefined;
  const start = surnameStart(words, bare);
  if (start === 0) return undefined;
  const parts = [words.slice(start).join(' '), words.slice(0, start).join(' '), ...(suffix ? [suffix[1]] : [])];
  return `${parts.join(', ')}${remark ? ` ${remark[1]}` : ''}`;
}

/** It begins with initials, a title or a common forename, and so is hardly a band or a surname of two words. */
export function beginsAsPerson(name: string): boolean {
  const [first = ''] = name.split(/\s+|(?<=\.)(?=\p{L}{3})/u);
  return isInitials(first, name) || startsWithForename(first) || HONORIFIC.test(keyOf([first]));
}

/** Equal for one name in any order of its words. */
export function anyOrderKey(name: string): string {
  return wordsOf(name).sort().join(' ');
}
