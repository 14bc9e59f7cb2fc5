const SLICE_MS = 8;
/** Work that ends sooner than this needs no word on its progress. */
export const QUIET_MS = 150;

/**
 * Runs work until it ends or `enough` holds. The work yields often; now and then keys and painting get a turn, and a
 * cancellation takes effect.
 */
export async function paced(work: Iterator<unknown>, signal?: AbortSignal, enough?: () => boolean): Promise<void> {
  signal?.throwIfAborted();
  let rested = performance.now();
  while (!enough?.() && !work.next().done) {
    if (performance.now() - rested < SLICE_MS) continue;
    await new Promise((resolve) => setImmediate(resolve));
    signal?.throwIfAborted();
    rested = performance.now();
  }
}

export interface Progress {
  readonly signal?: AbortSignal;
  readonly report?: (progress: string) => void;
}

/** Long work that yields how far it has got, from 0 to 1, and returns its result. */
export type Work<T> = Generator<number, T>;

export async function runToEnd<T>(work: Work<T>, doing: string, { signal, report }: Progress = {}): Promise<T> {
  let step = work.next();
  const began = performance.now();
  const next = (): IteratorResult<number, T> => {
    if (!step.done && performance.now() - began > QUIET_MS) report?.(`${doing}… ${Math.floor(step.value * 100)}%`);
    step = step.done ? step : work.next();
    return step;
  };
  await paced({ next }, signal);
  return step.value as T;
}

/** Stops waiting at the signal, for work that cannot itself be stopped. */
export function untilStopped<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal?.reason);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
  });
}
