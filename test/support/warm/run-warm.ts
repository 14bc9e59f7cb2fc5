import { execFileSync, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, truncateSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inject } from 'vitest';

/** Both ends of a new pipe. Unlike those that `spawn` makes, they can be used synchronously. */
function pipeAt(path) {
  execFileSync('mkfifo', [path]);
  // Opening either end alone would wait for the other.
  const [both, reading, writing] = ['r+', 'r', 'w'].map((flags) => openSync(path, flags));
  closeSync(both);
  return { reading, writing };
}

function start(program, env) {
  const folder = mkdtempSync(join(inject('runFolder'), 'warm-'));
  const [requests, answers] = ['requests', 'answers'].map((name) => pipeAt(join(folder, name)));
  const outputs = ['stdout', 'stderr'].map((name) => join(folder, name));
  const given = [...outputs.map((path) => openSync(path, 'a')), requests.reading, answers.writing];
  const args = [resolve('test/support/warm/child.cjs'), program];
  spawn(process.execPath, args, { env, stdio: ['ignore', ...given] }).unref();
  for (const file of given) closeSync(file);
  return { requests: requests.writing, answers: answers.reading, outputs };
}

let child;

/** Runs a command in a process that has run others, since starting Node and compiling take far longer than most commands. */
export function runWarm(program, args, env) {
  child ??= start(program, env);
  const { requests, answers, outputs } = child;
  const buffer = Buffer.alloc(100);
  const answer = () => buffer.toString('utf8', 0, readSync(answers, buffer));
  writeFileSync(requests, `${JSON.stringify(args.map(String))}\n`);
  const { status, isLast } = JSON.parse(answer() || '{ "status": null, "isLast": true }');
  if (isLast) {
    // The pipe closes when the process has gone.
    answer();
    for (const file of [requests, answers]) closeSync(file);
    child = undefined;
  }
  const [stdout, stderr] = outputs.map((path) => readFileSync(path, 'utf8'));
  for (const path of outputs) truncateSync(path);
  return { status, stdout, stderr };
}
