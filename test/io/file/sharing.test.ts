import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { applyToText } from '../../../src/io/store/apply-to-text.js';
import { save } from '../../../src/model/changes/save.js';
import { editOf } from '../../../src/model/store/row-edits.js';
import { CATALOG, catalogFile, openLibrary, scratch, textOf } from '../../support/library.js';
import { asCommand } from '../../support/refusals.js';

const NEW = { composer: 'Zelenka', title: 'Miserere' };

async function holdLock(path) {
  const script = `require('fs-native-extensions').tryLock(require('fs').openSync(process.argv[1], 'a+')); console.log(); setInterval(() => {}, 1e6)`;
  const holder = spawn(process.execPath, ['-e', script, `${path}.d/lock`]);
  onTestFinished(() => holder.kill());
  await once(holder.stdout, 'data');
  return holder;
}

test('a writer waits visibly and not for ever, a reader does not wait, and the lock dies with its holder', async () => {
  const path = catalogFile();
  const holder = await holdLock(path);
  const impatient = await openLibrary(path, { patience: 400 });
  expect(await impatient.find()).toHaveLength(6);
  await expect(impatient.add(NEW)).rejects.toThrow('nothing was saved');
  await (await openLibrary(path)).add(NEW, { onWait: () => holder.kill('SIGKILL') });
  expect(textOf(path)).toContain('Miserere');
});

test('a writer keeps what an outside editor wrote, even in the middle of the save', async () => {
  const { path, store } = await openLibrary();
  let plans = 0;
  await store.write((state) => {
    if (plans++ === 0) appendFileSync(path, 'Onegin||||\n');
    return applyToText(
      state,
      { action: 'add', summary: '', changes: [{ table: 'records', after: NEW }] },
      { history: () => [] },
    );
  });
  expect(textOf(path)).toBe(`${CATALOG}Onegin||||\n*Zelenka\nMiserere||||\n`);
  expect(await (await openLibrary(path)).history()).toMatchObject([{ action: 'add' }, { action: 'outside' }]);
});

test('a change set is applied whole or not at all', async () => {
  const library = await openLibrary();
  const gone = { composer: 'Elgar, Edward', title: 'Never there' };
  await expect(library.edit('delete', [{ before: await library.one('swan') }, { before: gone }])).rejects.toThrow(
    'changed or deleted',
  );
  expect(textOf(library.path)).toBe(CATALOG);
  expect(await library.history()).toEqual([]);
});

test('a save keeps the mode and the link, and the folder is beside the real file and as private as it', async () => {
  const [path, link] = [catalogFile(CATALOG, null), join(scratch(), 'link.txt')];
  chmodSync(path, 0o640);
  symlinkSync(path, link);
  await (await openLibrary(link)).add(NEW);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect([path, `${path}.d`, `${path}.d/history.jsonl`].map((file) => statSync(file).mode & 0o777)).toEqual([
    0o640, 0o750, 0o640,
  ]);
  chmodSync(path, 0o600);
  await openLibrary(path);
  expect(statSync(`${path}.d`).mode & 0o777).toBe(0o700);
});

test('reading leaves no folder behind, and a protected or --read-only catalog is not written', async () => {
  const path = catalogFile(CATALOG, null);
  await expect(asCommand((await openLibrary(path, { readOnly: true })).add(NEW))).rejects.toThrow('--read-only');
  chmodSync(path, 0o444);
  await expect((await openLibrary(path)).add(NEW)).rejects.toThrow('no permission to write library.txt');
  expect(existsSync(`${path}.d`)).toBe(false);
});

test('a link planted in the folder is not written through', async () => {
  const [path, victim] = [catalogFile(), join(scratch(), 'victim')];
  writeFileSync(victim, '');
  symlinkSync(victim, `${path}.d/history.jsonl`);
  await expect((await openLibrary(path)).add(NEW)).rejects.toThrow('symbolic link');
  expect([textOf(victim), textOf(path)]).toEqual(['', CATALOG]);
});

test.each([
  ['history.jsonl', '{"format":"musiclib-history","version":3}\n'],
  ['pending.json', '{"version":2}\n'],
])('with a newer %s the catalog can be read, and changes are refused clearly', async (name, contents) => {
  const path = catalogFile();
  writeFileSync(`${path}.d/${name}`, contents);
  const library = await openLibrary(path);
  expect(await library.find()).toHaveLength(6);
  await expect(library.add(NEW)).rejects.toThrow('newer musiclib-tui');
  expect(textOf(`${path}.d/${name}`)).toBe(contents);
});

test('a long history reads back in order, past a damaged line and a large entry', async () => {
  const library = await openLibrary();
  await library.edit(
    'add',
    Array.from({ length: 3000 }, (_, index) => ({ after: { ...NEW, title: `No. ${index}` } })),
  );
  appendFileSync(`${library.path}.d/history.jsonl`, `{"id":7,"time${'x'.repeat(200_000)}`);
  await library.remove('swan');
  const entries = await library.history();
  expect(entries.map(({ id, count, user }) => [id, count, user])).toEqual([
    [2, 1, 'ann'],
    [1, 3000, 'ann'],
  ]);
  expect(await entries[1].changes()).toHaveLength(3000);
  expect(readdirSync(`${library.path}.d`).filter((name) => name.startsWith('pending'))).toEqual([]);
});

test('starting to track a new library is no reason to plan its first save again', async () => {
  const { store, table } = await openLibrary(catalogFile(''));
  let plans = 0;
  await save(store, async () => {
    plans++;
    return editOf(await table(), 'add', [{ after: NEW }]);
  });
  expect(plans).toBe(1);
});
