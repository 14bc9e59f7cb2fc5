import type { BrokenLink } from '../../../model/changes/broken-links.js';
import { brokenLinks, likelyRecords, mendingLink } from '../../../model/changes/broken-links.js';
import type { Row } from '../../../model/tables/row.js';
import { describeRow, sameRow } from '../../../model/tables/row.js';
import { counted } from '../../../model/text/wording.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { currentRecord, currentTable } from '../../screens/list/row-screen.js';
import { ask } from '../../screens/question/question.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';
import { Slot } from '../../shell/slot.js';

const BROKEN = new Slot<readonly BrokenLink[]>([]);

async function askAbout(session: Session, index = 0): Promise<void> {
  closeDialogs(session);
  const { store, state } = session;
  const all = await brokenLinks(store);
  const broken = all[index];
  if (!broken) return;
  const { catalog } = state.overview;
  const mend = (record?: Row) => async (): Promise<void> => {
    await carryOut(session, () => mendingLink(store, broken, record));
    await askAbout(session, index);
  };
  const likely = await likelyRecords(store, broken);
  const current = currentTable(session).name === catalog.name ? currentRecord(state) : undefined;
  const records = current && !likely.some((record) => sameRow(record, current)) ? [...likely, current] : likely;
  ask(session, {
    title: 'Which record is it now?',
    text: [broken.fact, 'If it is none of these, press Esc, go to the record, and come back here.'],
    answers: [
      { label: all.length > index + 1 ? 'Not now; show the next' : 'Not now', run: () => askAbout(session, index + 1) },
      ...records.map((record) => ({
        label: `${describeRow(catalog, record)} ${record.barcode ?? ''}`,
        run: mend(record),
      })),
      { label: broken.needsBarcode ? 'It has gone: end its loans, and delete its parts' : 'It has gone', run: mend() },
    ],
  });
}

export const LINK_MENDING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Mend links…',
      help: 'Say which record a loan, a part or a programme means now',
      menu: 'Tools',
      isInFront: ALWAYS,
      isOffered: (state) => BROKEN.of(state).length > 0,
      whyNot: whyReadOnly,
      run: (session) => leavingForm(session, () => askAbout(session)),
    },
  ],
  onLibraryChange: async (session) => BROKEN.set(session, await brokenLinks(session.store)),
  notice(state) {
    const [first, ...others] = BROKEN.of(state);
    const more = others.length > 0 ? ` So it did with ${counted(others.length, 'other record')}.` : '';
    return first && `${first.fact}${more} Use Tools, Mend links.`;
  },
};
