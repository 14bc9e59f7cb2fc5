import type { Command } from 'commander';
import { isAddress } from '../../io/store/backend.js';
import { save } from '../../model/changes/save.js';
import { Refusal } from '../../model/refusal.js';
import type { SqlOutcome } from '../../model/sql/engine.js';
import { isRefusedWrite } from '../../model/sql/engine.js';
import { describeOutcome } from '../../model/sql/results.js';
import type { SqlSession } from '../../model/sql/sql-session.js';
import type { Store } from '../../model/store/store.js';
import { type CatalogOptions, catalogPath, withLibrary } from '../common/catalog-option.js';
import { examples } from '../common/examples.js';
import { formatOption, type ListFormat } from '../common/listing.js';
import { emit, output, reportingWaits, tell } from '../common/output.js';
import { askPassword } from '../common/password.js';
import { withProgress } from '../common/progress.js';
import { COMMAND_WORDING } from '../common/wording.js';

interface SqlOptions {
  readonly write?: boolean;
  readonly format: ListFormat;
  readonly null?: string;
  readonly trace?: boolean;
}

async function runScript(
  sql: SqlSession,
  store: Store | undefined,
  given: string | undefined,
  values: readonly string[],
  options: SqlOptions,
): Promise<void> {
  const { write = false, format } = options;
  output.outlastsReader = write;
  try {
    if (given === undefined && process.stdin.isTTY) tell('Type the statements, and then Ctrl+D.');
    const script = given ?? (await (await import('node:stream/consumers')).text(process.stdin));
    const { resultText } = await import('../../io/sql/result-text.js');
    await withProgress(({ signal }) => {
      const events = sql.run(script, values, {
        mayWrite: write,
        signal,
        onNotice: tell,
        trace: options.trace
          ? (text, bound) => tell(`> ${text}${bound.length > 0 ? ` -- ${JSON.stringify(bound)}` : ''}`)
          : undefined,
        commit:
          store &&
          (async (changeSet) => tell((await save(store, () => changeSet, { ...reportingWaits(), signal })).summary)),
      });
      const onOutcome = (outcome: SqlOutcome, hadRows: boolean): void =>
        describeOutcome(outcome, hadRows).forEach(tell);
      return emit(resultText(events, format, { onOutcome, nullText: options.null }));
    });
    if (sql.isInTransaction)
      tell('The transaction was not committed, so its changes are not saved. End it with COMMIT.');
  } catch (error) {
    throw isRefusedWrite(error) && !write ? new Refusal(`${error.message}\nTo make changes, add --write.`) : error;
  } finally {
    await sql.engine.close();
  }
}

async function runSql(
  given: string | undefined,
  values: string[],
  options: SqlOptions,
  command: Command,
): Promise<void> {
  const globals = command.optsWithGlobals<CatalogOptions>();
  if (options.write && globals.readOnly)
    throw new Refusal('--write and --read-only contradict each other. Leave one out.');
  const { openSql, openSqlWithoutLibrary, startSqlite } = await import('../../io/sql/open-sql.js');
  const target = catalogPath(globals);
  const bare = isAddress(target) && (await openSqlWithoutLibrary(target, COMMAND_WORDING, { askPassword }));
  if (bare) return runScript(bare, undefined, given, values, options);
  const sqlite = isAddress(target) ? undefined : await startSqlite();
  await withLibrary(command, async (store) =>
    runScript(await openSql(store, COMMAND_WORDING, sqlite), store, given, values, options),
  );
}

export function addSql(program: Command): void {
  program
    .command('sql')
    .description('run SQL on a server, with or without a library, or on a file in an embedded SQLite')
    .argument('[statement]', 'one or several; without it, they are read from standard input')
    .argument('[value...]', 'one for each ?')
    .option('--write', "allow changes; those to the library's tables become one undoable change")
    .option('--null <text>', 'what stands for NULL in a table, CSV or TSV')
    .option('--trace', 'show each statement and its values as it is run')
    .addOption(formatOption())
    .addHelpText(
      'after',
      examples(
        `sql 'SELECT title FROM records WHERE copies > ?' 10`,
        `sql --write 'UPDATE records SET medium = ? WHERE medium = ?' CD Disc`,
      ),
    )
    .action(runSql);
}
