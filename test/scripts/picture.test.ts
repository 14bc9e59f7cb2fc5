import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';

testNeeding('script')("the manual's pictures are the screen as it is now", () => {
  const path = scratch();
  // None of these may reach the picture.
  const env = { ...process.env, NO_COLOR: '1', LC_ALL: 'C', TZ: 'Pacific/Kiritimati' };
  execFileSync(process.execPath, ['scripts/picture.mjs', path], { env });
  const stale = readdirSync('docs/pictures').filter(
    (name) => textOf(join(path, name)) !== textOf(`docs/pictures/${name}`),
  );
  expect(stale, 'Run `npm run picture`, and look at them.').toEqual([]);
});
