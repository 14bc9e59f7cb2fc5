import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { buildLibraries, separateLibraries } from './libraries.mjs';
import { licenceNotices } from './licences.mjs';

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

/** Gives imports of `path` from files under `folder` another module, from scripts/bundled. */
const standIn = (path, folder, file) => ({
  name: file,
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${path}$`) }, ({ importer }) =>
      importer.startsWith(resolve(folder)) ? { path: resolve('scripts/bundled', file) } : undefined,
    );
  },
});

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: !process.env.READABLE_BUILD,
  metafile: true,
  external: ['fs-native-extensions'],
  define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
};
const plugins = [standIn('string-width', 'src', 'string-width.mjs'), separateLibraries];
const asModule = {
  ...forNode,
  format: 'esm',
  outdir: 'dist',
  outExtension: { '.js': '.mjs' },
  banner: {
    js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
  },
};

// The program is a plain script that the launcher calls, because Node 20 cannot keep the bytecode of an ES module.
const asScript = {
  ...forNode,
  format: 'cjs',
  // For a crash report. Short lines keep the map right where `saveBytecode` lengthens one.
  sourcemap: 'external',
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { ...forNode.define, 'import.meta.url': 'programUrl' },
  banner: { js: '(function (require, programUrl, importBeside) { "use strict";' },
  footer: { js: '})' },
};

function saveBytecode(filename, cache) {
  // ASCII is read many times faster than UTF-8. esbuild has left other characters only in regular expressions.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const source = readFileSync(filename, 'utf8').replace(/[^\0-\x7f]/g, escaped);
  writeFileSync(filename, source);
  const home = mkdtempSync(join(tmpdir(), 'musiclib-build-'));
  const catalog = join(home, 'library.txt');
  for (const end of ['', '.d']) cpSync(`fixtures/demo.txt${end}`, catalog + end, { recursive: true });
  execFileSync(process.execPath, ['scripts/save-bytecode.mjs', resolve(filename), cache, catalog], {
    env: { HOME: home, TERM: 'xterm', LANG: 'C.UTF-8' },
  });
  rmSync(home, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
const built = await Promise.all([
  build({
    ...asScript,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/program.js',
    plugins: [
      standIn('../ink/index.js', 'src', 'ink.mjs'),
      standIn('node:child_process', 'node_modules/commander', 'nothing.mjs'),
      ...plugins,
    ],
  }),
  build({
    ...asModule,
    entryPoints: {
      index: 'src/api/index.ts',
      ink: 'src/ui/ink/index.ts',
      'sqlite-worker': 'src/io/sql/sqlite-worker.ts',
    },
    plugins: [standIn('react-devtools-core', 'node_modules/ink', 'nothing.mjs'), ...plugins],
  }),
  ...buildLibraries({ ...forNode, plugins: [selfContainedFonts] }),
]);
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
saveBytecode('dist/program.js', `dist/${process.version}-${process.arch}.cache`);
copyFileSync('scripts/bundled/launcher.cjs', 'dist/musiclib-tui.js');
chmodSync('dist/musiclib-tui.js', 0o755);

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
  copyFileSync(join(declarations, 'src/api', name), join('dist', name.replace('index.d.ts', 'index.d.mts')));
rmSync(declarations, { recursive: true });
const registry = await build({
  entryPoints: ['src/model/tables/types/index.ts'],
  bundle: true,
  format: 'esm',
  write: false,
});
const { TYPE_NAMES } = await import(`data:text/javascript,${encodeURIComponent(registry.outputFiles[0].text)}`);
writeFileSync(
  'dist/field-type.d.ts',
  `export type FieldType = ${TYPE_NAMES.map((name) => `'${name}'`).join(' | ')};\n`,
);

copyFileSync('node_modules/@sqlite.org/sqlite-wasm/sqlite-wasm/jswasm/sqlite3.wasm', 'dist/sqlite3.wasm');
const FONTS = 'node_modules/dejavu-fonts-ttf';
for (const font of ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'])
  copyFileSync(`${FONTS}/ttf/${font}`, `dist/${font}`);

const bundled = built.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licenceNotices([...bundled, `${FONTS}/package.json`]));
