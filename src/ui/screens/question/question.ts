import { clip, widthOf } from '../../../model/text/display.js';
import { wrapAdvice } from '../../drawing/advice.js';
import type { Choice } from '../../drawing/frame.js';
import { bodyHeight, movedBy } from '../../drawing/layout.js';
import { gap, span } from '../../drawing/line.js';
import type { Key } from '../../input/key.js';
import type { ChoiceScreen } from '../../shell/choice.js';
import { hasOneMatch, jumpHighlight, moveHighlight, shownItems, takeChoice, typeToNarrow } from '../../shell/choice.js';
import { MOVES, NO_LISTINGS, only } from '../../shell/commands.js';
import { close, closePopups, push } from '../../shell/navigation.js';
import type { Action, KeyMap, ScreenKind, Session, UiState } from '../../shell/session.js';

export interface Answer {
  readonly label: string;
  /** For an answer that is ticked and unticked, by Space as well. */
  readonly isTicked?: boolean;
  /** Absent for the answer that only returns. */
  readonly run?: Action;
}

interface Question {
  readonly title: string;
  readonly text: readonly string[];
  readonly answers: readonly Answer[];
  /** The answer that `y` gives. Absent where the question is a choice, not a yes or no. */
  readonly yes?: number;
  /** What `n` and Esc do, beyond closing the question. */
  readonly onReturn?: Action;
  /** There is nothing to go back to. */
  readonly needsAnswer?: boolean;
  /** Only Down leaves the first answer: a chord that a slow line has cut in two arrives as Esc and another key. */
  readonly isGuarded?: boolean;
  /** At the foot of the screen, so that it hides nothing. */
  readonly docked?: boolean;
  /** Takes PgUp and PgDn, for the screen beneath. */
  onPage?(session: Session, key: Key): void;
}

interface QuestionScreen extends Question, ChoiceScreen {
  /** When a letter last came that answers nothing. */
  readonly strayAt?: number;
}

const PAGE = 10;
/** A y or n so soon after another letter is part of a word that was typed without looking. */
const SAME_WORD_MS = 1000;
const WIDEST_QUESTION = 72;

function shownLabel({ label, isTicked }: Answer): string {
  return isTicked === undefined ? label : `[${isTicked ? 'x' : ' '}] ${label}`;
}

/** Shortens the longest paragraphs first. */
function fitting(wrapAll: (mostEach: number) => string[], room: number): string[] {
  for (let mostEach = room; mostEach > 0; mostEach--) if (wrapAll(mostEach).length <= room) return wrapAll(mostEach);
  return [...wrapAll(1).slice(0, room - 1), ...wrapAll(1).slice(-1)];
}

function questionBox(question: QuestionScreen, { size }: UiState): Choice {
  const { title, text, answers, docked, yes } = question;
  const keyOf = (index: number): string => (index === yes ? ' (y)' : '');
  const longest = Math.max(
    widthOf(title) + 2,
    ...[...text, ...answers.map((each, index) => shownLabel(each) + keyOf(index))].map((line) =>
      widthOf(line.slice(0, 200)),
    ),
  );
  const width = docked ? size.columns : Math.min(size.columns - 2, WIDEST_QUESTION, Math.max(30, longest + 4));
  const room = bodyHeight(size) - 3 - Math.min(answers.length, 5);
  const wrapAll = (mostEach: number): string[] =>
    text.flatMap((paragraph) => wrapAdvice(paragraph, width - 4, mostEach));
  const lines = fitting(wrapAll, room);
  const body = (lines.length > 0 && !docked ? [...lines, ''] : lines).map((line) => [gap(1), span(line)]);
  const height = Math.min(bodyHeight(size), body.length + answers.length + 2);
  const y = 1 + (docked ? bodyHeight(size) - height : Math.floor((bodyHeight(size) - height) / 2));
  const items = answers.map((each, index) => [
    span(clip(shownLabel(each), width - 4 - keyOf(index).length)),
    span(keyOf(index), 'faint'),
  ]);
  return {
    ...shownItems(question, items),
    x: Math.floor((size.columns - width) / 2),
    y,
    width,
    height,
    title,
    text: body,
  };
}

