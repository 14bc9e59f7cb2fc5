import type { Paper } from '../paper.js';

/** Across and down. */
export interface Pair {
  readonly x: number;
  readonly y: number;
}

/** Lengths are in mm. */
export interface Sheet {
  readonly name: SheetName;
  readonly paper: Paper;
  readonly across: number;
  readonly down: number;
  readonly size: Pair;
  /** From the page's top left corner to the first label's. */
  readonly margin: Pair;
  readonly pitch: Pair;
}

export type SheetName = '5160' | '5167' | 'L7160' | 'L7651';

/** By Avery's numbers, which other makers quote too. */
export const SHEETS: readonly Sheet[] = [
  {
    name: '5160',
    paper: 'letter',
    across: 3,
    down: 10,
    size: { x: 66.68, y: 25.4 },
    margin: { x: 4.78, y: 12.7 },
    pitch: { x: 69.85, y: 25.4 },
  },
  {
    name: '5167',
    paper: 'letter',
    across: 4,
    down: 20,
    size: { x: 44.45, y: 12.7 },
    margin: { x: 7.14, y: 12.7 },
    pitch: { x: 52.4, y: 12.7 },
  },
  {
    name: 'L7160',
    paper: 'a4',
    across: 3,
    down: 7,
    size: { x: 63.5, y: 38.1 },
    margin: { x: 7.2, y: 15.15 },
    pitch: { x: 66.04, y: 38.1 },
  },
  {
    name: 'L7651',
    paper: 'a4',
    across: 5,
    down: 13,
    size: { x: 38.1, y: 21.17 },
    margin: { x: 4.67, y: 10.9 },
    pitch: { x: 40.64, y: 21.17 },
  },
];

export function labelsOn({ across, down }: Sheet): number {
  return across * down;
}
