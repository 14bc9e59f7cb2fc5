import { isSamePerson } from '../circulation/person-names.js';
import type { Span } from '../query/query.js';
import { FORGOTTEN } from '../store/erasure.js';
import { quoted } from '../text/wording.js';
import { type Mentions, withoutSpans } from './mentions.js';

/** What is to go from one entry's summary. */
export interface SummaryErasure {
  readonly mentions: Mentions;
  isErased(name: string): boolean;
  namesBorrowers(table: string): boolean;
  /** The texts that the entry's rows have lost. */
  readonly spellings: readonly string[];
}

const SQL = /^((?:Undid: |Redid: )?Changed [\d,]+ records? by SQL: )(.*)$/s;
/** In these, a name follows one of a few words, and any other match is chance. */
const OF_CIRCULATION = /^(Undid: |Redid: )?(Lent|Returned|Renewed|Marked|Collected|Handed out|Finished) /;
const BEFORE_NAME = / (to|from|for) $/;
/** A row as `describeRow` gives it, unless it is a borrower's. */
const OTHER_ROW = /(?<=^| )".{0,120}?" \((?!(?:library_)?borrowers\))(?:[^()]|\([^()]*\))*\)/gsu;
const BORROWER_ROW = /^ (\(((library_)?borrowers|loans)\)|to the borrowers)/;

/** A statement may name someone by a pattern, or be cut off inside the name, so it goes as a whole. */
function erasedStatement(statement: string, erasure: SummaryErasure): string {
  const { mentions, isErased, namesBorrowers, spellings } = erasure;
  if (spellings.length > 0) return FORGOTTEN;
  const readsBorrowers = statement.toLowerCase().split(/\W+/).some(namesBorrowers);
  const namesThem = readsBorrowers && mentions.in(statement).some(({ name }) => isErased(name));
  return namesThem ? FORGOTTEN : statement;
}

/** `quoted` cuts a long value, which no search for the whole would find. */
function withoutQuoted(summary: string, value: string): string {
  const [first = '', ...others] = summary.split(quoted(value));
  return first + others.map((rest) => quoted(BORROWER_ROW.test(rest) ? FORGOTTEN : value) + rest).join('');
}

/** Takes in the punctuation at the ends of a name such as "Lee, A." or "Ann (alto)". */
function widened(text: string, span: Span, spellings: readonly string[]): Span {
  for (const spelling of spellings.toSorted((a, b) => b.length - a.length)) {
    const start = text.lastIndexOf(spelling, span.start);
    if (start >= 0 && start + spelling.length >= span.end) return { start, end: start + spelling.length };
  }
  return span;
}

/** Whether a summary may name a borrower, though the entry has no row of theirs, or has lost it to damage. */
export function mayNameBorrower(summary: string, hasOtherRows: boolean): boolean {
  return SQL.test(summary) || (!hasOtherRows && (OF_CIRCULATION.test(summary) || /borrowers\)?$/.test(summary)));
}

/** The summary without the borrower. A title or a composer of the same name stays. */
export function erasedSummary(summary: string, erasure: SummaryErasure): string {
  const [, lead, statement] = SQL.exec(summary) ?? [];
  if (lead && statement) return lead + erasedStatement(statement, erasure);
  const { mentions, isErased } = erasure;
  const text = erasure.spellings.filter(isErased).reduce(withoutQuoted, summary);
  const found = mentions.in(text).filter(({ name }) => isErased(name));
  if (found.length === 0) return text;
  const rows = Array.from(text.matchAll(OTHER_ROW), ({ 0: row, index }) => ({ start: index, end: index + row.length }));
  const spans = found.flatMap((mention) => {
    const spellings = erasure.spellings.filter((spelling) => isSamePerson(spelling, mention.name));
    const span = widened(text, mention, spellings);
    const isInRow = rows.some(({ start, end }) => start < span.start && span.end < end);
    const isChance = OF_CIRCULATION.test(text) && !BEFORE_NAME.test(text.slice(0, span.start));
    return isInRow || isChance ? [] : span;
  });
  return withoutSpans(text, spans);
}
