import { createReadStream, type ReadStream } from 'node:fs';
import { connect } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'mysql2';
import { Refusal } from '../../model/refusal.js';
import { loginName } from '../system/login-name.js';
import { readOptionFile } from './options/option-file.js';
import { isOn, publicKeyFor, tlsFor } from './options/tls.js';

export interface ServerSettings {
  /** The address without its password or options, for titles and messages. */
  readonly name: string;
  readonly options: ConnectionOptions;
  /** For a person's own SQL. The library itself always speaks utf8mb4. */
  readonly charset?: string;
  readonly allowsLocalFiles: boolean;
  readonly allowsScripts: boolean;
  /** Likewise only for a person's own SQL. */
  readonly clientFlags: readonly string[];
  /** A server that does not offer TLS is spoken to without it. */
  readonly isTlsOptional: boolean;
  /** How long the first login took. A server that looks up its clients' names may need seconds for each. */
  readonly loginMs?: number;
}

const ALIASES: Readonly<Record<string, string>> = { charset: 'default-character-set' };
const URL_OPTIONS = [
  'socket',
  'compress',
  'charset',
  'ssl',
  'ssl-mode',
  'ssl-ca',
  'ssl-capath',
  'ssl-cert',
  'ssl-key',
  'ssl-cipher',
  'get-server-public-key',
  'server-public-key-path',
  'local-infile',
  'interactive',
  'found-rows',
  'multi-statements',
];
const FORM = 'Write it as mysql://USER@HOST:PORT/DATABASE, with %XX for special characters.';

function parseAddress(address: string): Map<string, string> {
  // Not the URL class, which rejects a socket's empty host and puts the whole address, password too, in its errors.
  const found =
    /^(?:mysql|mariadb):\/\/(?:([^:@/]*)(?::(.*))?@)?(\[[^\]]*\]|[^:/?@]*)(?::(\d+))?(?:\/([^?@]*))?(?:\?([^@]*))?$/is.exec(
      address,
    );
  if (!found) throw new Refusal(`The server's address cannot be read. ${FORM}`);
  const [, user, password, host, port, database, query] = found;
  const decoded = (text: string): string =>
    text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  const parts = Object.entries({ user, password, host: host?.replace(/^\[|\]$/g, ''), port, database });
  const settings = new Map(
    parts.flatMap(([name, value]): [string, string][] => (value ? [[name, decoded(value)]] : [])),
  );
  for (const [given, value] of new URLSearchParams(query)) {
    const name = given.replaceAll('_', '-');
    if (!URL_OPTIONS.includes(name))
      throw new Refusal(`The address has an unknown option. Use only: ${URL_OPTIONS.join(', ')}.`);
    settings.set(ALIASES[name] ?? name, value || 'true');
  }
  return settings;
}

export function requireDatabase({ options }: ServerSettings): void {
  if (!options.database) throw new Refusal(`The address names no database. ${FORM}`);
}

export function serverSettings(address: string): ServerSettings {
  const given = parseAddress(address);
  const filed = readOptionFile(join(homedir(), '.my.cnf'));
  const setting = (name: string): string | undefined => given.get(name) ?? filed.get(name);
  const [host = 'localhost', user = loginName(), database] = ['host', 'user', 'database'].map(setting);
  const port = Number(setting('port') ?? 3306);
  if (!(port >= 1 && port <= 65_535)) throw new Refusal(`The port must be from 1 to 65535. ${FORM}`);
  // As in the mysql client, a socket from the option file is only for localhost with no port given.
  const socketPath =
    given.get('socket') ?? (host === 'localhost' && !given.has('port') ? filed.get('socket') : undefined);
  const { ssl, isOptional: isTlsOptional } = tlsFor(given, filed, !!socketPath);
  const options: ConnectionOptions = {
    ...{ host, port, user, database, socketPath, ssl },
    ...publicKeyFor(setting),
    password: setting('password') ?? process.env.MYSQL_PWD,
    compress: isOn(setting('compress')),
    charset: 'utf8mb4_bin',
    connectTimeout: 8000,
    flags: ['-LOCAL_FILES'],
    // mysql2 gives TLS no name for an IP address, and the certificate would then be checked against "localhost".
    stream:
      ssl && !socketPath
        ? () => Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host })
        : undefined,
  };
  const name = `mysql://${user}@${socketPath ? 'localhost' : `${host}:${port}`}/${database ?? ''}`;
  const charset = setting('default-character-set')
    ?.replace(/^auto$/i, 'utf8mb4')
    .replace(/^utf8mb3/i, 'utf8');
  return {
    name,
    options,
    charset,
    isTlsOptional,
    allowsLocalFiles: !!isOn(setting('local-infile')),
    allowsScripts: isOn(setting('multi-statements')) ?? true,
    clientFlags: [
      ...(isOn(setting('interactive')) ? ['INTERACTIVE'] : []),
      ...(isOn(setting('found-rows')) === false ? ['-FOUND_ROWS'] : []),
    ],
  };
}

/** The server says which file it wants, so only one that the running statement names is sent. */
export function optionsForSql(
  { options, allowsLocalFiles, clientFlags }: ServerSettings,
  statement: () => string,
): ConnectionOptions {
  const infileStreamFactory = (path: string): ReadStream => {
    const isNamed =
      /^\s*LOAD\b/i.test(statement()) && [`'${path}'`, `"${path}"`].some((quoted) => statement().includes(quoted));
    return createReadStream(isNamed ? path : '');
  };
  return allowsLocalFiles
    ? { ...options, flags: [...clientFlags], infileStreamFactory }
    : { ...options, flags: ['-LOCAL_FILES', ...clientFlags] };
}
