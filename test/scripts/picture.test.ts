import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';

testNeeding('script')("the README's picture is the screen as it is now", () => {
  const path = join(scratch(), 'screen.svg');
  // None of these may reach the picture.
  const env = { ...process.env, NO_COLOR: '1', LC_ALL: 'C', TZ: 'Pacific/Kiritimati' };
  execFileSync(process.execPath, ['scripts/picture.mjs', path], { env });
  expect(
    textOf(path) === textOf('docs/pictures/browse.svg'),
    'Run `npm run picture`, and look at docs/pictures/browse.svg.',
  ).toBe(true);
});
