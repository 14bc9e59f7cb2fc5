// Measures the built program against its targets, and its peers in the same run. docs/server/performance.md gives the method.
// Usage: npm run bench -- [--large CATALOG --small CATALOG] [--only PART,…]
//   [--servers SMALL_ADDRESS,LARGE_ADDRESS[,FEW_LOANS_ADDRESS]] [--against OTHER_CHECKOUT [--rounds N]]
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measureCommands, measureGrowth } from './commands.mjs';
import { measureConcerts } from './concerts.mjs';
import { measureBackup, measureCopy, measurePdf } from './copying.mjs';
import { measureDesk } from './desk.mjs';
import { generateCatalog } from './generate.mjs';
import { DESK_LIBRARIES, generateLibrary } from './generate-loans.mjs';
import { measureImport } from './importing.mjs';
import { compare } from './measuring.mjs';
import { measureFirstOrders, measureStartAfterEdits, measureWholeReads } from './reading.mjs';
import { measureSaves } from './saving.mjs';
import { measureKeys, measureSearch, measureServers, measureStart } from './screens.mjs';

const text = { type: 'string' };
const { values: options } = parseArgs({
  options: { large: text, small: text, servers: text, only: text, against: text, rounds: text },
});
const missing = ['script', 'vd', 'fzf', 'recsel', 'abook', 'mlr', 'sqlite3', 'mariadb'].filter(
  (name) => spawnSync('which', [name]).status,
);
if (missing.length > 0) {
  console.error(
    `Missing: ${missing.join(', ')}. Install visidata, fzf, recutils, abook, miller, sqlite3 and mariadb-server.`,
  );
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), 'musiclib-bench-'));
process.env.XDG_CACHE_HOME = join(folder, 'cache');
process.on('exit', () => rmSync(folder, { recursive: true }));

/** A given catalog is copied, because saving is measured too. */
function catalog(name, records, given) {
  const path = join(folder, `${name}.txt`);
  rmSync(`${path}.d`, { recursive: true, force: true });
  if (!given) generateCatalog(path, records);
  else
    for (const end of ['', '.d'])
      if (existsSync(realpathSync(given) + end)) cpSync(realpathSync(given) + end, path + end, { recursive: true });
  return path;
}

/** The desk's libraries, each with the target that `targetOf` gives for it. */
function deskLibraries(targetOf) {
  const entries = Object.entries(DESK_LIBRARIES).map(([name, { records }]) => [
    name,
    { records, target: targetOf(name) },
  ]);
  return Object.fromEntries(entries);
}

async function measureDesks() {
  await measureDesk(
    'on a file',
    deskLibraries((name) => generateLibrary(folder, name)),
  );
  if (!options.servers) return;
  const [small, large, fewLoans] = options.servers.split(',');
  await measureDesk(
    'on a server',
    deskLibraries((name) => ({ small, large, fewLoans })[name]),
  );
}

const [small, large] = [catalog('small', 60_000, options.small), catalog('large', 1_000_000, options.large)];
const parts = {
  start: () => measureStart(small, large),
  // Afresh, since it saves, and another build must not meet what this one stored.
  keys: () => measureKeys(small, catalog('large', 1_000_000, options.large)),
  search: () => measureSearch(small, catalog('large', 1_000_000, options.large)),
  commands: () => measureCommands(small, large),
  reading: () => measureWholeReads(large),
  edited: () => measureStartAfterEdits(catalog('edited', 1_000_000, options.large)),
  orders: () => measureFirstOrders(catalog('generated', 1_000_000)),
  import: () => measureImport(large),
  pdf: () => measurePdf(small),
  backup: () => measureBackup(catalog('remembered', 60_000, options.small)),
  copy: () => measureCopy(small),
  growth: () => measureGrowth(catalog('tenth', 60_000), catalog('tenfold', 600_000)),
  desk: measureDesks,
  saves: () => measureSaves(catalog('plain', 60_000), folder),
  concerts: () => measureConcerts(catalog('performed', 60_000, options.small)),
  servers: () => options.servers && measureServers(...options.servers.split(',')),
};
console.log('| Measure | Seen | Limit | Limit is | Holds |\n| --- | --- | --- | --- | --- |');
for (const part of options.only?.split(',') ?? Object.keys(parts))
  await (options.against
    ? compare(parts[part], resolve(options.against, 'dist/musiclib-tui.js'), Number(options.rounds ?? 2))
    : parts[part]());
