export interface Filing {
  /** 245's second indicator. */
  readonly nonfiling: number;
  /** For a 246: the title as it should file, where the indicator does not give that. */
  readonly filingTitle: string;
}

// A record has no language here, so the indicator counts the articles that MARC::Lint takes for such in any language.

const COUNTED =
  /^["'[(*]*(?:an?|d(?:as|e[mr])|ein(?:e[mnrs]?)?|el|gli?|il|l(?:[aeo]s?)?|os|the|uma?|un[aeo]?)(?:[ ()[\]'"-](?:(?=[ ()[\]'"-])[ ()[\]'"*]*)?|$)/i;
const NOT_COUNTED =
  /^["'[(*]*(?:a(?:[-+]| (?:& |is |isn't |l'|la |posteriori|priori|to ))|el (?:nino|salvador)|l(?:-| is )|la salle|las vegas|lo (?:cual|mein|que)|los a(?:lamos|ngeles))/i;
/** Articles that it would report if they were counted. */
const UNCOUNTED_ARTICLE = /^(?:(?:die|het|den|det|een|ett) |(?:l|un|gl)’)(?=\p{L})/iu;
/** Prepositions, note names and Latin that it would report if they were not. */
const ONLY_SPELLED_SO =
  /^(?:an (?:d(?:ie|e[mnr]|as)|eine?[mnr]?|mein\w*)|a (?:cappella|major|minor|flat|solis)|um mitternacht|os justi|lo how)\b/i;
const LARGEST_INDICATOR = 9;

export function filingOf(title: string): Filing {
  const article = NOT_COUNTED.test(title) ? '' : (COUNTED.exec(title)?.[0] ?? '');
  // An article that is the whole title is counted with the space that would follow it.
  const length = /[a-z]$/i.test(article) ? article.length + 1 : article.length;
  if (length > 0 && length <= LARGEST_INDICATOR)
    return { nonfiling: length, filingTitle: ONLY_SPELLED_SO.test(title) || article === title ? title : '' };
  return { nonfiling: 0, filingTitle: UNCOUNTED_ARTICLE.test(title) ? title.replace(UNCOUNTED_ARTICLE, '') : '' };
}
