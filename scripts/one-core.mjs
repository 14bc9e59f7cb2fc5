import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * esbuild starts a new file for each set of dynamic imports that share some code, and each file costs Node a
 * millisecond. This plugin makes them all reach the whole of what loads at the start, which so stays one file.
 */
export function oneCore(core, { inputs }) {
  const atStart = new Set([core]);
  const later = new Set();
  for (const path of atStart)
    for (const each of inputs[path]?.imports ?? []) if (each.kind !== 'dynamic-import') atStart.add(each.path);
  for (const { imports } of Object.values(inputs))
    for (const { kind, path } of imports)
      if (kind === 'dynamic-import' && path.startsWith('src/') && !atStart.has(path)) later.add(resolve(path));
  return {
    name: 'one-core',
    setup(bundler) {
      bundler.onLoad({ filter: /\.tsx?$/ }, ({ path }) => {
        if (!later.has(path)) return undefined;
        const contents = `import ${JSON.stringify(resolve(core))};\n${readFileSync(path, 'utf8')}`;
        return { contents, loader: path.endsWith('x') ? 'tsx' : 'ts' };
      });
    },
  };
}
