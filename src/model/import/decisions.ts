import { isJoint } from '../composers/credit.js';
import { beginsAsPerson } from '../composers/name-forms.js';
import type { Notice } from '../remedy.js';
import { UNKNOWN_COMPOSER } from '../tables/row.js';
import { COMPOSER } from '../tables/table.js';
import { counted, grouped, quoted } from '../text/wording.js';
import type { MappedColumn } from './columns/mapping.js';
import type { ImportPlan } from './plan.js';
import type { Filing } from './rows/composer-names.js';
import type { Filled } from './rows/fill-down.js';
import type { Source } from './source/source.js';
import type { SourceStructure } from './structure.js';

const FILLED_BY: Readonly<Record<Filled['by'], string>> = {
  ditto: 'Ditto marks mean the value above',
  heading: 'The composer is the heading above',
  group: 'An empty composer means the one above',
};

export function sheetDecision({ sheets = [] }: Source): Notice[] {
  const others = sheets
    .filter(({ isRead }) => !isRead)
    .map(({ name, rows }) => `${quoted(name)} (${counted(rows, 'row')})`);
  return others.length > 0
    ? [{ message: `Other sheets are left out: ${others.join(', ')}.`, remedy: { setting: 'sheet' } }]
    : [];
}

export function headerDecision(source: Source, { header, isHeaderGuessed, above }: SourceStructure): Notice[] {
  const notes: Notice[] = above.map(({ number, cells }) => ({
    message: `Row ${number} is above the header, and is left out: ${quoted(cells.filter(Boolean).join(' '))}`,
  }));
  if (isHeaderGuessed)
    notes.push({
      message: `Row ${header?.number} is unlike the rest, and is taken for the header.`,
      remedy: { setting: 'noHeader' },
    });
  if (!header && !source.headers)
    notes.push({ message: 'There is no header, so the first row is data.', remedy: { setting: 'header' } });
  return notes;
}

function fieldDecision({ structure: { columns }, artist }: ImportPlan, position: number): Notice[] {
  const { header, guess, field, example = '' } = columns[position] as MappedColumn;
  const remedy = { setting: 'keepPerformer', column: position + 1 } as const;
  if (position === artist)
    return [{ message: `Most rows have no composer, and are filed by ${quoted(header)}.`, remedy }];
  if (guess === 'artist')
    return [{ message: `There are no composers, so the records are filed by ${quoted(header)}.`, remedy }];
  if (!guess) return [];
  const message = `Column ${position + 1} is taken for the ${field?.name} by its values, such as ${quoted(example)}.`;
  return [{ message, remedy: { ...remedy, setting: 'remap' } }];
}

function readingDecision({ durations, sample, header }: MappedColumn, position: number): Notice[] {
  if (!durations?.note) return [];
  const cell = sample.find((value) => durations.read(value) !== value);
  const example = cell ? `: ${quoted(cell)} is ${durations.read(cell)}` : '';
  return [{ message: `${header ? quoted(header) : `Column ${position + 1}`} is read as ${durations.note}${example}.` }];
}

export function columnDecision(plan: ImportPlan, position: number): Notice[] {
  const column = plan.structure.columns[position] as MappedColumn;
  const { field, isTypeShown, example = '' } = column;
  const message = `The new field ${field?.name} has the type ${field?.type}, by its values, such as ${quoted(example)}.`;
  return [
    ...fieldDecision(plan, position),
    ...(isTypeShown ? [{ message }] : []),
    ...readingDecision(column, position),
  ];
}

function columnDecisions(plan: ImportPlan): Notice[] {
  return plan.structure.columns.flatMap((_, position) => columnDecision(plan, position));
}

