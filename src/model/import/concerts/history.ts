import { groupBy } from '../../multimap.js';
import { concertTables, nextConcertId } from '../../repertoire/concert-edits.js';
import { allConcerts, concertOf, dateOfConcert, entriesWhere } from '../../repertoire/tables.js';
import { keyOfEntry } from '../../repertoire/works.js';
import type { Change, ChangeSet } from '../../store/change-set.js';
import type { Store } from '../../store/store.js';
import type { Row } from '../../tables/row.js';
import { blankRow, valueIn } from '../../tables/row.js';
import { spellingKey } from '../../text/fold.js';
import { counted, quoted } from '../../text/wording.js';
import { isDitto } from '../rows/fill-down.js';
import { leftOut } from '../rows/stray-rows.js';
import type { ImportChoices } from '../source/choices.js';
import type { SourceRow, Warning } from '../source/source.js';
import { dateReader, firstDayOf } from './dates.js';
import { catalogNamesFor } from './matching.js';

/** What an import of a history of performances comes to. */
export interface HistoryImport {
  readonly rows: readonly Row[];
  readonly held: number;
  readonly warnings: readonly Warning[];
  readonly changeSet: ChangeSet;
}

interface Line {
  readonly source: SourceRow;
  readonly row: Row;
  readonly hasDateFromAbove?: boolean;
}

const OF_CONCERT = ['date', 'concert', 'venue'];
const UNTITLED = 'Concert';

/** A concert is often written once, in its first row or above its works. */
function withConcerts(lines: readonly Line[], fillDown = true): Line[] {
  let above: Row = {};
  return lines.map(({ source, row }) => {
    const isGiven = (name: string): boolean => !!valueIn(row, name) && !isDitto(valueIn(row, name));
    const goesOn =
      fillDown &&
      (!isGiven('date') || row.date === above.date) &&
      !(isGiven('concert') && row.concert !== above.concert);
    const inherited = OF_CONCERT.filter(
      (name) => fillDown && !isGiven(name) && (goesOn || name === 'date' || valueIn(row, name)),
    );
    above = { ...row, ...Object.fromEntries(inherited.map((name) => [name, valueIn(above, name)])) };
    return { source, row: above, hasDateFromAbove: inherited.includes('date') };
  });
}

function soundLines(lines: readonly Line[], warnings: Warning[]): Line[] {
  const readDate = dateReader(lines.map(({ row }) => valueIn(row, 'date')));
  const inexact = new Set<string>();
  return lines.flatMap(({ source, row, hasDateFromAbove }) => {
    const date = valueIn(row, 'date');
    const firstDay = firstDayOf(date);
    const checked = firstDay ? { value: firstDay } : readDate(date);
    if (!row.title || 'problem' in checked) {
      const whose = hasDateFromAbove ? 'the date above it' : 'its date';
      const why = !row.title
        ? 'has no title, and is left out'
        : date && 'problem' in checked
          ? `is left out for ${whose}, ${quoted(date)}: ${checked.problem}`
          : 'has no date, and is left out';
      warnings.push(leftOut(source, why));
      return [];
    }
    if (firstDay && !inexact.has(date)) {
      inexact.add(date);
      const text = `${quoted(date)} names no day, so its performances are dated ${firstDay}`;
      warnings.push({ row: source.number, sheet: source.sheet, text });
    }
    return { source, row: { ...row, date: checked.value } };
  });
}

/** The library's concert that the rows are of: the one with their date, title and venue, as far as both give them. */
function knownConcert(sameDay: readonly Row[], row: Row): Row | undefined {
  const agree = (own = '', given = ''): boolean =>
    !own || !given || own === UNTITLED || spellingKey(own) === spellingKey(given);
  const isNamed = (concert: Row): boolean =>
    spellingKey(valueIn(concert, 'title')) === spellingKey(valueIn(row, 'concert'));
  const fitting = sameDay.filter((concert) => agree(concert.title, row.concert) && agree(concert.venue, row.venue));
  return fitting.find(isNamed) ?? fitting[0];
}

/** `lines` have the fields of `CONCERT_HISTORY`. A work that its concert already has is skipped. */
export async function planHistory(
  store: Store,
  name: string,
  lines: readonly Line[],
  { fillDown, keepDuplicates }: ImportChoices,
): Promise<HistoryImport> {
  const warnings: Warning[] = [];
  const sound = soundLines(withConcerts(lines, fillDown), warnings);
  const { concerts, programmes, reshapes } = concertTables(await store.overview());
  const stored = await allConcerts(store);
  const byDate = groupBy(stored, dateOfConcert);
  const entriesByConcert = groupBy(await entriesWhere(store, []), concertOf);
  const namesFor = await catalogNamesFor(
    store,
    sound.map(({ row }) => row),
  );
  const unmatched = new Set<string>();
  const changes: Change[] = [];
  const rows: Row[] = [];
  const firstId = await nextConcertId(store);
  let nextId = firstId;

  for (const same of groupBy(sound, ({ row }) =>
    OF_CONCERT.map((field) => spellingKey(valueIn(row, field))).join('|'),
  ).values()) {
    const { date = '', concert: title, venue = '' } = (same[0] as Line).row;
    const sameDay = byDate.get(date) ?? [];
    const known = knownConcert(sameDay, (same[0] as Line).row);
    byDate.set(
      date,
      sameDay.filter((concert) => concert !== known),
    );
    const id = known?.id ?? String(nextId++);
    if (!known)
      changes.push({
        table: concerts.name,
        after: { ...blankRow(concerts), id, date, title: title || UNTITLED, venue },
      });
    const entries = (known && entriesByConcert.get(Number(id))) || [];
    // Works may have been renamed since an earlier import, so a programme that is long enough is taken to be whole.
    if (!keepDuplicates && entries.length >= same.length) continue;
    const held = groupBy(keepDuplicates ? [] : entries, keyOfEntry);
    let position = Number(entries.at(-1)?.position) || 0;
    for (const { source, row } of same) {
      const names = namesFor(row);
      const { composer = '', title: work = '', arranger = '', publisher = '', duration = '' } = { ...row, ...names };
      const kind = !names && !composer && /^(interval|intermission|pause)$/i.test(work) ? 'interval' : '';
      const after = {
        ...blankRow(programmes),
        concert: id,
        position: String(position + 1),
        composer,
        title: work,
        arranger,
        publisher,
        duration,
        kind,
      };
      if (held.get(keyOfEntry(after))?.pop()) continue;
      position++;
      changes.push({ table: programmes.name, after });
      rows.push({ ...row, ...names });
      if (names || kind || unmatched.has(keyOfEntry(after))) continue;
      unmatched.add(keyOfEntry(after));
      warnings.push({
        row: source.number,
        sheet: source.sheet,
        text: `${quoted(work)}${composer && ` (${composer})`} matches no record, and is kept as text`,
      });
    }
  }
  const started = counted(nextId - firstId, 'new concert');
  return {
    rows,
    held: sound.length - rows.length,
    warnings,
    changeSet: {
      action: 'import',
      summary: `Imported ${counted(rows.length, 'performance')} and ${started} from ${name}`,
      changes,
      reshapes,
    },
  };
}
