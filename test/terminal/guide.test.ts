import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { openTerminal } from '../support/terminal.js';

const test = testNeeding('tmux');
const examples = readFileSync('docs/guides/catalog.md', 'utf8')
  .split(/^## /m)
  .filter((section) => section.startsWith('Example: '));
const quotedIn = (cell) => Array.from(cell.matchAll(/`(.*?)`/g), ([, text]) => text);

function keysIn(cell) {
  return Array.from(cell.matchAll(/`(.*?)`|[\w+]+/g), ([word, text]) => text ?? `<${word.replace('Ctrl+', '^')}>`);
}

test('the guide begins with two examples', () => {
  expect(examples).toHaveLength(2);
});

for (const example of examples)
  test(`the guide's ${example.split('\n')[0]} goes as it says`, async () => {
    const [, file] = /Run `musiclib-tui (\S+)`/.exec(example);
    const steps = example
      .split('\n')
      .filter((line) => line.startsWith('| '))
      .slice(2);
    const { type, sees, screen } = await openTerminal([join(scratch(), file)]);
    for (const [, , keys, shown] of steps.map((step) => step.split('|'))) {
      for (const key of keysIn(keys)) {
        const before = screen();
        type(key);
        // Otherwise Esc and the next key could be read as one chord.
        if (key === '<Esc>') await expect.poll(screen).not.toBe(before);
      }
      for (const text of quotedIn(shown)) await sees(text);
    }
    expect(steps.length).toBeGreaterThan(5);
  });
