import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { linesOf, notesOf, sourceOf } from './source.js';

test.each([
  ['windows-1252', ['Fauré|Élégie', 'Händel|Flöte', 'Pärt|Für Alina']],
  ['windows-1250', ['Dvořák|Píseň', 'Janáček|Šárka', 'Martinů|Hry']],
  ['windows-1251', ['Чайковский|Щелкунчик', 'Глинка|Жаворонок']],
  ['macintosh', ['Fauré|Élégie', 'Händel|Flöte', 'Pärt|Für Alina']],
])('a line in UTF-8 is read rightly in a file in %s', async (page, lines) => {
  const legacy = ['Composer|Title', ...lines];
  const source = await sourceOf(
    Buffer.concat([iconv.encode(`${legacy.join('\n')}\n`, page), Buffer.from('Bartók|Táncszvit\n')]),
  );
  expect(linesOf(source)).toEqual([...legacy, 'Bartók|Táncszvit']);
  expect(notesOf(source)).toContain(`${page}, but for the parts that are UTF-8`);
  expect(source.rows.map(({ formerly }) => formerly?.[0]).at(-1)).toMatch(/^Bart..k$/);
});

test.each([
  ['windows-1250', ['Dvořák|Píseň', 'Janáček|Šárka', 'Novak|TĚŠ SE']],
  ['cp866', ['Чайковский|Щелкунчик', 'Шостакович|Романс', 'X|раб']],
])('%s that is valid UTF-8 by accident stays as it is', async (page, lines) => {
  const all = ['Composer|Title', ...lines];
  expect(linesOf(await sourceOf(iconv.encode(all.join('\n'), page)))).toEqual(all);
});
