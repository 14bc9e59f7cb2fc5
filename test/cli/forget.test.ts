import { appendFileSync, chmodSync, chownSync, cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { draftFolder } from '../../src/io/file/file-drafts.js';
import { forget } from '../../src/model/forgetting/forget.js';
import { deskOf, everythingKept } from '../model/forgetting/desk.js';
import { publicProgram } from '../support/accounts.js';
import { choirFile } from '../support/catalogs/choir.js';
import { catalogFile, openLibrary, scratch, textOf } from '../support/library.js';
import { testNeeding } from '../support/needs.js';
import { json, run } from '../support/program.js';
import { everyStore } from '../support/stores.js';

const FORGET = ['borrowers', 'forget', 'Ann Quill', '-y'];

function runAll(target, ...commands) {
  for (const args of commands) expect(run(target, args), args.join(' ')).toMatchObject({ status: 0 });
}

async function withLoan(target = catalogFile()) {
  const { store } = await openLibrary(target);
  const desk = deskOf(store);
  await desk.list('Ann Quill', { email: 'aq@example.org' });
  await desk.borrowAndReturn('001', 'Ann Quill');
  await desk.borrowAndReturn('002', 'Bob');
  return { path: target, store, desk };
}

const draftOf = (table, values) =>
  JSON.stringify({ version: 1, time: '2026-01-01T00:00:00Z', pid: 2 ** 30, table, values });

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  test('it needs a yes, and then cleans statements, parts, drafts and later backups', async () => {
    const target = await targetFor(choirFile());
    runAll(
      target,
      ['lend', '010/7', '--to', 'Ann Quill'],
      ['lend', '011', '--to', 'Bob'],
      ['sql', '--write', "UPDATE loans SET due = '2031-01-01' WHERE borrower LIKE '%Quil%'"],
      ['sql', '--write', "UPDATE loans SET due = '2032-01-01' WHERE borrower <> 'Ann Quill'"],
      ['sql', '--write', "UPDATE loans SET due = '2033-01-01' WHERE borrower = 'Bob'"],
      ['parts', 'missing', '010/7'],
      ['delete', '--table', 'loans', 'borrower:ann'],
    );
    const drafts = target.startsWith('mysql') ? draftFolder(undefined, target).path : `${target}.d`;
    mkdirSync(drafts, { recursive: true });
    writeFileSync(join(drafts, 'draft-1-1-1.json'), draftOf('loans', { borrower: 'Ann Quill' }));
    writeFileSync(join(drafts, 'draft-1-2-2.json'), draftOf('loans', { borrower: 'Bob' }));
    expect(run(target, FORGET.slice(0, -1))).toMatchObject({ status: 2, stderr: expect.stringContaining('add --yes') });
    expect(run(target, ['borrowers', 'forget', '-y']).stderr).toContain('Give either a name or --before');
    expect(await everythingKept(target)).toContain('quill');

    const backups = ['b.json', 'b.xml'].map((name) => join(scratch(), name));
    runAll(target, FORGET, ...backups.map((file) => ['backup', '-o', file]));
    expect([await everythingKept(target), ...backups.map(textOf)].join()).not.toMatch(/quil/i);
    expect(readdirSync(drafts).filter((name) => name.startsWith('draft'))).toEqual(['draft-1-2-2.json']);
    const summaries = json(target, 'history').map(({ summary }) => summary);
    expect(summaries.slice(2, 5)).toEqual([
      expect.stringMatching(/as missing, ending the loan to \(forgotten\)$/),
      expect.stringContaining("borrower = 'Bob'"),
      'Changed 1 record by SQL: (forgotten)',
    ]);
    expect(run(target, FORGET)).toMatchObject({ status: 1, stderr: expect.stringContaining('does not know') });
  });
});

