import { CODE_PAGES, type CodePage, DETECTED_PAGES } from './code-pages.js';
import type { Readings, Word } from './readings.js';

const WESTERN: CodePage = 'windows-1252';
/** The lead in oddness that settles a code page. Windows-1252, the commonest by far, needs only to be ahead. */
const CONVINCING = 3;
/** A smaller lead over Windows-1252 is no reason to trouble anyone. */
const SUSPICIOUS = 2;
/** The lead that one line needs against a whole library in Windows-1252. */
const OVERWHELMING = 6;
const RARE_PAGE_HANDICAP = 2;
/** Above this mean oddness, the best reading is still not text. */
const MOST_ODDNESS = 2;
const SAMPLE_WORDS = 3000;

export interface Verdict {
  /** The code pages that may be right, the likeliest first. Exactly one where the matter is settled. */
  readonly pages: readonly CodePage[];
  /** There is good reason to think that it is not Windows-1252. */
  readonly isForeign: boolean;
}

type Line = readonly Word[];

function settled(page: CodePage): Verdict {
  return { pages: [page], isForeign: page !== WESTERN };
}

/** Each word counts once, or one frequent name would outvote all the rest. */
function sampleOf(lines: readonly Line[]): Word[] {
  const distinct = new Map<string, Word>();
  for (const line of lines) for (const word of line) distinct.set(word.raw, word);
  const step = Math.ceil(distinct.size / SAMPLE_WORDS);
  return [...distinct.values()].filter((_, index) => index % step === 0);
}

function judge(words: Line, among: readonly CodePage[], readings: Readings, convincing = CONVINCING): Verdict {
  const costs = new Map(
    among.map((page) => [
      page,
      readings.oddness(words, page) + (DETECTED_PAGES.includes(page) ? 0 : RARE_PAGE_HANDICAP),
    ]),
  );
  const cost = (page: CodePage): number => costs.get(page) ?? Number.POSITIVE_INFINITY;
  const ranked = among
    .toSorted((a, b) => cost(a) - cost(b))
    .filter((page, index, all) => !all.slice(0, index).some((better) => readings.agree(words, page, better)));
  const [best, second] = ranked as [CodePage, CodePage?];
  const isForeign = cost(WESTERN) - cost(best) >= SUSPICIOUS;
  const close = ranked.filter((page) => {
    const needed = best !== WESTERN && DETECTED_PAGES.includes(page) ? convincing : 1;
    return cost(page) - cost(best) < needed;
  });
  const isText = DETECTED_PAGES.includes(best) && cost(best) <= words.length * MOST_ODDNESS;
  if (!second || (close.length === 1 && (best === WESTERN || isText))) return settled(best);
  return { pages: close.length > 1 ? close : [best, second], isForeign };
}

/** The code page in which the words read best, and whether they then read as text at all. */
export function likeliestCodePage(words: Line, readings: Readings): { page: CodePage; isText: boolean } {
  const sample = sampleOf([words]);
  const page = judge(sample, CODE_PAGES, readings).pages[0] as CodePage;
  return { page, isText: readings.oddness(sample, page) <= sample.length * MOST_ODDNESS };
}

/** The lines that another program, with another code page, must have written. */
function dissenters(lines: readonly Line[], page: CodePage, needed: number, readings: Readings): Line[] {
  return lines.filter((line) => {
    const own = Math.min(...DETECTED_PAGES.map((other) => readings.oddness(line, other)));
    return own <= line.length && readings.oddness(line, page) - own >= needed;
  });
}

/**
 * A verdict for each line of legacy words. The lines are judged together, unless some are plainly in another code page.
 * `given` then settles only the doubtful ones; otherwise it is taken for all.
 */
export function chooseCodePages(lines: readonly Line[], readings: Readings, given?: CodePage): Verdict[] {
  const sample = sampleOf(lines);
  const whole = judge(sample, CODE_PAGES, readings);
  const leader = whole.pages[0] as CodePage;
  // A rare code page can also lead because no one page fits, and then it reads badly too.
  const isRare = !DETECTED_PAGES.includes(leader) && readings.oddness(sample, leader) <= sample.length / 2;
  const { pages } = judge(sample, DETECTED_PAGES, readings);
  const found = new Set(pages);
  const main = pages[0] as CodePage;
  if (isRare || dissenters(lines, main, main === WESTERN ? OVERWHELMING : CONVINCING, readings).length === 0)
    return lines.map(() => (given ? settled(given) : whole));

  for (const line of dissenters(lines, main, CONVINCING, readings))
    for (const page of judge(line, DETECTED_PAGES, readings).pages) found.add(page);
  const among = DETECTED_PAGES.filter((page) => found.has(page));
  if (given && !among.includes(given)) return lines.map(() => settled(given));
  return lines.map((line) => {
    const verdict = judge(line, among, readings, SUSPICIOUS);
    if (verdict.pages.length === 1) return verdict;
    return given && verdict.pages.includes(given) ? settled(given) : { ...verdict, isForeign: true };
  });
}
