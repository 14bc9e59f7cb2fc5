import type { ItemState, Part } from '../../../model/circulation/item-state.js';
import { isIn, itemState } from '../../../model/circulation/item-state.js';
import { totalCopies } from '../../../model/circulation/items/works.js';
import { markingFound, markingMissing, namingParts, removingParts } from '../../../model/circulation/part-edits.js';
import { partsInScoring } from '../../../model/circulation/scored-parts.js';
import { collecting } from '../../../model/circulation/settling.js';
import { Refusal } from '../../../model/refusal.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import type { Overview } from '../../../model/store/store.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { counted, listed } from '../../../model/text/wording.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { markOnly } from '../../screens/list/marks.js';
import type { Answer } from '../../screens/question/question.js';
import { ask } from '../../screens/question/question.js';
import { carryOut } from '../../shell/saving.js';
import type { Action, Session } from '../../shell/session.js';
import { askForLoan } from '../loans/lend.js';
import { partsPlace } from './part-marks.js';

/** A plan for some parts of a set as it is at that moment. */
type PartPlan = (overview: Overview, item: ItemState, parts: readonly Part[]) => ChangeSet;

function onParts(barcode: string, parts: readonly Part[], plan: PartPlan): Action {
  return async (session) => {
    await carryOut(session, async () => {
      const item = await itemState(session.store, barcode);
      return plan(
        await session.store.overview(),
        item,
        parts.map(({ name }) => item.requirePart(name)),
      );
    });
    markOnly(session, partsPlace(session.state), []);
  };
}

function loansOn(parts: readonly Part[]): Row[] {
  return parts.flatMap(({ loan }) => (loan ? [loan] : []));
}

const collectingThese: PartPlan = (_, item, parts) => collecting(item, loansOn(parts));
const collectingTheRest: PartPlan = (_, item, parts) =>
  collecting(
    item,
    item.loans.filter((loan) => !loansOn(parts).includes(loan)),
  );

export function askToCollect(session: Session, item: ItemState, marked: readonly Part[]): void {
  if (item.loans.length === 0) throw new Refusal('Nothing of this set is out.');
  const out = totalCopies(item.loans);
  const these = loansOn(marked).length;
  const names = listed(
    marked.map(({ name }) => name),
    12,
  );
  const answers = [
    ...(these > 0 ? [{ label: `The marked: ${these}`, run: onParts(item.barcode, marked, collectingThese) }] : []),
    ...(these > 0 && these < out
      ? [{ label: `All but the marked: ${out - these}`, run: onParts(item.barcode, marked, collectingTheRest) }]
      : []),
    { label: `Everything that is out: ${out}`, run: onParts(item.barcode, [], collectingTheRest) },
  ];
  ask(session, {
    title: 'Collect',
    text: [
      marked.length > 0 ? `Marked: ${names}.` : 'To collect some, or all but some, go back and mark or scan them.',
    ],
    answers: [...answers, { label: 'Go back' }],
  });
}

/** Offers what can be done with these parts. */
export function askAboutParts(session: Session, item: ItemState, parts: readonly Part[]): void {
  const [only] = parts.length === 1 ? parts : [];
  const them = only ? 'it' : 'them';
  const offer = (isPossible: unknown, label: string, plan: PartPlan): Answer[] =>
    isPossible ? [{ label, run: onParts(item.barcode, parts, plan) }] : [];
  ask(session, {
    title: only
      ? `${item.isNamed ? '' : 'Copy '}${only.name}`
      : item.isNamed
        ? counted(parts.length, 'marked part')
        : counted(parts.length, 'marked copy', 'marked copies'),
    text: only
      ? []
      : [
          listed(
            parts.map(({ name }) => name),
            12,
          ),
        ],
    answers: [
      ...(only && isIn(only)
        ? [{ label: 'Lend it…', run: () => askForLoan(session, item.records[0], item.codeOf(only)) }]
        : []),
      ...offer(loansOn(parts).length, `Return ${them}`, collectingThese),
      ...offer(
        parts.some(({ isMissing }) => isMissing),
        'Found again',
        markingFound,
      ),
      ...offer(
        parts.some(({ isMissing }) => !isMissing),
        `Mark ${them} as missing`,
        markingMissing,
      ),
      ...offer(item.isNamed && loansOn(parts).length === 0, `Take ${them} off the set`, removingParts),
      { label: 'Go back' },
    ],
  });
}

export function askForNames(session: Session, item: ItemState): void {
  const { barcode } = item;
  const offered = item.isNamed ? [] : partsInScoring(session.state.overview.catalog, item);
  askInForm(session, {
    title: 'Name parts',
    instruction:
      offered.length > 0
        ? `These ${offered.length} parts come from the scoring. Correct them if need be; Ctrl+S saves.`
        : 'With commas between, as in Score, Oboe 1, Oboe 2. Ctrl+S saves.',
    name: 'part names',
    fields: [declareField('names', { required: true })],
    about: { barcode },
    values: { names: offered.join(', ') },
    button: 'Save',
    submit: (values) => {
      const names = valueIn(values, 'names')
        .split(/[,;\n]/)
        .filter((name) => name.trim());
      return carryOut(session, async () => namingParts(session.store, await itemState(session.store, barcode), names));
    },
  });
}
