import { headerScorer } from '../../../model/import/columns/mapping.js';
import type { ImportPlan } from '../../../model/import/plan.js';
import { planImport, structureFor } from '../../../model/import/plan.js';
import type { ImportChoices } from '../../../model/import/source/choices.js';
import type { ReadOptions, Source } from '../../../model/import/source/source.js';
import type { SourceStructure } from '../../../model/import/structure.js';
import type { Table } from '../../../model/tables/table.js';
import type { Session } from '../../shell/session.js';

export interface ImportJob {
  readonly path: string;
  readonly table: Table;
  readonly reading: Omit<ReadOptions, 'headerScore' | 'header'>;
  readonly source: Source;
  readonly choices: ImportChoices;
  readonly structure: SourceStructure;
  /** Absent until the columns that it needs are mapped. */
  readonly plan?: ImportPlan;
}

/** What a job is made from. Without a source, the file is read. */
export type JobSettings = Pick<ImportJob, 'path' | 'table' | 'reading' | 'choices'> & { readonly source?: Source };

export function importJob(session: Session, settings: JobSettings): Promise<ImportJob> {
  const { path, table, reading, choices } = settings;
  return session.runCancellable(async (signal, report) => {
    const options = { ...reading, header: choices.header, headerScore: headerScorer(table, []) };
    const source = settings.source ?? (await session.library.exchange.read(path, options, { signal, report }));
    const structure = await structureFor(session.store, table, source, choices);
    const plan = structure.problem
      ? undefined
      : await planImport(session.store, table, source, choices, { signal, report }, structure);
    return { path, table, reading, source, choices, structure, plan };
  });
}
