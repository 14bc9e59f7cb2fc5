import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './library.js';

/** A copy of the built program that every user can read, wherever the checkout is. */
export function publicProgram() {
  const folder = scratch();
  chmodSync(folder, 0o755);
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const copy = (path) => cpSync(path, join(folder, path), { recursive: true });
  const copyPackage = (name) => {
    copy(`node_modules/${name}`);
    for (const dependency of Object.keys(packages[`node_modules/${name}`].dependencies ?? {})) copyPackage(dependency);
  };
  copy('dist');
  copy('package.json');
  copyPackage('fs-native-extensions');
  return join(folder, 'dist/musiclib-tui.js');
}
