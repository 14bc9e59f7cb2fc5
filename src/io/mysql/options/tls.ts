import { createPublicKey } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ConnectionOptions, SslOptions } from 'mysql2';
import { Refusal } from '../../../model/refusal.js';
import { explained } from '../../system/system-error.js';

type Settings = ReadonlyMap<string, string>;

const MODES = ['disabled', 'preferred', 'required', 'verify_ca', 'verify_identity'];
const IMPLY_VERIFYING = ['ssl-ca', 'ssl-capath', 'ssl-cert', 'ssl-cipher'];

export function isOn(value: string | undefined): boolean | undefined {
  return value === undefined ? undefined : !/^(0|false|off|no|disabled)$/i.test(value);
}

/** Undefined where the settings say nothing of TLS. */
function modeIn(settings: Settings): string | undefined {
  const mode = settings.get('ssl-mode')?.toLowerCase().replace('-', '_');
  if (mode && !MODES.includes(mode)) throw new Refusal(`There is no such ssl-mode. Use one of: ${MODES.join(', ')}.`);
  if (mode) return mode;
  const [ssl, skips, verifies] = ['ssl', 'skip-ssl', 'ssl-verify-server-cert'].map((name) => isOn(settings.get(name)));
  if (ssl === false || skips) return 'disabled';
  return ssl || verifies || IMPLY_VERIFYING.some((name) => settings.get(name)) ? 'verify_identity' : undefined;
}

function filesIn(folder: string): string[] {
  return readdirSync(folder)
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** For a login without TLS. As in the mysql client, the key is asked for only on request, since anyone could answer. */
export function publicKeyFor(setting: (name: string) => string | undefined): ConnectionOptions {
  const path = setting('server-public-key-path');
  if (!path) return { allowPublicKeyRetrieval: !!isOn(setting('get-server-public-key')) };
  let serverPublicKey: Buffer;
  try {
    serverPublicKey = readFileSync(path);
  } catch (error) {
    throw explained(error, `read the server-public-key-path file ${path}`);
  }
  try {
    if (createPublicKey(serverPublicKey).asymmetricKeyType === 'rsa') return { serverPublicKey };
  } catch {
    // The refusal below says more than the library's error.
  }
  throw new Refusal(`${path} holds no RSA public key. Give a copy of the server's public_key.pem.`);
}

/** `given` are the address's settings, which come before the option file's. */
export function tlsFor(given: Settings, filed: Settings, isSocket: boolean): { ssl?: SslOptions; isOptional: boolean } {
  const mode = modeIn(given) ?? modeIn(filed) ?? 'preferred';
  const isOptional = mode === 'preferred';
  if (mode === 'disabled' || (isOptional && isSocket)) return { isOptional };
  const read = (name: string): Buffer[] => {
    const path = given.get(name) ?? filed.get(name);
    try {
      return path ? (name === 'ssl-capath' ? filesIn(path) : [path]).map((file) => readFileSync(file)) : [];
    } catch (error) {
      throw explained(error, `read the ${name} file ${path}`);
    }
  };
  const hasAuthority = ['ssl-ca', 'ssl-capath'].some((name) => given.get(name) ?? filed.get(name));
  const ssl: SslOptions = {
    ca: hasAuthority ? [...read('ssl-ca'), ...read('ssl-capath')] : undefined,
    cert: read('ssl-cert')[0],
    key: read('ssl-key')[0],
    ciphers: given.get('ssl-cipher') ?? filed.get('ssl-cipher'),
    rejectUnauthorized: mode.startsWith('verify'),
    // Anyone can get a certificate from a public authority, so without one of your own only the name proves anything.
    verifyIdentity: mode === 'verify_identity' || (mode === 'verify_ca' && !hasAuthority),
  };
  return { ssl, isOptional };
}
