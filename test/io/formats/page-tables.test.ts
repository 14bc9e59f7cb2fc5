import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { linesIn, linesOf, sourceOf } from './source.js';

const table = (...rows) => `<table>${rows.map((row) => `<tr><td>${row.replaceAll('|', '<td>')}`).join('')}</table>`;
const LIST = ['Title|Composer', 'Mass|Holm'];

test.each([
  ['a bare table under the name of a workbook', table(...LIST)],
  [
    'layout and navigation',
    `<html><table><tr><td>${table('<a href=a>Home</a>|<a href=b>About</a>', '<a href=c>News</a>|<a href=d>Join</a>')}<td>${table(...LIST)}<tr><td>Us<td>2026</table>`,
  ],
  ['unclosed and stray tags', `<html>${table('<font><b>Title|Composer</td></td>', 'Mass|<i>Holm')}`],
  [
    'text that is not shown',
    `<html>${table(LIST[0], '<span style="display: none">0</span>Mass<script>x</script>|Holm<sup class="reference">[1]</sup>')}`,
  ],
  [
    "Google Sheets' frame",
    '<meta charset="utf-8"><table class="waffle"><thead><tr><th class="row-header freezebar-origin-ltr"></th><th class="column-headers-background">A</th><th class="column-headers-background">B</th></thead><tr><th class="row-headers-background">1</th><td>Title<td class="freezebar-cell"><td>Composer<tr><th class="row-headers-background">2</th><td>Mass<td class="freezebar-cell"><td>Holm</table>',
  ],
])('a page with %s gives its list alone', async (_, page) => {
  const source = await sourceOf(page, 'a.xls');
  expect([linesOf(source), source.sheets]).toEqual([LIST, undefined]);
});

test('cells are where a browser shows them, with their entities and line breaks', async () => {
  const page =
    '<table><tr><th>Composer<th>Title<th>Year<tr><td rowspan=2>Faur&eacute;<td colspan=2>A&nbsp;&amp;\n B<br>C<tr><td>Ode<td>1<tr><td colspan=2>x<td>2</table>';
  expect(await linesIn(page)).toEqual(['Composer|Title|Year', 'Fauré|A & B\nC', 'Fauré|Ode|1', 'x||2']);
});

test("a page's charset is believed, unless the page is UTF-8", async () => {
  const page = `<html><meta http-equiv="Content-Type" content="text/html; charset=iso-8859-9">${table(LIST[0], 'Şarkı|Ünal')}`;
  for (const bytes of [iconv.encode(page, 'iso-8859-9'), Buffer.from(page)])
    expect((await linesIn(bytes))[1]).toBe('Şarkı|Ünal');
});

test('tables of the same columns are one list under their headings, and another table is a sheet', async () => {
  const page = `<html><h1>Ours</h1><h2>Holm</h2>${table('Title|Year', 'Mass|1')}<h2>Marsh</h2>${table('Year|Title|Notes', '2|Ode|x')}<h2>Hours</h2>${table('Day|Open', 'Monday|9', 'Friday|10', 'Sunday|11')}`;
  const source = await sourceOf(page);
  expect(linesOf(source)).toEqual(['Title|Year|Notes|heading', 'Mass|1||Holm', 'Ode|2|x|Marsh']);
  expect(source).toMatchObject({
    handedDown: ['heading'],
    sheets: [{ isRead: true }, { name: 'Hours', isRead: false }],
  });
});

test('XML whose root is called table is not a page', async () => {
  expect(await linesIn('<table><row><title>Mass</title></row></table>')).toEqual(['title', 'Mass']);
});

test('Markdown cells are read as they are shown, and none is dropped', async () => {
  const text =
    '# Ours\n\n* tidy\n\nTitle | Composer\n:--|--:\n**A** \\| `b` | [Holm](http://x/a_b) | more\n[C][1]<br>D &amp; <SATB> | 2*3 snake_case_name\n\nThe end.\n\n[1]: http://y\n';
  const source = await sourceOf(text, 'a.txt');
  expect(source.rows.map(({ cells }) => cells)).toEqual([
    ['Title', 'Composer'],
    ['A | b', 'Holm', 'more'],
    ['C\nD & <SATB>', '2*3 snake_case_name'],
  ]);
  expect(source.warnings).toMatchObject([{ row: 7, text: expect.stringContaining('more cells') }]);
  expect(source.rows[1]).toMatchObject({ number: 7, formerly: expect.arrayContaining(['[Holm](http://x/a_b)']) });
});

test('Markdown hands down each depth of heading that tells its tables apart', async () => {
  const works = (title) => `\n| Work | Scoring |\n|---|---|\n| ${title} | Choir |\n\n`;
  const text = `# Ours\n## *Holm*\n### Sacred${works('Mass')}### Secular${works('Ode')}\`\`\`${works('Sample')}\`\`\`\nMarsh\n-----\n${works('Lights')}`;
  expect(await linesIn(text, 'a.md')).toEqual([
    'Work|Scoring|heading|subheading',
    'Mass|Choir|Holm|Sacred',
    'Ode|Choir|Holm|Secular',
    'Lights|Choir|Marsh|',
  ]);
});

test('a table inside a cell does not make a CSV file Markdown or a page', async () => {
  const { format } = await sourceOf(`Title,Notes\nMass,"\n| a | b |\n|---|---|\n${table('a|b')}"\n`);
  expect(format).toContain('commas');
});
