import { describeChanges } from '../../../model/changes/history.js';
import { review } from '../../../model/changes/save.js';
import { Refusal } from '../../../model/refusal.js';
import type { SqlValue } from '../../../model/sql/engine.js';
import { isRefusedWrite } from '../../../model/sql/engine.js';
import type { SqlResult } from '../../../model/sql/results.js';
import { describeOutcome, gather, gridFor } from '../../../model/sql/results.js';
import type { Remainder, RunOptions } from '../../../model/sql/sql-session.js';
import type { ChangeSet } from '../../../model/store/change-set.js';
import type { Row } from '../../../model/tables/row.js';
import { valueIn } from '../../../model/tables/row.js';
import { declareField } from '../../../model/tables/table.js';
import { mentionsPassword } from '../../../model/text/passwords.js';
import { counted, grouped } from '../../../model/text/wording.js';
import { filePicking } from '../../screens/form/file-settings.js';
import { askInForm, choiceField } from '../../screens/form/settings-form.js';
import { replacing, writeOut } from '../../screens/form/writing-files.js';
import { openPager } from '../../screens/pager/pager.js';
import { closeDialogs } from '../../shell/navigation.js';
import { carryOut } from '../../shell/saving.js';
import type { Session } from '../../shell/session.js';
import { consoleOf, updateConsole } from './console.js';

const MOST_SHOWN = 5000;

const QUIET_MS = 200;
const RELEASING = 'taking back a preview';

/** Runs statements where Esc can stop them. */
export async function resultsOf(
  session: Session,
  script: string | Remainder['statements'],
  values: readonly SqlValue[] = [],
  options?: Pick<RunOptions, 'preview' | 'onNotice'>,
): Promise<SqlResult[]> {
  const { sql, mayWrite } = consoleOf(session);
  await session.finished(RELEASING);
  return session.runCancellable((signal, report) => {
    const timer = setTimeout(() => report('Running…'), QUIET_MS);
    // With changes allowed, every statement must run to its end, however many rows an earlier one gives.
    return gather(sql.run(script, values, { ...options, mayWrite, signal }), MOST_SHOWN + 1, !mayWrite).finally(() =>
      clearTimeout(timer),
    );
  });
}

function askToExport(session: Session, script: string, values: readonly SqlValue[]): void {
  const submit = ({ file = '', format = '' }: Row): Promise<void> => {
    const ending = /\.(csv|tsv|json|jsonl)$/i.exec(file)?.[1];
    const kind = (ending ?? format).toLowerCase() as 'csv';
    const path = ending ? file : `${file}.${kind}`;
    return replacing(session, path, () =>
      writeOut(session, path, ({ signal, report }) => {
        report?.('Exporting…');
        return session.library.exchange.exportResult(
          consoleOf(session).sql.run(script, values, { mayWrite: false, signal }),
          path,
          kind,
        );
      }),
    );
  };
  const fields = [declareField('file', { required: true }), choiceField('format', ['CSV', 'TSV', 'JSON', 'JSONL'])];
  askInForm(session, {
    title: 'Export the result',
    instruction: 'The statement is run again, read-only, for all its rows. Ctrl+S exports.',
    name: 'export a result',
    fields,
    values: { file: 'result' },
    ...filePicking(session, 'write'),
    button: 'Export',
    submit,
  });
}

export function resultLines(results: readonly SqlResult[]): string[] {
  return results.flatMap((result) => {
    const rows = result.rows.slice(0, MOST_SHOWN);
    const { heading, lineOf } = gridFor(result.columns, rows);
    const more =
      result.rows.length > MOST_SHOWN
        ? `The first ${grouped(MOST_SHOWN)} rows. Export has them all.`
        : counted(rows.length, 'row');
    return [
      ...(result.columns.length > 0 ? [...heading, ...rows.map(lineOf), `(${more})`] : []),
      ...describeOutcome(result, result.columns.length > 0),
      ...(result.info ? [result.info] : []),
      '',
    ];
  });
}

