import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { linesIn, linesOf, notesOf, sourceOf } from './source.js';

const dict = (entries) =>
  `<dict>${Object.entries(entries)
    .map(([key, value]) => `<key>${key}</key>${/^</.test(value) ? value : `<string>${value}</string>`}`)
    .join('')}</dict>`;

test('an iTunes library gives its music, and names what it leaves out', async () => {
  const library = dict({
    Tracks: dict({
      1: dict({
        'Track ID': 1,
        Name: 'Mass',
        Album: 'Voices',
        Composer: 'Holm',
        'Total Time': 273_400,
        Location: 'file:///a.mp3',
      }),
      2: dict({ Name: 'News', Podcast: '<true/>' }),
    }),
    Playlists: `<array>${dict({ Name: 'All', 'Playlist Items': `<array>${dict({ 'Track ID': 1 })}</array>` })}</array>`,
  });
  const source = await sourceOf(
    `<?xml version="1.0"?><!DOCTYPE plist PUBLIC "a" "b"><plist version="1.0">${library}</plist>`,
  );
  expect(linesOf(source)).toEqual(['Title|Composer|Album|Duration', 'Mass|Holm|Voices|4:33']);
  expect(source.warnings).toMatchObject([{ row: 2, isLeftOut: true }]);
  expect(notesOf(source)).toMatch(/Track ID, Location.*1 playlist/s);
});

test("the quotes in iTunes' text export are text", async () => {
  const lines = ['Name|Artist|Composer|Album', '"Hen"|Quay Band|Holm|A', '"Open|B|C|12"', 'Ode|D||'];
  const text = `\ufeff${lines.join('\r').replaceAll('|', '\t')}\r`;
  expect(await linesIn(Buffer.from(text, 'utf16le'))).toEqual(lines);
});

test('a Tellico collection gives its entries, zipped or not', async () => {
  const xml = `<tellico syntaxVersion="11"><collection title="Shelf"><fields><field name="back" type="10"/></fields>
    <entry id="1"><title>Sea</title><artists><artist>Quay Band</artist><artist>Bo</artist></artists><back>a.png</back>
    <tracks><track><column>Tide</column><column>4:33</column></track></tracks><bought><year>1974</year><month>5</month><day>1</day></bought></entry>
    <images><image id="a.png"/></images></collection><borrowers><borrower name="Ann"><loan entryRef="1"/></borrower></borrowers></tellico>`;
  for (const file of [xml, zipSync({ 'tellico.xml': strToU8(xml) })]) {
    const source = await sourceOf(file);
    expect(linesOf(source)).toEqual(['title|artist|track|bought', 'Sea|Quay Band; Bo|Tide (4:33)|1974-05-01']);
    expect(notesOf(source)).toMatch(/back.*1 loan/s);
  }
});
