import { LOANS } from '../circulation/loans.js';
import { PARTS } from '../circulation/parts.js';
import { followBorrowers, followItemLinks, followItems } from '../circulation/rules/following.js';
import { Amendments } from '../links/amendments.js';
import { LINKS } from '../links/links.js';
import { RecordLinks } from '../links/record-links.js';
import { followConcerts, followWorks, linkEntries } from '../repertoire/following.js';
import { PROGRAMMES } from '../repertoire/tables.js';
import { Works } from '../repertoire/works.js';
import { builtInAs, presentBuiltIn, withStartedTables } from '../store/built-in-tables.js';
import type { Objection, Rule } from '../store/rule.js';
import { allRows } from '../store/store.js';
import { brokenLinks } from './broken-links.js';

/** What refers to a record, a borrower or a concert stays with it through every change. */
export const LINK_RULE: Rule = {
  async enforce(store, changeSet, objectTo) {
    const overview = await store.overview();
    const tables = withStartedTables(overview, changeSet);
    if (![LOANS, PARTS, PROGRAMMES, LINKS].some((table) => presentBuiltIn(tables, table))) return changeSet;
    const draft = new Amendments(store, overview, changeSet);
    const object = (objection: Objection): void => {
      if (!draft.isUnstoppable) objectTo(objection);
    };
    const links = await RecordLinks.of(draft);
    await linkEntries(draft, links);
    await links.follow((rows) => allRows(store.select({ query: new Works(overview.catalog).query(rows) })));
    await followItems(draft, links);
    await followItemLinks(draft, links, object);
    await followWorks(draft, links, object);
    await followBorrowers(draft, object);
    await followConcerts(draft, object);
    return draft.changeSet;
  },
  async faults(store) {
    const table = builtInAs(await store.overview(), LINKS).name;
    return (await brokenLinks(store)).map(({ link, fact }) => ({
      table,
      row: link,
      problem: `${fact} Say which record it is now, or that it has gone, with: musiclib-tui links ${link.id}`,
    }));
  },
};
