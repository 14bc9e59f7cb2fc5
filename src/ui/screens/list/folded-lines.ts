import type { TitleRun, TitleRuns } from '../../../model/counts/title-runs.js';
import type { Row } from '../../../model/tables/row.js';

/** One line of a list: a record, or a closed fold of several. */
export interface ListLine {
  /** Of its first record, in the list's selection. */
  readonly position: number;
  readonly records: readonly Row[];
  /** What the line shows. For a closed fold, that is only what its records share, and so no record. */
  readonly row: Row;
  /** The fold that the line is, or lies in. */
  readonly fold?: TitleRun;
}

export interface Folds {
  readonly runs: TitleRuns;
  /** The keys of the open ones. */
  readonly open: ReadonlySet<string>;
}

export function isClosedFold(line: ListLine | undefined): boolean {
  return !!line && line.records.length > 1;
}

export function isInOpenFold(line: ListLine | undefined): boolean {
  return !!line?.fold && !isClosedFold(line);
}

export function recordLine(row: Row, position: number): ListLine {
  return { position, records: [row], row };
}

export function holdsPosition({ position, records }: ListLine, wanted: number): boolean {
  return position <= wanted && wanted < position + records.length;
}

/** The line that holds the record at a position, if there is one. */
export async function lineAt({ runs, open }: Folds, position: number): Promise<ListLine | undefined> {
  const run = await runs.runAt(position);
  if (!run) return undefined;
  const fold = run.records.length > 1 ? run : undefined;
  if (fold && !open.has(fold.key)) return { position: fold.start, records: fold.records, row: fold.shared, fold };
  return { ...recordLine(run.records[position - run.start] as Row, position), fold };
}

/** Up to `steps` lines after a line, or for a negative number before it as far as `top`. The nearest comes first. */
export async function linesBeside(folds: Folds, line: ListLine, steps: number, top = 0): Promise<ListLine[]> {
  const lines: ListLine[] = [];
  for (let last = line; lines.length < Math.abs(steps) && (steps > 0 || last.position > top); ) {
    const next = await lineAt(folds, last.position + (steps > 0 ? last.records.length : -1));
    if (!next) break;
    lines.push(next);
    last = next;
  }
  return lines;
}

/** A page with this line on it, which begins as near to `top` as it can. */
export async function pageAround(folds: Folds, line: ListLine, top: number, height: number): Promise<ListLine[]> {
  const kept = await linesBeside(folds, line, 1 - height, top);
  const below = await linesBeside(folds, line, height - 1 - kept.length);
  const above = await linesBeside(folds, line, below.length + 1 - height);
  return [...above.reverse(), line, ...below];
}
