import type { Session } from '../../shell/session.js';
import type { Answer } from './question.js';
import { ask } from './question.js';

interface Ticking<Item> {
  readonly title: string;
  /** What the items are, in the plural. */
  readonly noun: string;
  readonly items: readonly Item[];
  readonly ticked: readonly Item[];
  labelOf(item: Item): string;
  /** Gets at least one, in the order of `items`. */
  use(ticked: readonly Item[]): Promise<void> | void;
  /** Another way out, such as all of them. */
  readonly otherAnswer: Answer;
}

const FIRST_ITEM = 2;

/** Asks for some of the items. */
export function askToTick<Item>(session: Session, ticking: Ticking<Item>, selected = FIRST_ITEM): void {
  const { title, noun, items, ticked, labelOf, use, otherAnswer } = ticking;
  const done = (): Promise<void> | void => {
    if (ticked.length > 0) return use(ticked);
    askToTick(session, ticking);
    session.say('Nothing is ticked. Tick at least one with Space, or press Esc.', 'problem');
  };
  const toggle = (item: Item, index: number): void => {
    const toggled = items.filter((other) => ticked.includes(other) !== (other === item));
    askToTick(session, { ...ticking, ticked: toggled }, FIRST_ITEM + index);
  };
  ask(session, {
    title,
    text: [],
    selected,
    answers: [
      { label: `Use the ticked ${noun}`, run: done },
      otherAnswer,
      ...items.map((item, index) => ({
        label: labelOf(item),
        isTicked: ticked.includes(item),
        run: () => toggle(item, index),
      })),
    ],
  });
}