/** `goOn` runs the rest of the script, once the change is saved. */
async function previewSqlChanges(session: Session, changeSet: ChangeSet, goOn?: () => Promise<void>): Promise<void> {
  const { sql } = consoleOf(session);
  const { changeSet: amended } = await review(session.store, changeSet)
    .then((reviewed) => (reviewed.objections[0] ? Promise.reject(reviewed.objections[0]) : reviewed))
    .catch((error: unknown) => sql.release(false).then(() => Promise.reject(error)));
  const what = `Change ${counted(amended.changes.length, 'record')}`;
  let isSaving = false;
  const run = async (): Promise<void> => {
    isSaving = true;
    await carryOut(session, () => changeSet).finally(() => {
      isSaving = false;
    });
    await sql.release(true);
    await goOn?.();
  };
  openPager(session, `${what}?`, describeChanges(amended.changes, session.state.overview, true), {
    confirm: { label: what, run },
    // The server holds its locks until then.
    onClosed: () => (isSaving ? undefined : session.inBackground(RELEASING, () => sql.release(false))),
  });
  session.say(
    goOn
      ? 'The script commits here. Ctrl+S saves this and runs the rest; Esc does neither.'
      : 'The library is not changed until you press Ctrl+S. One Ctrl+Z takes it all back.',
  );
}

/** A script that has stopped at a preview, with what it gave until then. */
interface Resumed extends Remainder {
  readonly results: readonly SqlResult[];
  readonly notices: readonly string[];
}

export async function runStatements(
  session: Session,
  script: string,
  values: readonly string[] = [],
  resumed?: Resumed,
): Promise<void> {
  const previews: [ChangeSet, Remainder][] = [];
  const notices = [...(resumed?.notices ?? [])];
  const latest = await resultsOf(session, resumed?.statements ?? script, resumed?.values ?? values, {
    preview: (...preview) => previews.push(preview),
    onNotice: (notice) => notices.push(notice),
  })
    .catch((error: unknown) => {
      throw isRefusedWrite(error)
        ? new Refusal(`To allow changes, press Ctrl+O; Up brings the statement back. ${error.message}`)
        : error;
    })
    .finally(() => updateConsole(session, {}));
  closeDialogs(session);
  const results = [...(resumed?.results ?? []), ...latest];
  if (previews[0]) {
    const [changeSet, remainder] = previews[0];
    const goOn = (): Promise<void> =>
      runStatements(session, script, values, { ...remainder, results, notices: [...notices, `${changeSet.summary}.`] });
    return previewSqlChanges(session, changeSet, remainder.statements.length > 0 ? goOn : undefined);
  }
  const lines = [...resultLines(results), ...notices];
  if (!results.some(({ columns, warnings }) => columns.length + warnings.length > 0))
    return session.say(lines.join(' ').trim(), 'done');
  const again = { label: values.length > 0 ? 'New values' : 'Again', run: () => askForValues(session, script, values) };
  openPager(session, 'Result', lines, {
    left: 0,
    fixed: results.length === 1 ? 2 : 0,
    again,
    confirm: { label: 'Export', run: () => askToExport(session, script, values) },
  });
}

export function askForValues(session: Session, script: string, earlier: readonly string[] = []): Promise<void> | void {
  const count = consoleOf(session)
    .sql.split(script)
    .reduce((sum, { parameters }) => sum + parameters, 0);
  if (count === 0) return runStatements(session, script);
  const fields = Array.from({ length: count }, (_, index) => declareField(`value${index + 1}`));
  askInForm(session, {
    title: 'Values for the question marks',
    instruction: script,
    name: 'values',
    isSecret: mentionsPassword(script),
    fields,
    values: Object.fromEntries(fields.map(({ name }, index) => [name, earlier[index] ?? ''])),
    button: 'Run',
    submit: (values) =>
      runStatements(
        session,
        script,
        fields.map(({ name }) => valueIn(values, name)),
      ),
  });
}
