import { getHeapStatistics } from 'node:v8';

/** What Node 20 adds to the old generation's size. Later ones add more, but what is read must fit in the old one. */
const YOUNG_GENERATION = 48 * 1024 ** 2;

export function heapLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const [, megabytes = Infinity] = /.*--max[-_]old[-_]space[-_]size=([1-9]\d*)/s.exec(flags) ?? [];
  return Math.min(getHeapStatistics().heap_size_limit, Number(megabytes) * 1024 ** 2 + YOUNG_GENERATION);
}
