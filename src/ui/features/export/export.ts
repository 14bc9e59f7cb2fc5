import type { FormatName } from '../../../model/ports/exchange.js';
import { formatByEnding } from '../../../model/ports/exchange.js';
import { libraryName, namingLibrary } from '../../../model/store/settings.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { leavingForm } from '../../screens/form/leaving.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { replacing, writeOut } from '../../screens/form/writing-files.js';
import { LIBRARY_NAME } from '../../screens/list/library-name.js';
import { ALWAYS, NO_KEY, whyReadOnly } from '../../shell/commands.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Feature, Session } from '../../shell/session.js';
import { chosenListing, defaultName, listingsNow, whatField } from './listings.js';
import { openLabels, openPrint } from './print.js';

const FIRST_FORMATS = ['.xlsx', '.csv'];

function placeOf({ endings: [ending = ''] }: FormatName): number {
  return FIRST_FORMATS.includes(ending) ? FIRST_FORMATS.indexOf(ending) : FIRST_FORMATS.length;
}

function openExport(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const listings = await listingsNow(session);
    const { exportFormats } = session.library.exchange;
    const offered = exportFormats.toSorted((a, b) => placeOf(a) - placeOf(b));
    askInForm(session, {
      title: 'Export',
      instruction: 'Name the file; its ending is added. Ctrl+S exports.',
      name: 'export',
      fields: [
        whatField(listings),
        choiceField(
          'format',
          offered.map(({ label }) => label),
        ),
        declareField('file', { required: true }),
      ],
      values: { file: await defaultName(session) },
      ...filePicking(session, 'write'),
      button: 'Export',
      submit: (values) => {
        const file = valueIn(values, 'file');
        const named = formatByEnding(exportFormats, file);
        const format = named ?? (offered.find(({ label }) => label === values.format) as FormatName);
        const path = named ? file : file + format.endings[0];
        return replacing(session, path, () =>
          writeOut(session, path, async (progress) =>
            session.library.exchange.export(await chosenListing(listings, values), path, format, progress),
          ),
        );
      },
    });
  });
}

function askForLibraryName(session: Session): Promise<void> {
  return leavingForm(session, async () => {
    closeDialogs(session);
    const name = await libraryName(session.store, '');
    askInForm(session, {
      title: "The library's name",
      instruction: "It heads everyone's printouts, as in St Mary's Choir. Ctrl+S saves.",
      name: 'library name',
      fields: [declareField('name')],
      values: { name },
      button: 'Save',
      submit: ({ name: typed = '' }) =>
        typed === name ? closeDialogs(session) : carryOut(session, () => namingLibrary(session.store, typed)),
    });
  });
}

export const EXPORTING: Feature = {
  onLibraryChange: async (session) => LIBRARY_NAME.set(session, await libraryName(session.store)),
  commands: [
    {
      ...NO_KEY,
      label: 'Export…',
      help: 'Write records to a file for other programs',
      menu: 'File',
      isInFront: ALWAYS,
      words: 'save as spreadsheet excel csv xlsx marc download',
      keepsScreens: true,
      run: openExport,
    },
    {
      label: 'Print…',
      short: 'Print',
      help: 'Print, after a preview',
      keys: ['ctrl+p'],
      scopes: ['printable'],
      menu: 'File',
      isInFront: ALWAYS,
      words: 'printout paper pdf report list',
      footer: 65,
      keepsScreens: true,
      run: openPrint,
    },
    {
      ...NO_KEY,
      label: 'Labels…',
      help: 'Print labels with barcodes, for items or their parts',
      menu: 'File',
      isUnlisted: true,
      words: 'stickers barcodes spine print',
      keepsScreens: true,
      run: openLabels,
    },
    {
      ...NO_KEY,
      label: "Library's name…",
      help: 'Name the library, for the heading of printouts',
      menu: 'File',
      words: 'title header heading settings our choir orchestra band',
      whyNot: whyReadOnly,
      run: askForLibraryName,
    },
  ],
  forms: { export: openExport, print: openPrint, labels: openLabels, 'library name': askForLibraryName },
};