test('the copies of a fix, a damaged history and a restore are cleaned, and one made by hand is reported', async () => {
  const { path } = await withLoan();
  const [folder, backup] = [`${path}.d`, join(scratch(), 'b.json')];
  appendFileSync(join(folder, 'loans.txt'), '9|003|Ann  Quill||||2020-01-01||\n');
  runAll(path, ['modify', '--table', 'loans', 'id=9', '--set', 'copies=1']);
  appendFileSync(join(folder, 'borrowers.txt'), 'Cy\n');
  appendFileSync(join(folder, 'history.jsonl'), '{"table":"loans","after":{"borrower":"Ann Quill","cop\n');
  runAll(
    path,
    ['check', '--fix'],
    ['fields', 'set', 'borrower', '--table', 'loans', '--position', '2'],
    ['backup', '-o', backup],
    ['modify', '--table', 'borrowers', 'name:ann', '--set', 'name=Ann Wren'],
    ['restore', backup, '--replace'],
  );
  cpSync(join(folder, 'loans.txt'), join(folder, 'loans.txt~'));
  const { stderr } = run(path, FORGET);
  expect(stderr.match(/Warning: \S+/g)).toEqual(['Warning: library.txt.d/loans.txt~']);
  writeFileSync(join(folder, 'loans.txt~'), '');
  expect(await everythingKept(path)).not.toMatch(/quill|wren|aq@/);
  const copies = readdirSync(folder).filter((name) => /^loans.*bak$/.test(name));
  expect(copies.map((name) => textOf(join(folder, name)).includes('|Bob|'))).toEqual([true, true]);
  runAll(path, ['check']);

  // The checkpoints must agree with the new history, or more than this row would be seen.
  appendFileSync(join(folder, 'borrowers.txt'), 'Dee||||\n');
  expect(json(path, 'history')[0].summary).toBe('Another program added "Dee" (borrowers)');
});

test('an unsettled loss of the loans comes first, and the copy from before it goes too', async () => {
  const { path } = await withLoan();
  writeFileSync(`${path}.d/loans.txt`, '*musiclib table, version 1\n');
  expect(run(path, FORGET)).toMatchObject({ status: 2, stderr: expect.stringContaining('check --accept') });
  runAll(path, ['check', '--accept'], FORGET);
  expect(await everythingKept(path)).not.toContain('quill');
});

test('an entry that was found before the history was rewritten does not read other lines', async () => {
  const { path, store } = await withLoan();
  const [latest] = await (await openLibrary(path)).history();
  await forget(store, { name: 'Ann Quill' });
  await expect(latest.changes()).rejects.toThrow('rewritten the history');
});

testNeeding('root')("another user's draft is reported", async () => {
  const { path } = await withLoan();
  const [folder, user] = [`${path}.d`, 61001];
  for (const file of [dirname(path), path, folder, ...readdirSync(folder).map((name) => join(folder, name))])
    chownSync(file, user, user);
  writeFileSync(join(folder, 'draft-0-1-1.json'), draftOf('borrowers', { name: 'Ann Quill' }));
  chmodSync(join(folder, 'draft-0-1-1.json'), 0o600);
  expect(run(path, FORGET, { program: publicProgram(), uid: user, gid: user, cwd: '/' })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Warning: \S+draft-0-1-1.json is an unsaved form/),
  });
});

test('killed at any step, it has erased all or nothing, and a second run completes it', async () => {
  const outcomes = new Set();
  for (let step = 1; ; step++) {
    const { path, desk } = await withLoan();
    await desk.rename('Ann Quill', 'Ann Wren');
    const env = {
      FAIL_AT: `kill ${step}`,
      NODE_OPTIONS: `--require ${JSON.stringify(resolve('test/support/fail-at-step.cjs'))}`,
    };
    if (!run(path, ['borrowers', 'forget', 'Ann Wren', '-y'], { env }).stderr.includes('[injected')) break;
    const reader = deskOf((await openLibrary(path, { readOnly: true })).store);
    const isErased = (await reader.names()).length === 0;
    outcomes.add(isErased);
    expect(JSON.stringify(await reader.entries()).includes('Quill'), `step ${step}`).toBe(!isErased);

    const { store } = await openLibrary(path);
    expect((await forget(store, { name: 'Ann Wren' })).isFound, `step ${step}`).toBe(!isErased);
    expect(await everythingKept(path), `step ${step}`).not.toMatch(/quill|wren|aq@/);
    expect((await deskOf(store).entries()).slice(5).map(({ action }) => action)).toEqual(['modify', 'forget']);
  }
  expect(outcomes).toEqual(new Set([false, true]));
});
