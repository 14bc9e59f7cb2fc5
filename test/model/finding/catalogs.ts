import { searchBest } from '../../../src/model/finding/best-search.js';
import { allRows } from '../../../src/model/store/store.js';
import { catalogFile } from '../../support/library.js';

const SCHEMA = `version = 1
[tables.records]
fields = [{ name = "title" }, { name = "performer1" }, { name = "number" }, { name = "barcode", unique = true }]`;

/** A catalog of each composer's lines. */
export const catalogOf = (sections) =>
  catalogFile(
    Object.entries(sections)
      .map(([composer, lines]) => `*${composer}\n${lines.join('\n')}\n`)
      .join(''),
    SCHEMA,
  );

export const found = async (library, text, options?) => searchBest(library.store, await library.table(), text, options);
export const bestRows = async (library, text) => allRows((await found(library, text)).selection);
export const bestTitles = async (library, text) => (await bestRows(library, text)).map(({ title }) => title);
