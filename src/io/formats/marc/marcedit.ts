import type { Work } from '../../../model/pace.js';
import { quoted } from '../../../model/text/wording.js';
import { requireMemory } from '../common/memory.js';
import { decodeMnemonics } from './mnemonics.js';
import type { MarcField, MarcRecord, RecordSink } from './record/marc-record.js';

const LEADER_LINE = /^[ \t]*=(?:LDR|000)\s/gm;
const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/g;
const FIELD_START = /^[ \t]*=(?=(?:\d{3}|[A-Z]{3})\s)/m;
const MEMORY_FOR_EACH_CHARACTER = 100;

function parseEntry(entry: string, sink: RecordSink): void {
  const doubts = new Set<string>();
  const [before = '', ...lines] = entry.split(FIELD_START);
  const fields: MarcField[] = [];
  let leader = '';
  for (const line of lines) {
    const tag = line.slice(0, 3);
    // A long field may be wrapped, but never over an empty line.
    const [wrapped = '', ...stray] = line.slice(3).split(BLANK_LINE);
    const body = wrapped.trimEnd().replace(/[ \t]*[\r\n]\s*/g, ' ');
    const control = body.replace(/^(?: {1,2}|\t)/, '').replaceAll('\\', ' ');
    if (stray.join('').trim()) doubts.add(quoted(stray.join(' ').trim()));
    if (tag === 'LDR' || tag === '000') leader = control;
    else if (tag < '010') fields.push({ tag, subfields: [['', control]] });
    else if (!body.includes('$')) doubts.add(quoted(`=${tag}${body}`));
    else {
      const decoded = decodeMnemonics(body.replaceAll('$', '\x1f'), (mnemonic) => doubts.add(mnemonic));
      const [head = '', ...subfields] = decoded.split('\x1f');
      fields.push({
        tag,
        indicators: head.slice(-2).padStart(2).replace(/\D/g, ' '),
        subfields: subfields.map((subfield) => [subfield.charAt(0), subfield.slice(1)]),
      });
    }
  }
  if (before.trim()) doubts.add(quoted(before.trim()));
  const record: MarcRecord = { leader, fields };
  sink(record, doubts.size > 0 ? `has text that was not understood: ${[...doubts].slice(0, 5).join(', ')}` : undefined);
}

/** MarcEdit's text form (.mrk). A record begins at its leader, or after an empty line in a file that has no leaders. */
export function* parseMarcEdit(text: string, name: string, sink: RecordSink): Work<void> {
  const hasLeaders = text.search(LEADER_LINE) >= 0;
  let start = 0;
  const takeUpTo = (end: number): void => {
    requireMemory(name, end - start, MEMORY_FOR_EACH_CHARACTER);
    const entry = text.slice(start, end);
    if (!FIELD_START.test(entry) && end < text.length) return;
    if (entry.trim()) parseEntry(entry, sink);
    start = end;
  };
  for (const { index } of text.matchAll(hasLeaders ? LEADER_LINE : BLANK_LINE)) {
    takeUpTo(index);
    yield index / text.length;
  }
  takeUpTo(text.length);
}
