import { GROUPINGS, type Group, type GroupBy } from '../../model/grouping.js';
import { paced } from '../../model/pace.js';
import { compareKeys } from '../../model/text/filing-order.js';
import { LETTER, spellingKey } from '../../model/text/fold.js';
import { RUN } from './section.js';
import type { TableText } from './table-text.js';

interface Members {
  readonly groups: readonly Group[];
  /** By the spelling key of the group's name. */
  readonly records: ReadonlyMap<string, readonly number[]>;
}

/** Work on one version of a table, done once, and only as far as someone waits for it. */
interface Job<T> {
  readonly work: Iterator<unknown>;
  readonly result: T;
}

const memberJobs = new WeakMap<TableText, Partial<Record<GroupBy, Job<Members>>>>();
const wordJobs = new WeakMap<TableText, Job<Map<string, number>>>();

function gatherMembers(text: TableText, by: GroupBy): Job<Members> {
  const { fields, namesIn, key } = GROUPINGS[by];
  const positions = fields(text.columns.table).map((field) => text.columns.positionOf(field.name));
  const groups: Group[] = [];
  const records = new Map<string, number[]>();
  const named: { name: string; key: string; members: number[] }[] = [];
  const byName = new Map<string, number[]>();
  const membersOf = (name: string): number[] => {
    let members = byName.get(name) ?? records.get(spellingKey(name));
    if (!members) {
      members = [];
      records.set(spellingKey(name), members);
      named.push({ name, key: key(name), members });
    }
    byName.set(name, members);
    return members;
  };
  function* work(): Generator<void> {
    for (let record = 0; record < text.count; record++) {
      for (const name of positions.flatMap((position) => namesIn(text.value(record, position)))) {
        const members = membersOf(name);
        if (members.at(-1) !== record) members.push(record);
      }
      if (record % RUN === 0) yield;
    }
    for (const { name, members } of named.sort((a, b) => compareKeys(a.key, b.key)))
      groups.push({ name, count: members.length });
  }
  return { work: work(), result: { groups, records } };
}

export function membersJob(text: TableText, by: GroupBy): Job<Members> {
  const jobs = memberJobs.get(text) ?? {};
  memberJobs.set(text, jobs);
  jobs[by] ??= gatherMembers(text, by);
  return jobs[by];
}

export async function groupsOf(text: TableText, by: GroupBy): Promise<readonly Group[]> {
  if (by === 'composer') return text.composers;
  const { work, result } = membersJob(text, by);
  await paced(work);
  return result.groups;
}

function countWords(text: TableText): Job<Map<string, number>> {
  const result = new Map<string, number>();
  const pattern = new RegExp(`[${LETTER}]{2,}`, 'g');
  const count = (folded: string, times: number): void => {
    for (const word of folded.match(pattern) ?? []) result.set(word, (result.get(word) ?? 0) + times);
  };
  function* work(): Generator<void> {
    for (const section of text.sections) {
      if (text.columns.hasComposer && section.count > 0) count(section.foldedName, section.count);
      for (let run = 0; run * RUN < section.count; run++) yield count(section.folded(run), 1);
    }
  }
  return { work: work(), result };
}

export async function wordsIn(text: TableText, signal?: AbortSignal): Promise<ReadonlyMap<string, number>> {
  const job = wordJobs.get(text) ?? countWords(text);
  wordJobs.set(text, job);
  await paced(job.work, signal);
  return job.result;
}
