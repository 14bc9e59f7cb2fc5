import type { FileLister } from '../../../model/ports/exchange.js';
import { valueIn } from '../../../model/tables/row.js';
import type { Session } from '../../shell/session.js';
import { ask } from '../question/question.js';
import type { FormScreen } from './form-state.js';
import { fillIn, formScreen, valuesOf } from './form-state.js';

/** Lists a folder. A folder that is picked is listed in turn, and a file goes into the form. */
async function pickFile(session: Session, files: FileLister, folder: string, newName?: string): Promise<void> {
  const { path, parent, names } = await files.listFolder(folder);
  const open = (other: string) => (): Promise<void> => pickFile(session, files, other, newName);
  const entries = names.map((name) => ({
    label: name,
    run: name.endsWith('/') ? open(path + name) : () => fillIn(session, path + name),
  }));
  const others = [
    ...(newName === undefined
      ? []
      : [{ label: 'Write it in this folder', run: () => fillIn(session, path + newName) }]),
    ...(parent ? [{ label: '.. (the folder above)', run: open(parent) }] : []),
  ];
  ask(session, {
    title: 'Pick a file',
    text: [names.length > 0 ? `In ${path}` : `Nothing is in ${path}`],
    answers: [...others, ...entries, ...(others.length + entries.length > 0 ? [] : [{ label: 'Go back' }])],
    selected: newName === undefined && entries.length > 0 ? others.length : 0,
  });
}

/** For a form whose field `file` is a path to read or to write: completes it as it is typed, and lists files to pick. */
export function filePicking(
  session: Session,
  purpose: 'read' | 'write',
  files: FileLister = session.library.exchange,
): Pick<FormScreen, 'suggest' | 'pickers'> {
  const run = (): Promise<void> => {
    const typed = valueIn(valuesOf(formScreen(session)), 'file');
    const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
    return pickFile(session, files, folder, purpose === 'write' ? typed.slice(folder.length) : undefined);
  };
  return {
    suggest: (field, typed) => (field.name === 'file' ? files.complete(typed) : undefined),
    pickers: { file: { label: 'List files', run } },
  };
}
