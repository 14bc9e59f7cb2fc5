import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { today } from '../../../src/model/circulation/loans.js';
import { askToForget } from '../../../src/ui/features/borrowers/forget.js';
import { deskOf, everythingKept } from '../../model/forgetting/desk.js';
import { openScreen } from '../../support/screen.js';

async function screenWithLoan() {
  const screen = await openScreen();
  const desk = deskOf(screen.session.store);
  await desk.list('Ann Quill');
  await desk.borrowAndReturn('001', 'Ann Quill');
  const start = (name?) => {
    screen.session.enqueue((session) => askToForget(session, name));
    return screen.settle();
  };
  return { ...screen, desk, start };
}

test('a borrower is forgotten only by moving to the yes', async () => {
  const { start, press, path } = await screenWithLoan();
  expect(await start('Ann Quill')).toMatch(/Forget this borrower\?.*This erases "Ann Quill"/s);
  await press('y<Enter>');
  expect(await everythingKept(path)).toContain('quill');
  await start('Ann Quill');
  expect(await press('<Down><Enter>')).toContain('Erased "Ann Quill"');
  expect(await everythingKept(path)).not.toContain('quill');
});

test('the form takes a name or a date, and what stays behind is shown', async () => {
  const { start, press, path, desk } = await screenWithLoan();
  writeFileSync(`${path}.d/notes`, 'Ring Ann Quill');
  await start();
  expect(await press('<^S>')).toContain('Give either a name or a date.');
  expect(await press('Nobody<^S>')).toContain('does not know "Nobody"');
  expect(await press(`<^U><Tab>${today()}<^S>`)).toContain('Forget these names?');
  expect(await press('<Down><Enter>')).toContain('library.txt.d/notes holds an erased name');
  expect(await desk.loans()).toMatchObject([{ borrower: '(forgotten)' }]);
  expect(await desk.names()).toEqual(['Ann Quill']);
});
