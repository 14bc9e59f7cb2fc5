// Runs one command after another, each in a new instance of the built program. Only compiled code and libraries are kept.
const { readdirSync, readFileSync, readlinkSync, readSync, writeSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const [REQUESTS, ANSWERS] = [3, 4];
const launcher = process.argv[2];
const filename = join(dirname(launcher), 'program.js');
const url = pathToFileURL(filename);
const program = new Script(readFileSync(filename, 'latin1'), { filename }).runInThisContext();

/** The files and sockets that are open, apart from Node's own. */
function openCount() {
  const targets = readdirSync('/proc/self/fd').flatMap((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return [];
    }
  });
  return targets.filter((target) => !/^(anon_inode:|pipe:|\/dev\/null)/.test(target)).length;
}

const listeners = () =>
  [process, process.stdout, process.stderr].flatMap((emitter) =>
    emitter.eventNames().flatMap((event) => emitter.rawListeners(event).map((listener) => [emitter, event, listener])),
  );

function nextArguments() {
  const chunks = [];
  while (chunks.at(-1)?.at(-1) !== 10) {
    const chunk = Buffer.alloc(1 << 16);
    const length = readSync(REQUESTS, chunk);
    // The tests have ended.
    if (length === 0) process.kill(process.pid, 'SIGKILL');
    chunks.push(chunk.subarray(0, length));
  }
  return JSON.parse(Buffer.concat(chunks));
}

function runNext() {
  process.argv = [process.execPath, launcher, ...nextArguments()];
  program(createRequire(url), url.href, (file) => import(new URL(file, url)));
}

/** Whether the command has left anything that only the end of the process puts right. */
const mustEnd = () =>
  openCount() !== openAtFirst ||
  process.listeners('exit').some((listener) => !ownListeners.has(listener)) ||
  process.stdin.readableFlowing !== null ||
  process.stdin.destroyed ||
  process.memoryUsage.rss() > 2 ** 29;

process.on('exit', (status) => writeSync(ANSWERS, JSON.stringify({ status, isLast: true })));
process.on('beforeExit', (status) => {
  if (mustEnd()) return;
  for (const [emitter, event, listener] of listeners()) if (!ownListeners.has(listener)) emitter.off(event, listener);
  process.exitCode = undefined;
  writeSync(ANSWERS, JSON.stringify({ status }));
  setImmediate(runNext);
});
const ownListeners = new Set(listeners().map(([, , listener]) => listener));
const openAtFirst = openCount();
runNext();
