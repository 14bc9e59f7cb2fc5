import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;

/**
 * Runs work until it ends or `enough` holds. The work yields often; now and then keys and painting get a turn, and a
 * cancellation takes effect.
 */
export async function paced(work: Iterator<unknown>, signal?: AbortSignal, enough?: () => boolean): Promise<void> {
  signal?.throwIfAborted();
  let rested = performance.now();
  while (!enough?.() && !work.next().done) {
    if (performance.now() - rested < SLICE_MS) continue;
    await setImmediate();
    signal?.throwIfAborted();
    rested = performance.now();
  }
}