export function nameDecisions({ filings, choices }: ImportPlan): Notice[] {
  const all = [...filings];
  const notes: Notice[] = [];
  const note = (
    test: (filing: Filing, written: string) => unknown,
    what: string,
    example: (filing: Filing) => string,
  ): void => {
    const found = all.filter(([written, filing]) => test(filing, written));
    const [written, filing] = found[0] ?? [];
    if (filing)
      notes.push({
        message: `${what}: ${counted(found.length, 'name')}, such as ${quoted(written ?? '')}${example(filing)}.`,
      });
  };
  const filedAs = ({ composer }: Filing): string => ` as ${quoted(composer)}`;
  note(({ isTurned, composer }) => isTurned && !isJoint(composer), 'Filed by surname', filedAs);
  note(({ isTurned, composer }) => isTurned && isJoint(composer), 'Joint composers are filed by the first', filedAs);
  note(
    ({ dates }) => dates,
    'Life dates go to a field of their own',
    () => '',
  );
  note(({ dates, composer }) => dates && /\d\)$/.test(composer), 'Namesakes keep their dates', filedAs);
  note(
    ({ arranger }) => arranger,
    'The arranger is taken out',
    () => '',
  );
  note(
    ({ composer }, written) => composer === UNKNOWN_COMPOSER && written && written !== composer,
    'Taken for no composer',
    () => '',
  );
  const last = notes.pop();
  if (last) notes.push({ ...last, remedy: { setting: 'keepNames' } });
  note(({ isRespelled }) => isRespelled, 'Merged with another spelling', filedAs);

  const kept = all.filter(([, { otherwise }]) => otherwise);
  const people = kept.filter(([name]) => beginsAsPerson(name));
  const [written, filing] = people[0] ?? kept[0] ?? [];
  if (!filing || choices.names === 'keep') return notes;
  // Forcing the turn would also turn the bands.
  const setting = people.length > 0 && people.length < kept.length ? 'turnNames' : 'invertNames';
  return notes.concat({
    message: `Kept as written, though they may be forename first: ${counted(kept.length, 'name')}.`,
    remedy: { setting, example: `${quoted(written ?? '')} as ${quoted(filing.otherwise ?? '')}` },
  });
}

export function fillDecisions({ sorted: { works, fillable, fills }, rows, artist }: ImportPlan): Notice[] {
  const countOf = (by: Filled['by']): number => works.filter((row) => fillable.get(row)?.by === by).length;
  const notes: Notice[] = fills.flatMap((by) =>
    countOf(by) > 0
      ? { message: `${FILLED_BY[by]}: ${counted(countOf(by), 'row')}.`, remedy: { setting: 'noFillDown' } }
      : [],
  );
  const unknown = rows.filter((row) => row[COMPOSER] === UNKNOWN_COMPOSER).length;
  if (unknown === 0) return notes;
  const mayBeGroups = artist < 0 && !fills.includes('group') && countOf('group') > Math.max(1, works.length / 10);
  const next = mayBeGroups ? works.find((row) => fillable.get(row)?.by === 'group') : undefined;
  return notes.concat({
    message: `With no composer, under ${UNKNOWN_COMPOSER}: ${counted(unknown, 'record')}.`,
    remedy: next && { setting: 'fillDown', row: next.number },
  });
}

export function bannerDecision({ sorted: { banners }, choices }: ImportPlan): Notice[] {
  if (banners.length === 0 || choices.keepBanners) return [];
  return [
    {
      message: `Taken for banners, and left out: ${counted(banners.length, 'row')}, such as ${quoted(banners[0] ?? '')}.`,
      remedy: { setting: 'keepBanners' },
    },
  ];
}

export function heldDecision({ held, heldOtherwise }: ImportPlan): Notice[] {
  if (heldOtherwise === 0) return [];
  const which =
    heldOtherwise === held ? counted(held, 'row') : `${grouped(heldOtherwise)} of the ${grouped(held)} rows`;
  return [
    {
      message: `Skipped, as an earlier import filed them otherwise: ${which}. To file them anew, undo that import first.`,
    },
  ];
}

/** All that was decided from the file, each with the setting that changes it. */
export function decisionsOf(plan: ImportPlan): Notice[] {
  const { source, structure, rows } = plan;
  const onRows = rows.length > 0 ? [columnDecisions, nameDecisions, fillDecisions] : [];
  return [
    ...(source.notes ?? []),
    ...sheetDecision(source),
    ...headerDecision(source, structure),
    ...[...onRows, bannerDecision, heldDecision].flatMap((decide) => decide(plan)),
  ];
}
