import { BARCODE, withoutLink } from '../../../model/circulation/items/barcodes.js';
import { fitsLoosely } from '../../../model/circulation/items/loose-barcodes.js';
import { isLoose } from '../../../model/circulation/items/scans.js';
import { lentBarcode } from '../../../model/circulation/settling.js';
import { editorOf } from '../../input/editor.js';
import type { Key } from '../../input/key.js';
import { SEARCH_BOX_KEYS } from '../../screens/list/list-keys.js';
import { searchInBackground } from '../../screens/list/list-loading.js';
import type { ListScreen } from '../../screens/list/list-screen.js';
import type { Command, Session } from '../../shell/session.js';
import { OPEN_LOANS } from './open-loans.js';

async function goToScannedLoan(session: Session, key: Key, screen: ListScreen): Promise<void> {
  const scan = screen.input.text.trim();
  const open = OPEN_LOANS.of(session.state);
  const search = (text: string): void => {
    session.change(screen, { input: editorOf(text) });
    searchInBackground(session, session.latest(screen));
  };
  // Otherwise the search shows the right loans as it is, and the text may be a name or a date.
  if ([...open.keys()].map(withoutLink).some((lent) => isLoose(scan, lent) && fitsLoosely(scan, lent))) {
    // Emptied first, so that after a refusal the next scan starts afresh.
    search('');
    const barcode = await lentBarcode(session.store, open, scan);
    search(`${BARCODE}="${barcode.replaceAll('"', ' ')}"`);
    if (isLoose(scan, barcode)) session.say(`Took ${scan} for ${barcode}.`);
  }
  const usual = SEARCH_BOX_KEYS.commands.find(({ keys }) => keys.includes(key.name));
  await usual?.run(session, key, session.latest(screen));
}

/** Leaves the search box of the loans, where a scan must lead to its own item's loans and to no look-alike's. */
export const GO_TO_SCANNED_LOAN: Command<ListScreen> = {
  label: 'Results',
  keys: ['enter', 'down', 'tab'],
  footer: 10,
  run: goToScannedLoan,
};
