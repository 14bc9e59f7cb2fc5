// Usage: node save-bytecode.mjs PROGRAM CACHE CATALOG
// V8 saves only the functions that it has compiled, so this runs the screen once. All of the program's bytecode would
// take longer to read at every start than the rest takes to compile when it is first called.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const [filename, cache] = process.argv.splice(2, 2);
const url = pathToFileURL(filename);
const script = new Script(readFileSync(filename, 'latin1'), { filename });
const keyboard = Object.assign(new PassThrough(), { isTTY: true, setRawMode: () => keyboard });
// A jump, a move, a search and Ctrl+Q.
keyboard.write('wagner\r\x1b[B/symphony 5\r\x11');
Object.defineProperty(process, 'stdin', { value: keyboard });
process.stdout.isTTY = true;
process.on('exit', () => {
  // Twice, for the launcher to compare: V8 does not check saved bytecode for damage, and crashes on it.
  const bytecode = script.createCachedData();
  writeFileSync(cache, Buffer.concat([bytecode, bytecode]));
});
script.runInThisContext()(createRequire(url), url.href, (file) => import(new URL(file, url)));