async function answer(session: Session, question: QuestionScreen, index: number | undefined): Promise<void> {
  close(session, question);
  await ((index === undefined ? undefined : question.answers[index]?.run) ?? question.onReturn)?.(session);
}

function move(session: Session, key: Key, question: QuestionScreen): Promise<void> | void {
  if (question.isGuarded && question.selected === 0 && key.name !== 'down') return;
  if (['up', 'left', 'shift+tab'].includes(key.name)) return moveHighlight(session, question, 'up');
  if (['down', 'right', 'tab'].includes(key.name)) return moveHighlight(session, question, 'down');
  if (question.onPage && key.name.startsWith('page')) return question.onPage(session, key);
  jumpHighlight(session, question, Math.min(question.answers.length - 1, movedBy(key.name, question.selected, PAGE)));
}

async function choose(session: Session, _: Key, question: QuestionScreen): Promise<void> {
  await answer(session, question, await takeChoice(session, question));
}

function noteStrayTyping(session: Session, question: QuestionScreen): void {
  session.change(question, { strayAt: Date.now() });
  session.say('Answer the question first.', 'problem');
}

function answerByLetter(session: Session, question: QuestionScreen, index?: number): Promise<void> | void {
  const isInWord = Date.now() - (question.strayAt ?? 0) < SAME_WORD_MS;
  return isInWord ? noteStrayTyping(session, question) : answer(session, question, index);
}

const inYesOrNo = only<QuestionScreen>(({ yes }) => yes !== undefined);

const QUESTION_KEYS: KeyMap<QuestionScreen> = {
  help: { title: 'Question', entries: [['Typing', 'Narrow the answers to those that begin so']] },
  kiosk: true,
  scopes: [],
  commands: [
    { label: 'Move', help: 'Pick an answer', keys: ['up', 'down'], run: move },
    {
      label: 'Choose',
      help: 'Give the one answer that is left',
      keys: ['tab'],
      whyNot: only(hasOneMatch),
      run: choose,
    },
    {
      label: 'Tick',
      help: 'Tick or untick',
      keys: ['space'],
      footer: 4,
      whyNot: only(
        (question) =>
          question.answers[question.selected]?.isTicked !== undefined && (!question.narrowed || hasOneMatch(question)),
      ),
      run: choose,
    },
    {
      label: 'Done',
      help: 'Use what is ticked',
      keys: ['ctrl+s'],
      footer: 5,
      whyNot: only(({ answers }) => answers.some(({ isTicked }) => isTicked !== undefined)),
      run: (session, _, question) => answer(session, question, 0),
    },
    { label: 'Move', keys: [...MOVES, 'left', 'right', 'tab', 'shift+tab'], run: move },
    {
      label: 'Choose',
      help: 'Give the picked answer',
      keys: ['enter'],
      footer: 1,
      run: choose,
    },
    {
      label: 'Yes',
      help: 'Do what it asks',
      keys: ['y', 'Y'],
      footer: 2,
      whyNot: inYesOrNo,
      run: (session, _, question) => answerByLetter(session, question, question.yes),
    },
    {
      label: 'No',
      help: 'Return, as Esc does',
      keys: ['n', 'N'],
      footer: 3,
      whyNot: inYesOrNo,
      run: (session, _, question) => answerByLetter(session, question),
    },
    {
      label: 'Back',
      keys: ['escape'],
      footer: 91,
      whyNot: only(({ needsAnswer }) => !needsAnswer),
      run: (session, _, question) => answer(session, question, undefined),
    },
  ],
  otherKey(session, key, question) {
    if (question.yes === undefined && !(question.isGuarded && question.selected === 0))
      typeToNarrow(session, question, question.answers, key);
    else if (key.text !== undefined) noteStrayTyping(session, question);
  },
};

export const QUESTION: ScreenKind<QuestionScreen> = {
  layer: 'popup',
  keyMaps: [QUESTION_KEYS],
  keyMapOf: () => QUESTION_KEYS,
  view: questionBox,
  listings: NO_LISTINGS,
};

/** Takes the place of any menu or question that is open. */
export function ask(session: Session, question: Question & { readonly selected?: number }): void {
  closePopups(session);
  push<QuestionScreen>(session, { kind: QUESTION, selected: 0, jumps: 0, ...question });
}
