import { describe, expect } from 'vitest';
import { catalogFile, SCHEMA } from '../../support/library.js';
import { openScreen } from '../../support/screen.js';
import { everyStore } from '../../support/stores.js';

const WORKS =
  "*Holst\nAve Maria\nBrook Green\nL'Aube\nSongs, Book IX\nSongs, Book V\nThe Planets\nThe 7 Choruses\nPsalm\nTheme\n";
const SKIPPING = SCHEMA.replace('required = true', '$&, skip_articles = true');

describe.each(everyStore())('on %s', (_, test, targetFor) => {
  for (const [setting, schema] of Object.entries({ off: SCHEMA, on: SKIPPING }))
    test(`typing narrows the records by any word, with the setting ${setting}`, async () => {
      const { press } = await openScreen(await targetFor(catalogFile(WORKS, schema)));
      await press('<Enter>');
      for (const [typed, title] of [
        ['plan', 'The Planets'],
        ['the pl', 'The Planets'],
        ['them', 'Theme'],
        ['aube', "L'Aube"],
        ["l'a", "L'Aube"],
        ['7', 'The 7 Choruses'],
        ['ix songs', 'Songs, Book IX'],
        ['songs book 5', 'Songs, Book V'],
      ]) {
        const frame = await press(`<Home>${typed}`);
        expect(frame).toContain(`▸${title}`);
        expect(frame).toContain(`Only those with "${typed}"`);
      }
      expect(await press('<Home>the zither')).toContain('None here has');
    });
});
