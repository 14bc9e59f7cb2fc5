import { wordSet } from '../text/word-set.js';
import COMPOUND_SURNAMES from './words/compound-surnames.txt?raw';
import FAMOUS_SURNAMES from './words/famous-surnames.txt?raw';
import FILED_AS_WRITTEN from './words/filed-as-written.txt?raw';
import FORENAMES from './words/forenames.txt?raw';
import ORDINARY_WORDS from './words/ordinary-words.txt?raw';

// Model-labelled evidence of what is a name, all folded. No list has to be complete.

export const isForename = wordSet(FORENAMES);

/** These file under their last word, whatever particle stands before it. */
export const isFamousSurname = wordSet(FAMOUS_SURNAMES);

/** No rule could tell these from a middle name and a surname. */
export const isCompoundSurname = wordSet(COMPOUND_SURNAMES);

/** People and bands who look like "Forename Surname", but file under their first word. */
export const filesAsWritten = wordSet(FILED_AS_WRITTEN);

/** Common in titles and in the names of bands, and rare as a forename. */
export const isOrdinaryWord = wordSet(ORDINARY_WORDS);
