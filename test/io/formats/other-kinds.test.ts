import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sourceOf } from './source.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const zipOf = (...names) => zipSync(Object.fromEntries(names.map((name) => [name, new Uint8Array(1)])));
const oleWith = (stream) => Buffer.concat([bytes('\xd0\xcf\x11\xe0'), Buffer.from(`${stream}\0`, 'utf16le')]);

test.each([
  ['BibTeX', '% ours\n@misc{holm98,\n  title = {Mass}\n}'],
  ['RIS', 'TY  - MUSIC\r\nTI  - Mass\r\nER  - '],
  ['PDF', '%PDF-1.7'],
  ['RTF', '{\\rtf1\\ansi'],
  ['Word', zipOf('_rels/.rels', 'word/document.xml')],
  ['Word', oleWith('WordDocument')],
  ['password', oleWith('EncryptedPackage')],
  ['.xlsb', zipOf('_rels/.rels', 'xl/workbook.bin')],
  [
    '.odt',
    zipSync({ mimetype: [bytes('application/vnd.oasis.opendocument.text'), { level: 0 }], 'content.xml': bytes('x') }),
  ],
  ['Numbers', zipOf('Index/Document.iwa')],
  ['zip archive', zipOf('list.csv')],
  ['compressed', gzipSync(bytes('a'))],
  ['Access', '\0\x01\0\0Standard ACE DB\0'],
  ['dBase', '\x03\x7e\x03\x1f\x02\0\0\0'],
  ['SQLite', 'SQLite format 3\0'],
  ['SQL dump', '-- dump\n/*!40101 SET NAMES utf8 */;\nDROP TABLE IF EXISTS `w`;\nCREATE TABLE `w` (\n  title text\n);'],
  ['SQL dump', "INSERT INTO w VALUES ('Mass');"],
  ['picture', bytes('\x89PNG\r\n\x1a\n')],
  ['recording', 'ID3\x03\0\0'],
  ['MIDI', 'MThd\0\0\0\x06'],
  ['MusicXML', '<?xml version="1.0"?><!DOCTYPE score-partwise><score-partwise/>'],
  ['web page with no table', '<!doctype html><p>Sign in'],
  ['web page with no table', '<h3>2 July</h3>\n<ul>\n<li>Holm: Mass, in C</li>\n</ul>'],
  ['Google Sheet', '{"doc_id":"1a","resource_key":"","email":"a@example.org"}'],
  ['Git LFS', 'version https://git-lfs.github.com/spec/v1\noid sha256:1'],
  ['YAML', '---\n- title: Mass\n  composer: Holm\n'],
])('a file is refused as what it is: %s', (kind, contents) => expect(sourceOf(contents)).rejects.toThrow(kind));

test.each([
  'ID3',
  'BM',
  'MThd',
  'RIFF',
  'OggS',
  'GIF89a',
  'PK',
  '0',
  'TY  - 1',
  '@home{1',
  'Set list',
  'Create table (oak)',
  '% done',
  'X:1',
  '-- x',
])('a CSV file may begin with %s', async (cell) => {
  for (const separator of [',', ';', '\t']) {
    const { rows } = await sourceOf(
      [
        [cell, 'Title'],
        ['1', 'Mass'],
      ]
        .map((row) => `${row.join(separator)}\r\n`)
        .join(''),
    );
    expect(rows[1].cells).toEqual(['1', 'Mass']);
  }
});
