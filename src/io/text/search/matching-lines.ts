import { BAR, RUN } from '../section.js';
import { NONE, type Run } from './run.js';

/** Returns NONE itself only where the pattern is nowhere in the text. */
export function linesMatching(
  folded: string,
  first: number,
  pattern: RegExp,
  positions?: ReadonlySet<number>,
): readonly number[] {
  pattern.lastIndex = 0;
  let hit = pattern.exec(folded);
  if (!hit) return NONE;
  const records: number[] = [];
  let record = first - 1;
  let lineStart = 0;
  let lineEnd = -1;
  let position = 0;
  let counted = 0;
  for (; hit; hit = pattern.exec(folded)) {
    while (lineEnd < hit.index) {
      lineStart = lineEnd + 1;
      lineEnd = folded.indexOf('\n', lineStart);
      if (lineEnd < 0) lineEnd = folded.length;
      record++;
    }
    if (positions) {
      if (counted < lineStart) [position, counted] = [0, lineStart];
      for (; counted < hit.index; counted++) if (folded.charCodeAt(counted) === BAR) position++;
    }
    const isWanted = !positions || positions.has(position);
    if (isWanted) records.push(record);
    pattern.lastIndex = isWanted ? lineEnd + 1 : hit.index + 1;
  }
  pattern.lastIndex = 0;
  return records;
}

export function amongLines(
  run: Run,
  candidates: readonly number[],
  pattern: RegExp,
  positions?: ReadonlySet<number>,
): number[] {
  const folded = run.folded();
  let record = run.number * RUN;
  let start = 0;
  return candidates.filter((candidate) => {
    for (; record < candidate; record++) start = folded.indexOf('\n', start) + 1;
    const end = folded.indexOf('\n', start);
    return linesMatching(folded.slice(start, end < 0 ? undefined : end), 0, pattern, positions).length > 0;
  });
}
