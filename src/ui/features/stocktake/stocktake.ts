import { pausedStocktakes } from '../../../model/stocktake/paused.js';
import { describeShelves, shelvesBetween } from '../../../model/stocktake/shelves.js';
import { scansIn } from '../../../model/stocktake/stocktake.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField, shelfField } from '../../../model/tables/table.js';
import { counted } from '../../../model/text/wording.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm } from '../../screens/form/settings-form.js';
import { ask } from '../../screens/question/question.js';
import { NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { returnToFirst } from '../../shell/navigation.js';
import type { Feature, Session } from '../../shell/session.js';
import { withBarcodeField } from '../loans/barcode-field.js';
import { beginStocktake, DRAFTED_SCANS } from './scans.js';

function askForShelves(session: Session): void {
  const { catalog } = session.state.overview;
  const range = shelfField(catalog)
    ? [declareField('from', { label: 'From shelf mark' }), declareField('to', { label: 'To shelf mark' })]
    : [];
  askInForm(session, {
    title: 'Stocktake',
    instruction:
      range.length > 0
        ? 'Give the first and last shelf marks, or neither for all. Ctrl+S begins.'
        : 'With no shelf marks, the whole library is checked. Ctrl+S begins.',
    hints: { file: 'A file of barcodes, one to a line. Leave it empty to scan here.' },
    name: 'stocktake',
    fields: [...range, declareField('file', { label: 'File of scans' })],
    ...filePicking(session, 'read'),
    button: 'Begin',
    submit: async (values) => {
      const scans = values.file ? scansIn(await session.library.exchange.readText(values.file)) : [];
      await beginStocktake(session, shelvesBetween(catalog, valueIn(values, 'from'), valueIn(values, 'to')), scans);
    },
  });
}

function openStocktake(session: Session): Promise<void> {
  const choose = async (): Promise<void> => {
    returnToFirst(session);
    const paused = [...(await pausedStocktakes(session.store))];
    if (paused.length === 0) return askForShelves(session);
    const answers = paused.map(([shelves, scans]) => ({
      label: `Resume ${describeShelves(shelves)} (${counted(scans.length, 'scan')})`,
      run: () => beginStocktake(session, shelves),
    }));
    ask(session, {
      title: 'Stocktake',
      text: [],
      answers: [...answers, { label: 'Begin another…', run: askForShelves }],
    });
  };
  return leavingForm(session, () => withBarcodeField(session, choose));
}

export const STOCKTAKING: Feature = {
  commands: [
    {
      ...NO_KEY,
      label: 'Stocktake…',
      help: 'Scan some shelves, and see what is missing',
      menu: 'Loans',
      words: 'inventory missing shelves audit',
      whyNot: whyReadOnly,
      run: openStocktake,
    },
  ],
  offerDraft(_, { values }) {
    const scans = values[DRAFTED_SCANS]?.split('\n');
    if (!scans) return undefined;
    return {
      noun: 'stocktake',
      doing: `taking stock, with ${counted(scans.length, 'scan')}`,
      restore: (session) => beginStocktake(session, valueIn(values, 'shelves'), scans),
    };
  },
  forms: { stocktake: askForShelves },
};
