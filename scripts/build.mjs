import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { oneCore } from './one-core.mjs';

// In Node these packages read their tables from files beside them. Their browser builds have the tables inside.
const selfContainedFonts = {
  name: 'self-contained-fonts',
  setup(bundler) {
    const entries = {
      fontkit: 'fontkit/dist/browser/index.js',
      '#binary-trie': 'unicode-properties/binaryTrie.browser.js',
    };
    bundler.onResolve({ filter: /^(fontkit|#binary-trie)$/ }, ({ path }) => ({
      path: resolve('node_modules', entries[path]),
    }));
  },
};

const lazyStringWidth = {
  name: 'lazy-string-width',
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer.startsWith(resolve('src')) ? { path: resolve('scripts/lazy-string-width.mjs') } : undefined,
    );
  },
};

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: !process.env.READABLE_BUILD,
  metafile: true,
};

function bundle(entryPoints, { plugins = [], write = true } = {}) {
  return build({
    ...forNode,
    entryPoints,
    write,
    outdir: 'dist',
    // Each dynamic import becomes a file of its own, which is parsed only when its feature is used.
    splitting: true,
    format: 'esm',
    plugins: [selfContainedFonts, lazyStringWidth, ...plugins],
    external: ['fs-native-extensions'],
    alias: { 'react-devtools-core': './scripts/no-devtools.mjs' },
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
    banner: {
      js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
    },
  });
}

rmSync('dist', { recursive: true, force: true });
const main = { 'musiclib-tui': 'src/cli/main.ts' };
const trial = await bundle(main, { write: false });
const built = await Promise.all([
  bundle(main, { plugins: [oneCore('src/cli/program.ts', trial.metafile)] }),
  bundle({ index: 'src/api/index.ts', 'sqlite-worker': 'src/io/sql/sqlite-worker.ts' }),
  build({ ...forNode, entryPoints: ['string-width'], outfile: 'dist/string-width.cjs' }),
]);

const program = 'dist/musiclib-tui.js';
writeFileSync(program, `#!/usr/bin/env node\n${readFileSync(program, 'utf8')}`);
chmodSync(program, 0o755);

// The API's types are written to stand alone, so these files are all that a program needs.
const declarations = mkdtempSync(join(tmpdir(), 'musiclib-types-'));
const emit = [
  '--noEmit',
  'false',
  '--declaration',
  '--emitDeclarationOnly',
  '--noCheck',
  '--rootDir',
  '.',
  '--outDir',
  declarations,
];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...emit], { stdio: ['ignore', 2, 2] });
for (const name of ['index.d.ts', 'types.d.ts', 'sql-types.d.ts'])
  copyFileSync(join(declarations, 'src/api', name), join('dist', name));
rmSync(declarations, { recursive: true });

copyFileSync('node_modules/@sqlite.org/sqlite-wasm/sqlite-wasm/jswasm/sqlite3.wasm', 'dist/sqlite3.wasm');
const FONTS = 'node_modules/dejavu-fonts-ttf';
for (const font of ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'])
  copyFileSync(`${FONTS}/ttf/${font}`, `dist/${font}`);

// The bundle holds copies of these packages, so it carries their licences.
const packages = new Set(
  built
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...packages, FONTS].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(72)}\n`));
