#!/usr/bin/env node
// Runs the program from the bytecode that the build saved. Another version of Node rejects that, and compiles afresh.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/program.js`;
let cachedData;
try {
  cachedData = readFileSync(`${__dirname}/program.cache`);
} catch {
  // It is only a short cut.
}
const program = new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext();
program(require, require('node:url').pathToFileURL(filename).href, (file) => import(file));
