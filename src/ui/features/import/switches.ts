import { FARTHEST_HEADER } from '../../../model/import/columns/header.js';
import {
  bannerDecision,
  fillDecisions,
  headerDecision,
  heldDecision,
  nameDecisions,
  sheetDecision,
} from '../../../model/import/decisions.js';
import type { ImportPlan } from '../../../model/import/plan.js';
import type { ImportChoices } from '../../../model/import/source/choices.js';
import type { Notice } from '../../../model/remedy.js';
import { UNKNOWN_COMPOSER } from '../../../model/tables/row.js';
import { RECORDS } from '../../../model/tables/table.js';
import { counted, grouped } from '../../../model/text/wording.js';
import { ask } from '../../screens/question/question.js';
import { askToTick } from '../../screens/question/ticks.js';
import type { Session } from '../../shell/session.js';
import type { ImportJob, JobSettings } from './import-job.js';

/** A decision about the whole file, which the screen shows above the columns. */
export interface Switch {
  readonly label: string;
  /** How it stands, in a few words. Undefined where the file leaves nothing to decide. */
  state(job: ImportJob): string | undefined;
  /** The decisions behind that. */
  explain(job: ImportJob): Notice[];
  ask(session: Session, job: ImportJob, apply: (settings: JobSettings) => Promise<void>): void;
}

const LANGUAGES: Readonly<Record<string, string>> = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1257': 'Baltic',
  macintosh: 'Old Macintosh',
  cp850: 'DOS',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  'utf-8': 'Unicode',
};

/** The `ask` of a switch whose answers each set one of the choices. */
function choosing<Name extends keyof ImportChoices>(
  title: string,
  name: Name,
  answers: (job: ImportJob) => readonly (readonly [string, ImportChoices[Name]])[],
): Switch['ask'] {
  return (session, job, apply) =>
    ask(session, {
      title,
      text: [],
      answers: answers(job).map(([label, value]) => ({
        label,
        run: () => apply({ ...job, choices: { ...job.choices, [name]: value } }),
      })),
      selected: Math.max(
        0,
        answers(job).findIndex(([, value]) => value === job.choices[name]),
      ),
    });
}

function ofPlan(decide: (plan: ImportPlan) => Notice[]): Switch['explain'] {
  return ({ plan }) => (plan ? decide(plan) : []);
}

const SHEETS: Switch = {
  label: 'Sheets',
  state: ({ source: { sheets } }) =>
    sheets &&
    `${sheets.filter(({ isRead }) => isRead).length} of ${sheets.length}: ${sheets.flatMap(({ name, isRead }) => (isRead ? name : [])).join(', ')}`,
  explain: ({ source }) => sheetDecision(source),
  ask(session, job, apply) {
    const all = job.source.sheets ?? [];
    // Other sheets have other columns.
    const read = (sheets: readonly string[]): Promise<void> =>
      apply({
        ...job,
        source: undefined,
        reading: { ...job.reading, sheets },
        choices: { ...job.choices, rules: [], header: undefined },
      });
    askToTick(session, {
      title: 'Tick the sheets',
      noun: 'sheets',
      items: all,
      ticked: all.filter(({ isRead }) => isRead),
      labelOf: ({ name, rows }) => `${name} (${counted(rows, 'row')})`,
      use: (ticked) => read(ticked.map(({ name }) => name)),
      otherAnswer: { label: 'Use all of them', run: () => read(all.map(({ name }) => name)) },
    });
  },
};

const HEADER: Switch = {
  label: 'Header',
  state: ({ source, structure: { header } }) =>
    source.headers ? undefined : header ? `Row ${header.number}` : 'None: all rows are data',
  explain: ({ source, structure }) => headerDecision(source, structure),
  ask(session, job, apply) {
    const { header } = job.structure;
    const rows = job.source.rows.slice(0, FARTHEST_HEADER);
    const use = (number: number) => () => apply({ ...job, choices: { ...job.choices, header: number } });
    ask(session, {
      title: 'Which row is the header?',
      text: [],
      answers: [
        { label: 'None: all rows are data', run: use(0) },
        ...rows.map(({ number, cells }) => ({
          label: `${number}: ${cells.filter(Boolean).join(', ').slice(0, 200)}`,
          run: use(number),
        })),
      ],
      selected: header ? rows.indexOf(header) + 1 : 0,
    });
  },
};

const ENCODING: Switch = {
  label: 'Encoding',
  state: ({ source: { encoding }, reading }) =>
    reading.encoding || !/^utf/i.test(encoding ?? 'utf') ? encoding : undefined,
  explain: ({ source }) => source.notes?.filter(({ remedy }) => remedy?.setting === 'encoding') ?? [],
  ask: (session, job, apply) =>
    ask(session, {
      title: 'Read the letters as',
      text: [],
      answers: Object.entries(LANGUAGES).map(([encoding, language]) => ({
        label: `${language} (${encoding})`,
        run: () => apply({ ...job, source: undefined, reading: { ...job.reading, encoding } }),
      })),
      selected: Math.max(0, Object.keys(LANGUAGES).indexOf(job.source.encoding ?? '')),
    }),
};

const NAMES: Switch = {
  label: 'Names',
  state({ table, plan, choices }) {
    if (table.name !== RECORDS) return undefined;
    const turned = [...(plan?.filings.values() ?? [])].filter(({ isTurned }) => isTurned).length;
    if (choices.names === 'keep') return 'Kept as written';
    return turned > 0 ? `${grouped(turned)} filed by surname` : 'None turned round';
  },
  explain: ofPlan(nameDecisions),
  ask: choosing('How should names be filed?', 'names', () => [
    ['By surname, where the column is forename first', undefined],
    ['Turn them all round, surname first', 'invert'],
    ['Keep them as written', 'keep'],
  ]),
};

const EMPTY_COMPOSER: Switch = {
  label: 'Empty composer',
  state({ plan }) {
    if (!plan?.sorted.fillable.size) return undefined;
    const { fillable, fills } = plan.sorted;
    return [...fillable.values()].some(({ by }) => fills.includes(by)) ? 'Is the one above' : `Is ${UNKNOWN_COMPOSER}`;
  },
  explain: ofPlan(fillDecisions),
  ask: choosing('What does an empty composer mean?', 'fillDown', () => [
    ['Decide by how the list is laid out', undefined],
    ['The one above', true],
    [`None: file it under ${UNKNOWN_COMPOSER}`, false],
  ]),
};

const BANNERS: Switch = {
  label: 'Banners',
  state: ({ plan, choices }) =>
    plan?.sorted.banners.length
      ? `${grouped(plan.sorted.banners.length)} ${choices.keepBanners ? 'added as works' : 'left out'}`
      : undefined,
  explain: ofPlan(bannerDecision),
  ask: choosing('Rows of one title that look like banners', 'keepBanners', () => [
    ['Leave them out', undefined],
    ['Add them as works', true],
  ]),
};

const HELD: Switch = {
  label: 'Already there',
  state: ({ plan, choices }) =>
    choices.keepDuplicates ? 'Added again' : plan?.held ? `${grouped(plan.held)} skipped` : undefined,
  explain: ofPlan(heldDecision),
  ask: choosing('Rows that the library already holds', 'keepDuplicates', () => [
    ['Skip them', undefined],
    ['Add them again', true],
  ]),
};

export function switchesOf(job: ImportJob): Switch[] {
  return [SHEETS, HEADER, ENCODING, NAMES, EMPTY_COMPOSER, BANNERS, HELD].filter(
    (each) => each.state(job) !== undefined,
  );
}
