import { today } from '../circulation/loans.js';
import { areOtherForces } from '../links/links.js';
import { groupBy } from '../multimap.js';
import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import type { Row } from '../tables/row.js';
import { composerName, valueIn } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { COMPOSER, declareField } from '../tables/table.js';
import { durationText } from '../tables/types/duration.js';
import { parseDate } from '../text/dates.js';
import { compareKeys, nameKey, titleKey } from '../text/filing-order.js';
import { spellingKey } from '../text/fold.js';
import { spokenDate } from '../text/spoken-dates.js';
import { quoted } from '../text/wording.js';
import type { Performance } from './performances.js';
import { Performances } from './performances.js';
import type { Piece } from './programme.js';
import { piecesOf } from './programme.js';
import { keyOfEntry } from './works.js';

export const PERFORMANCE_REPORT: Table = {
  name: 'performances',
  fields: [
    declareField(COMPOSER, { width: 24 }),
    declareField('title', { width: 36 }),
    declareField('arranger', { width: 16 }),
    declareField('publisher', { width: 16 }),
    declareField('duration', { type: 'duration', width: 8, key: true }),
    declareField('performances', { type: 'int', width: 12, key: true }),
  ],
};

/** Dates as they were typed, both included. */
export interface Period {
  readonly since?: string;
  readonly until?: string;
}

/** A year or a month stands for all its days. */
function limitOf(typed = '', fill: string, name: keyof Period): string | undefined {
  const text = typed.trim();
  if (/^\d{4}(-\d\d)?$/.test(text)) return text + fill.slice(text.length - 4);
  const checked = text ? parseDate(spokenDate(text, name) ?? text) : undefined;
  if (checked && 'problem' in checked) throw new Refusal(`The date ${quoted(text)}: ${checked.problem}.`);
  return checked?.value;
}

export function describePeriod({ since, until }: Period): string {
  return [since?.trim() && `from ${since}`, `to ${until?.trim() || today()}`].filter(Boolean).join(' ');
}

function reportRows(performances: readonly Performance[], pieces: readonly Piece[]): Row[] {
  const rows = pieces.map(({ entry, record, seconds, forces }, index) => ({
    forces,
    concert: performances[index]?.concert,
    row: {
      [COMPOSER]: valueIn(record ?? entry, COMPOSER),
      title: valueIn(entry, 'title'),
      arranger: valueIn(entry, 'arranger') || valueIn(record, 'arranger'),
      publisher: valueIn(entry, 'publisher') || valueIn(record, 'publisher'),
      duration: seconds === undefined ? '' : durationText(seconds),
    },
  }));
  const named = [...groupBy(rows, ({ row }) => `${keyOfEntry(row)}|${spellingKey(row.arranger)}`).values()];
  const works = named.flatMap((same) => {
    const kinds = [...new Set(same.map(({ forces }) => forces).filter(Boolean))];
    return [...groupBy(same, ({ forces }) => kinds.find((kind) => !areOtherForces(kind, forces))).values()];
  });
  return works
    .map((same): Row => {
      const latest = (name: keyof (typeof same)[number]['row']): string =>
        same.findLast(({ row }) => row[name])?.row[name] ?? '';
      const performed = String(new Set(same.map(({ concert }) => concert)).size);
      return {
        ...same.at(-1)?.row,
        publisher: latest('publisher'),
        duration: latest('duration'),
        performances: performed,
      };
    })
    .map((row) => ({ row, key: `${nameKey(composerName(row))}\0${titleKey(valueIn(row, 'title'))}` }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ row }) => row);
}

/** Each work that was performed in the period, up to today, in filing order. */
export async function performanceReport(store: Store, period: Period): Promise<Row[]> {
  const since = limitOf(period.since, '-01-01', 'since') ?? '';
  const until = limitOf(period.until, '-12-31', 'until') ?? today();
  if (period.until && since > until)
    throw new Refusal(`The period runs backwards, from ${since} to ${until}. Swap its dates.`);
  const now = today();
  const performances = (await Performances.of(store)).all.filter(
    ({ date }) => date >= since && date <= until && date <= now,
  );
  return reportRows(
    performances,
    await piecesOf(
      store,
      performances.map(({ entry }) => entry),
    ),
  );
}

/** The same for the works of any concert that match no record. */
export async function unmatchedWorks(store: Store): Promise<Row[]> {
  const { all } = await Performances.of(store);
  const pieces = await piecesOf(
    store,
    all.map(({ entry }) => entry),
  );
  const isUnmatched = (_: unknown, index: number): boolean => !pieces[index]?.record;
  return reportRows(all.filter(isUnmatched), pieces.filter(isUnmatched));
}
