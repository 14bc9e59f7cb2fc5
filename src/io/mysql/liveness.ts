import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createConnection } from 'mysql2';
import { LostConnection, numberOf } from './server-error.js';
import type { ServerSettings } from './settings.js';

/** A statement that is silent for this long makes it worth asking whether the server is still there. */
const SUSPICION_MS = 2000;
/** The wait for a login is counted in steps, so that the program's own long work cannot use it up. */
const STEP_MS = 100;
const STEPS_TO_ANSWER = 45;
const RECOVERY_MS = 300;

/** The driver only half closes a socket, and a stalled server never closes the other half. */
export function socketOf(connection: object): Socket {
  const { stream, connection: inner } = connection as { stream?: Socket; connection?: object };
  return stream ?? socketOf(inner as object);
}

/** Tells a stalled server from a slow statement: only the second leaves the server able to answer a new login. */
export class Liveness {
  isStalled = false;
  private asking?: Promise<boolean>;

  /** `cutOff` ends the connections, whose answers can no longer be waited for. */
  constructor(
    private readonly settings: ServerSettings,
    private readonly cutOff: () => void,
  ) {}

  /** The answer, however long it takes, unless the server stalls. */
  watching<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      let isWaiting = true;
      const look = async (): Promise<void> => {
        const isThere = await this.ask();
        if (!isWaiting) return;
        if (isThere) return void timer.refresh();
        this.isStalled = true;
        reject(this.stall());
        this.cutOff();
      };
      const timer = setTimeout(look, SUSPICION_MS);
      answer.then(resolve, reject).finally(() => {
        isWaiting = false;
        clearTimeout(timer);
      });
    });
  }

  /** Fails soon while the server is stalled, so that keys are not held up. */
  async requireAnswer(): Promise<void> {
    if (!this.isStalled) return;
    if (!(await Promise.race([this.ask(), sleep(RECOVERY_MS)]))) throw this.stall();
  }

  private stall(): LostConnection {
    return new LostConnection(this.settings.name, 'it has stopped answering');
  }

  private ask(): Promise<boolean> {
    this.asking ??= this.logIn().finally(() => {
      this.asking = undefined;
    });
    return this.asking;
  }

  /** A refusal is an answer too. */
  private async logIn(): Promise<boolean> {
    const connection = createConnection({ ...this.settings.options, connectTimeout: 0 });
    socketOf(connection).unref();
    const answer = new Promise<boolean>((resolve) => {
      connection.on('error', (error) => resolve(numberOf(error) > 0));
      connection.once('connect', () => connection.end(() => resolve(true)));
    });
    let isThere: boolean | undefined;
    const steps = STEPS_TO_ANSWER + (this.settings.loginMs ?? 0) / STEP_MS;
    for (let step = 0; step < steps && isThere === undefined; step++)
      isThere = await Promise.race([answer, sleep(STEP_MS, undefined, { ref: false })]);
    if (isThere) this.isStalled = false;
    else socketOf(connection).destroy();
    return !!isThere;
  }
}
