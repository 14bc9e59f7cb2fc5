import { expect, test, vi } from 'vitest';
import { libraryOf } from '../../src/cli/screen.js';
import { startSession } from '../../src/ui/start.js';
import { setsFile } from '../support/catalogs/sets.js';
import { openLibrary } from '../support/library.js';

test("the first screen does not wait for the search for an item's other works", async () => {
  const { store, path } = await openLibrary(setsFile());
  const select = store.select.bind(store);
  const endless = vi.fn(() => new Promise(() => {}));
  store.select = (wanted, signal) => (wanted.lookup ? { rows: endless, count: endless } : select(wanted, signal));
  const session = await startSession(libraryOf(store, path), { columns: 80, rows: 24 }, {});
  expect(session.state.overview.records).toBe(6);
  await vi.waitFor(() => expect(endless).toHaveBeenCalled());
});
