import { isCancellation, messageOf, Refusal } from '../../model/refusal.js';
import { codeOf } from '../system/system-error.js';

export const LOCK_TIMEOUT = 1205;
export const DEADLOCK = 1213;
export const NO_SUCH_TABLE = 1146;
export const ACCESS_DENIED = 1045;
export const UNKNOWN_VARIABLE = 1193;
/** A command or a table denied, or a server in read-only mode. */
export const NOT_ALLOWED = [1044, 1142, 1143, 1290, 1792];
/** A regular expression ran out of stack, or of time. */
export const PATTERN_TOO_COSTLY = [3698, 3699];
/** On the server, or for the account. */
export const TOO_MANY_CONNECTIONS = [1040, 1203, 1226];
/** Shutting down, a Galera node not ready, a killed connection, or one closed for idleness. */
const GOING_AWAY = [1047, 1053, 1927, 4031];
const NETWORK =
  /^(ECONN|EPIPE|ETIMEDOUT|ENOENT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|PROTOCOL_(CONNECTION_LOST|SEQUENCE_TIMEOUT|ENQUEUE))/;

export class LostConnection extends Refusal {
  constructor(name: string, reason: string | undefined) {
    super(`There is no connection to ${name} (${reason}). Check that the server is running; the screen keeps trying.`);
  }
}

export function numberOf(error: unknown): number {
  return (error as { errno?: number } | undefined)?.errno ?? 0;
}

export function isLost(error: unknown): boolean {
  return (
    error instanceof LostConnection ||
    NETWORK.test(codeOf(error) ?? '') ||
    GOING_AWAY.includes(numberOf(error)) ||
    /closed state/.test(messageOf(error))
  );
}

/** The driver's error in words. The server's own message never holds the password. */
export function explainedServerError(error: unknown, name: string): unknown {
  if (error instanceof Refusal || isCancellation(error)) return error;
  const reason = messageOf(error) || codeOf(error);
  if (isLost(error)) return new LostConnection(name, codeOf(error) ?? reason);
  const plugin = /unknown plugin (\w+)|(mysql_clear_password)/.exec(reason ?? '')?.findLast(Boolean);
  if (plugin)
    return new Refusal(
      `${name} asks for a login by ${plugin}, which this program cannot give. Ask for an account that uses mysql_native_password, caching_sha2_password or unix_socket.`,
    );
  if (/allowPublicKeyRetrieval/.test(reason ?? ''))
    return new Refusal(
      `${name} needs the password sent under TLS or under its public key. Turn TLS on, or give the key's file as server-public-key-path=FILE, in the address or in ~/.my.cnf. On a network that you trust, get-server-public-key asks the server for the key.`,
    );
  if (/SSL|TLS|CERT/.test(codeOf(error) ?? '')) {
    return new Refusal(
      `No secure connection to ${name} could be made (${reason}). Check the host's name, the ssl-ca file and the ssl-mode.`,
    );
  }
  if (numberOf(error) === ACCESS_DENIED) {
    return new Refusal(
      `${name} refused the login (${reason}). Give the password in ~/.my.cnf, in MYSQL_PWD, or at the prompt.`,
      { cause: error },
    );
  }
  return numberOf(error) > 0
    ? new Refusal(`${name} answered: ${reason}. Ask whoever looks after the server.`, { cause: error })
    : error;
}
