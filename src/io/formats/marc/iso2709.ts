import { isUtf8 } from 'node:buffer';
import type { MarcField, MarcRecord } from './record/marc-record.js';

// Written here because marcjs decodes every record as UTF-8 before MARC-8 could be read from its bytes.

const SUBFIELD = '\x1f';
const FIELD_END = '\x1e';
const RECORD_END = '\x1d';
const LEADER_LENGTH = 24;
const ENTRY_LENGTH = 12;
const LONGEST_FIELD = 9999;
const LONGEST_RECORD = 99_999;

/** Each record's bytes, with how far into the file it is. Line ends that a transfer put between records are passed over. */
export function* splitRecords(bytes: Buffer): Generator<[Buffer, number]> {
  for (let start = 0; ; ) {
    while (start < bytes.length && (bytes[start] as number) <= 0x20) start++;
    if (start >= bytes.length) return;
    const end = bytes.indexOf(RECORD_END, start) + 1 || bytes.length;
    yield [bytes.subarray(start, end), start / bytes.length];
    start = end;
  }
}

/** Undefined for a record that is cut short. Fields are found by their terminators, since stated lengths are often wrong. */
export function parseRecord(bytes: Buffer, decodeMarc8: (raw: string) => string): MarcRecord | undefined {
  const raw = bytes.toString('latin1');
  const [head = '', ...bodies] = raw.split(FIELD_END);
  const entries = head.slice(LEADER_LENGTH).match(new RegExp(`.{${ENTRY_LENGTH}}`, 'gs')) ?? [];
  if (entries.length === 0 || bodies.length <= entries.length || (head.length - LEADER_LENGTH) % ENTRY_LENGTH)
    return undefined;
  // The leader is sometimes wrong either way, but MARC-8 with accents is next to never valid UTF-8.
  const isUnicode = isUtf8(bytes) && (head[9] === 'a' || (!raw.includes('\x1b') && /[\x80-\xff]/.test(raw)));
  const stored = entries.toSorted((a, b) => Number(a.slice(7)) - Number(b.slice(7)));
  const fields = entries.map((entry): MarcField => {
    const body = bodies[stored.indexOf(entry)] ?? '';
    const text = (isUnicode ? Buffer.from(body, 'latin1').toString('utf8') : decodeMarc8(body)).normalize('NFC');
    const tag = entry.slice(0, 3);
    if (tag < '010') return { tag, subfields: [['', text]] };
    const [indicators, ...subfields] = text.split(SUBFIELD);
    return { tag, indicators, subfields: subfields.map((subfield) => [subfield.charAt(0), subfield.slice(1)]) };
  });
  return { leader: head.slice(0, LEADER_LENGTH), fields };
}

/** In UTF-8. Undefined where a field or the record is longer than the format can state. */
export function formatRecord({ leader, fields }: MarcRecord): Buffer | undefined {
  const digits = (number: number, count: number): string => String(number).padStart(count, '0');
  let directory = '';
  let data = '';
  let length = 0;
  for (const { tag, indicators = '', subfields } of fields) {
    const body = indicators + subfields.map(([code, value]) => (code && SUBFIELD + code) + value).join('') + FIELD_END;
    const size = Buffer.byteLength(body);
    if (size > LONGEST_FIELD) return undefined;
    directory = directory + tag + digits(size, 4) + digits(length, 5);
    data = data + body;
    length = length + size;
  }
  const base = LEADER_LENGTH + directory.length + 1;
  if (base + length + 1 > LONGEST_RECORD) return undefined;
  const head = digits(base + length + 1, 5) + leader.slice(5, 12) + digits(base, 5) + leader.slice(17);
  return Buffer.from(head + directory + FIELD_END + data + RECORD_END);
}
