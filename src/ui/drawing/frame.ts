import type { Size } from './layout.js';
import type { Line } from './line.js';
import { toAnsi } from './line.js';

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A menu or a question: a box with some text, and under it a list to choose from. */
export interface Choice extends Area {
  /** Changes when the list must start afresh at `selected`. Until then the list keeps its own highlight. */
  readonly key: string;
  readonly title?: string;
  /** In the bottom border. */
  readonly note?: string;
  /** What is typed in its input, which follows the first line of text. */
  readonly input?: string;
  readonly text: readonly Line[];
  readonly items: readonly Line[];
  readonly selected: number;
}

/** The keys that a choice's list takes. */
export type ChoiceKey = 'up' | 'down' | 'enter';

/** All that the terminal is to show. The choice lies over the lines, and the foot over both. */
export interface Frame {
  readonly size: Size;
  readonly lines: readonly Line[];
  readonly choice?: Choice;
  readonly foot: readonly Line[];
}

/** The text that Ink would give for a frame with nothing to lay out. Most keys so neither wait for Ink nor pay for it. */
export function plainText({ size, lines, choice, foot }: Frame): string | undefined {
  if (choice) return undefined;
  const shown = Array.from({ length: size.rows - foot.length }, (_, row) => lines[row] ?? []);
  return [...shown, ...foot].map(toAnsi).join('\n');
}
