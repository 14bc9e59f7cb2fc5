import { setTimeout as sleep } from 'node:timers/promises';
import { createConnection } from 'mysql2/promise';
import { Refusal } from '../../model/refusal.js';
import { codeOf } from '../system/system-error.js';
import { Liveness, socketOf } from './liveness.js';
import { ACCESS_DENIED, explainedServerError, numberOf, TOO_MANY_CONNECTIONS } from './server-error.js';
import { requireDatabase, type ServerSettings, serverSettings } from './settings.js';

export interface ServerOptions {
  /** Asked when the server refuses a login without a password. */
  askPassword?(name: string): Promise<string | undefined>;
  readonly patience?: number;
}

/** What a session has on a server that is set up as usual. */
export const USUAL_SESSION = 'autocommit = 1, completion_type = 0, sql_select_limit = 18446744073709551615';
const LEAST_VERSIONS = { MariaDB: '10.3', MySQL: '8.0.17' };
const NO_TLS = ['HANDSHAKE_NO_SSL_SUPPORT', 'HANDSHAKE_SSL_ERROR'];
const ADMISSION_MS = 10_000;
const RETRY_MS = 25;
const prompted = new Map<string, string>();

/** An account may have fewer connections than the program would use, so it waits for one of them. */
export async function whenAdmitted<T>(connect: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (const began = performance.now(); ; await sleep(RETRY_MS, undefined, { signal })) {
    try {
      return await connect();
    } catch (error) {
      if (!TOO_MANY_CONNECTIONS.includes(numberOf(error)) || performance.now() - began > ADMISSION_MS) throw error;
    }
  }
}

export function requireRecent(name: string, version: string): void {
  const kind = /mariadb/i.test(version) ? 'MariaDB' : 'MySQL';
  // Some proxies pass on the 5.5.5 that MariaDB puts first for old clients.
  const number = /[\d.]+/.exec(version.replace(/^5\.5\.5-(?=\d)/, ''))?.[0] ?? '';
  if (number && number.localeCompare(LEAST_VERSIONS[kind], 'en', { numeric: true }) < 0)
    throw new Refusal(
      `${name} runs ${kind} ${number}, which is too old. Use MySQL ${LEAST_VERSIONS.MySQL} or MariaDB ${LEAST_VERSIONS.MariaDB}, or a later one.`,
    );
}

async function tried(settings: ServerSettings): Promise<ServerSettings> {
  const { name, options, isTlsOptional } = settings;
  const began = performance.now();
  const connection = await whenAdmitted(() => createConnection(options)).catch((error: unknown) =>
    isTlsOptional && options.ssl && NO_TLS.includes(codeOf(error) ?? '') ? undefined : Promise.reject(error),
  );
  if (!connection) return tried({ ...settings, options: { ...options, ssl: undefined } });
  const liveness = new Liveness(settings, () => socketOf(connection).destroy());
  const [rows] = await liveness
    .watching(connection.query({ sql: 'SELECT VERSION() LIMIT 1', rowsAsArray: true }))
    .finally(() => connection.end().catch(() => undefined));
  requireRecent(name, String(rows));
  return { ...settings, loginMs: performance.now() - began };
}

/** The settings, tried on the server, with a password from the prompt if one is needed. */
export async function loggedIn(address: string, { askPassword }: ServerOptions = {}): Promise<ServerSettings> {
  const settings = serverSettings(address);
  const tryWith = (password: string | undefined): Promise<ServerSettings> =>
    tried({ ...settings, options: { ...settings.options, password } });
  try {
    return await tryWith(settings.options.password ?? prompted.get(address)).catch(async (error: unknown) => {
      const password =
        numberOf(error) === ACCESS_DENIED && settings.options.password === undefined
          ? await askPassword?.(settings.name)
          : undefined;
      if (password === undefined) throw error;
      prompted.set(address, password);
      return tryWith(password);
    });
  } catch (error) {
    throw explainedServerError(error, settings.name);
  }
}

/** For a library, which needs a database. That is checked before any password is asked for. */
export async function loggedInToDatabase(address: string, options?: ServerOptions): Promise<ServerSettings> {
  requireDatabase(serverSettings(address));
  return loggedIn(address, options);
}

/** Stops what another connection is running. If that cannot be done, the statement just runs to its end. */
export async function killQuery({ options }: ServerSettings, thread: number): Promise<void> {
  const connection = await createConnection(options).catch(() => undefined);
  await connection?.query(`KILL QUERY ${thread}`).catch(() => undefined);
  connection?.destroy();
}
