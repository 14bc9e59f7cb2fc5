import { parseQuery } from '../query/parse.js';
import { type Query, type Span, wantedTerms } from '../query/query.js';
import { fieldsCovering, type Table } from '../tables/table.js';
import { fold } from '../text/fold.js';
import { misspelling } from '../text/misspelling.js';
import type { Store } from './store.js';
import { hasMoreThan } from './store.js';
import type { Vocabulary } from './vocabulary.js';

const CANDIDATES_PER_WORD = 4;
const MOST_DOUBTFUL_WORDS = 6;
const MOST_TRIALS = 16;

interface Respelling {
  readonly text: string;
  readonly slips: number;
}

function nearestWords(typed: string, words: Vocabulary): Respelling[] {
  const near: (Respelling & { readonly count: number })[] = [];
  for (const lines of words.lines.values()) {
    for (const text of lines.split('\n')) {
      const slips = misspelling(typed, text);
      if (slips > 0 && Number.isFinite(slips)) near.push({ text, slips, count: words.countOf(text) });
    }
  }
  return near.sort((a, b) => a.slips - b.slips || b.count - a.count).slice(0, CANDIDATES_PER_WORD);
}

/** The search with other programs' operators, ordinals and misspelled field names, put as they are written here. */
function rewritten(table: Table, text: string): string {
  const nearField = (name: string): string | undefined =>
    fieldsCovering(table, name).length > 0
      ? name
      : table.fields.find((field) => misspelling(fold(name), field.name) <= 1)?.name;
  return text
    .replace(/(\w+)(?=[:=<>]\S)/g, (name) => nearField(name) ?? name)
    .replace(/(?<=:\d+)-(?=\d+(?![\d-]))/g, '..')
    .replace(/\b(\d+)(?:st|nd|rd|th)\b/gi, '$1')
    .replace(/ or /g, ' OR ')
    .replace(/ and /gi, ' ')
    .replace(/\bnot +(?=\S)/gi, '-');
}

/** That search, if it differs and finds something. A forgiving search needs no other suggestion. */
export async function inOwnSyntax(
  store: Store,
  table: Table,
  text: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const corrected = rewritten(table, text);
  // Only what a command would accept, since the rest of a search may be all that finds something.
  const query = corrected === text ? undefined : await parseQuery(corrected, table).catch(() => undefined);
  return query && (await hasMoreThan(store.select({ table: table.name, query }, signal), 0)) ? corrected : undefined;
}

/** The nearest spelling of a search, from the table's own words, that finds something. */
export async function didYouMean(
  store: Store,
  table: Table,
  text: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const parse = (source: string): Promise<Query> => parseQuery(source, table, { forgiving: true });
  const finds = async (query: Query): Promise<boolean> =>
    (await store.select({ table: table.name, query }, signal).rows(0, 1)).length > 0;

  const corrected = await inOwnSyntax(store, table, text, signal);
  if (corrected) return corrected;

  const fruitless: Span[] = [];
  for (const term of wantedTerms(await parse(text))) {
    if (term.kind === 'text' && term.span && !(await finds(term))) fruitless.push(term.span);
  }
  const doubtful = [...text.matchAll(/[\p{L}\p{M}]{3,}/gu)]
    .filter(({ index }) => fruitless.some((span) => index >= span.start && index < span.end))
    .slice(0, MOST_DOUBTFUL_WORDS);
  if (doubtful.length === 0) return undefined;

  const words = await store.words(table.name, signal);
  let trials: Respelling[] = [{ text, slips: 0 }];
  // From the right, so that the positions of the words still to come stay true.
  for (const { index, 0: word } of doubtful.reverse()) {
    const spellings = nearestWords(fold(word), words);
    if (await finds(await parse(word))) spellings.unshift({ text: word, slips: 0 });
    trials = trials
      .flatMap((trial) =>
        spellings.map((spelling) => ({
          text: trial.text.slice(0, index) + spelling.text + trial.text.slice(index + word.length),
          slips: trial.slips + spelling.slips,
        })),
      )
      .sort((a, b) => a.slips - b.slips)
      .slice(0, MOST_TRIALS);
  }
  for (const trial of trials) {
    if (trial.slips > 0 && (await finds(await parse(trial.text)))) return trial.text.normalize('NFC');
  }
  return undefined;
}
