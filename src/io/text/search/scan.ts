import type { Query } from '../../../model/query/query.js';
import type { TableText } from '../table-text.js';
import { NONE, recordsIn, type Scan, sift } from './run.js';
import { textScan } from './text-scan.js';
import { rowScan, valueScan } from './value-scan.js';

function isQuick(query: Query): boolean {
  if (query.kind === 'text') return !query.isSlow;
  return (
    'parts' in query &&
    query.parts.length > 0 &&
    query.parts.some(isQuick) &&
    (query.kind === 'and' || query.parts.every(isQuick))
  );
}

function eitherScan(scans: readonly Scan[]): Scan {
  const scan: Scan = (run, candidates) => {
    let found = NONE;
    for (const each of scans) {
      const records = each(run, candidates);
      if (records.length > 0)
        found = found.length > 0 ? [...new Set([...found, ...records])].sort((a, b) => a - b) : records;
      if (found.length === candidates?.length) break;
    }
    return found;
  };
  const known = scans.flatMap(({ ruledOut }) => (ruledOut ? [ruledOut] : []));
  return Object.assign(scan, {
    ruledOut: known.length > 0 && known.length === scans.length ? { kind: 'and' as const, parts: known } : undefined,
  });
}

function bothScan(quick: readonly Scan[], slow: readonly Scan[]): Scan {
  const scans = [...quick, ...slow];
  const known = scans.flatMap(({ ruledOut }) => (ruledOut ? [ruledOut] : []));
  const scan: Scan = (run, candidates) => {
    let left = candidates;
    for (let index = 0; index < scans.length; index++) {
      left = (scans[index] as Scan)(run, left);
      if (left.length > 0) continue;
      // The term that ruled out this run will most likely rule out the next.
      if (index > 0 && index < quick.length) scans.unshift(...scans.splice(index, 1));
      break;
    }
    return left ?? recordsIn(run);
  };
  return Object.assign(scan, { ruledOut: known.length > 0 ? { kind: 'or' as const, parts: known } : undefined });
}

export function compileScan(query: Query, text: TableText): Scan {
  if (query.kind === 'not') {
    const scan = compileScan(query.part, text);
    return (run, candidates) => sift(candidates ?? recordsIn(run), scan(run, candidates), false);
  }
  if (query.kind === 'row') return rowScan(query, text);
  if (!('parts' in query))
    return query.kind === 'text' && !query.isSlow ? textScan(query, text) : valueScan(query, text);
  // Patterns over whole runs go first: they are the fast ones, and leave fewer records for the others to decode.
  const [quick = [], slow = []] = [true, false].map((wanted) =>
    query.parts.filter((part) => isQuick(part) === wanted).map((part) => compileScan(part, text)),
  );
  return query.kind === 'or' ? eitherScan([...quick, ...slow]) : bothScan(quick, slow);
}
