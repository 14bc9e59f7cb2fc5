import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openLibrary as openWithApi } from '../../../src/api/index.js';
import { changeField } from '../../../src/model/changes/field-edits.js';
import { save } from '../../../src/model/changes/save.js';
import { undo } from '../../../src/model/changes/undo.js';
import { catalogFile, openLibrary, SCHEMA, scratch, textOf } from '../../support/library.js';
import { json, run } from '../../support/program.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const AS_WRITTEN = ['A Sea Symphony', 'Job', 'Riders to the Sea', 'The Lark Ascending'];
const SKIPPING = ['Job', 'The Lark Ascending', 'Riders to the Sea', 'A Sea Symphony'];
const WORKS = `*Vaughan Williams, Ralph\n${AS_WRITTEN.join('\n')}\n`;
const titles = (rows) => rows.map(({ title }) => title);
const set = (library, name, settings) =>
  save(library.store, async () => changeField(library.store, await library.table(), name, settings));

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('lists, sorts and ranges skip articles from the setting to its undo, for every writer', async () => {
    const target = await targetFor(catalogFile(WORKS));
    const [library, other] = [await openLibrary(target), await openLibrary(target)];
    expect(titles(await other.find())).toEqual(AS_WRITTEN);
    await set(library, 'title', { skipArticles: true });
    await other.add({ composer: 'Vaughan Williams, Ralph', title: 'An Oxford Elegy' });
    const all = SKIPPING.toSpliced(2, 0, 'An Oxford Elegy');
    expect(titles(await other.find())).toEqual(all);
    expect(titles(await other.find('', { sort: { field: 'title', descending: true } }))).toEqual(all.toReversed());
    expect(titles(await other.find('title:k..p'))).toEqual(['The Lark Ascending', 'An Oxford Elegy']);
    await undo(library.store, 'ann', 1);
    expect(titles(await library.find())).toEqual(AS_WRITTEN.toSpliced(1, 0, 'An Oxford Elegy'));
  });

  test('the command sets it, and a printout, a copy and a backup keep it', async () => {
    const target = await targetFor(catalogFile(WORKS));
    const [copy, restored, backup] = ['copy.txt', 'restored.txt', 'backup.xml'].map((name) => join(scratch(), name));
    run(target, ['fields', 'set', 'title', '--skip-articles']);
    expect(json(target, 'fields')[0].rules).toBe('required, skips articles');
    expect(run(target, ['print']).stdout).toMatch(new RegExp(SKIPPING.join('[^]*')));
    run(undefined, ['copy', target, copy]);
    run(target, ['backup', '-o', backup]);
    run(restored, ['restore', backup]);
    for (const path of [copy, restored]) expect(titles(json(path, 'search'))).toEqual(SKIPPING);
    run(target, ['fields', 'set', 'title', '--no-skip-articles']);
    expect(titles(json(target, 'search'))).toEqual(AS_WRITTEN);
  });
});

test('the schema has version 2 only while a field skips articles, and the catalog keeps its bytes', async () => {
  const commented = `# version = 7\n${SCHEMA}`;
  const library = await openLibrary(catalogFile(WORKS, commented));
  const files = () => [textOf(library.path), textOf(`${library.path}.d/schema.toml`)];
  await set(library, 'title', { skipArticles: true });
  expect(files()).toEqual([
    WORKS,
    commented.replace('version = 1', 'version = 2').replace('required = true', '$&, skip_articles = true'),
  ]);
  await undo(library.store, 'ann');
  expect(files()).toEqual([WORKS, commented]);
});

test('the setting follows a renamed field, ends with a type that has no articles, and is refused for one', async () => {
  const library = await openLibrary();
  await set(library, 'performer1', { skipArticles: true });
  await set(library, 'performer1', { name: 'choir' });
  expect((await library.table()).fields[2].skipArticles).toBe(true);
  await set(library, 'choir', { type: 'shelfmark' });
  expect((await library.table()).fields[2].skipArticles).toBeUndefined();
  await expect(set(library, 'year', { skipArticles: true })).rejects.toThrow('only text can skip articles');
});

test('a program declares it', async () => {
  const library = await openWithApi(catalogFile());
  onTestFinished(() => library.close());
  const works = await library.declare('works', [{ name: 'title', key: true, skipArticles: true }]);
  for (const title of AS_WRITTEN) await works.add({ title });
  expect(titles(await works.search())).toEqual(SKIPPING);
});

test('Tools › Fields sets it', async () => {
  const { choose, press } = await openScreen(catalogFile(WORKS));
  await choose('Tools', 'Fields');
  expect(await press(`<Enter>${'<Down>'.repeat(8)}y<^S>`)).toContain('now files past articles');
  expect(await press('<Esc>')).toMatch(new RegExp(SKIPPING.join('[^]*')));
});
