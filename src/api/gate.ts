import { Refusal } from '../model/refusal.js';
import { worded } from '../model/remedy.js';
import { API_WORDING } from './wording.js';

/** A refusal as a program should read it. Other errors, and a refusal's other properties, stay as they are. */
export function forPrograms(error: unknown): unknown {
  if (!(error instanceof Refusal) || !error.remedy) return error;
  return Object.assign(error, { message: worded(error, API_WORDING), remedy: undefined });
}

/** Every call on a library or a connection passes through one of these, which rejects it after `close`. */
export class Gate {
  private readonly running = new Set<Promise<unknown>>();
  private readonly streams = new Set<AsyncIterator<unknown>>();
  private closing?: Promise<void>;

  /** A connection's gate has its library's as the `parent`. */
  constructor(
    private readonly name: 'library' | 'connection',
    private readonly parent?: Gate,
  ) {}

  get isOpen(): boolean {
    return !this.closing && (this.parent?.isOpen ?? true);
  }

  requireOpen(): void {
    if (this.closing) throw new Refusal(`The ${this.name} is closed. Open it again first.`);
    this.parent?.requireOpen();
  }

  /** Guards a call that returns at once. */
  sync<Args extends unknown[], T>(call: (...args: Args) => T): (...args: Args) => T {
    return (...args) => {
      this.requireOpen();
      return call(...args);
    };
  }

  async<Args extends unknown[], T>(call: (...args: Args) => Promise<T>): (...args: Args) => Promise<T> {
    return async (...args) => {
      this.requireOpen();
      const result = call(...args);
      this.running.add(result);
      try {
        return await result;
      } catch (error) {
        throw forPrograms(error);
      } finally {
        this.running.delete(result);
      }
    };
  }

  /** Guards each step of a stream, since its reader may close between two. */
  stream<Args extends unknown[], T>(call: (...args: Args) => AsyncGenerator<T>): (...args: Args) => AsyncIterable<T> {
    const gate = this;
    return async function* (...args) {
      gate.requireOpen();
      const items = call(...args);
      gate.streams.add(items);
      try {
        for await (const item of items) {
          yield item;
          gate.requireOpen();
        }
      } catch (error) {
        throw forPrograms(error);
      } finally {
        gate.streams.delete(items);
      }
    };
  }

  /** Ends the open streams, lets the calls under way finish, and then releases. Closing twice is allowed. */
  close(release: () => Promise<void>): Promise<void> {
    this.closing ??= Promise.allSettled([
      ...this.running,
      ...Array.from(this.streams, (stream) => stream.return?.()),
    ]).then(release);
    return this.closing;
  }
}
