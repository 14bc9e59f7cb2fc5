import type { Work } from '../../../model/pace.js';
import { childrenNamed, type Element, escapeXml, parseXml } from '../common/xml-elements.js';
import type { MarcField, MarcRecord, RecordSink } from './record/marc-record.js';

function recordOf(element: Element): MarcRecord {
  const fields = element.children.flatMap((child): MarcField[] => {
    const { tag, ind1, ind2 } = child.attributes;
    if (!tag) return [];
    if (child.name === 'controlfield') return [{ tag, subfields: [['', child.text]] }];
    const subfields = childrenNamed(child, 'subfield').map(
      ({ attributes, text }) => [attributes.code ?? '?', text.replace(/\s*\n\s*/g, ' ')] as const,
    );
    return [{ tag, indicators: (ind1 || ' ') + (ind2 || ' '), subfields }];
  });
  // The record's length means nothing in XML, so it is often blank, and then lost to trimming.
  const leader = (childrenNamed(element, 'leader')[0]?.text ?? '').replace(/^\s*(?=[a-z]{2})|^\s+\d{5}/, '00000');
  return { leader, fields };
}

export function* parseMarcXml(text: string, name: string, sink: RecordSink): Work<void> {
  yield* parseXml(text, name, (element) => {
    const isRecord =
      element.name === 'record' && element.children.some((child) => ['datafield', 'leader'].includes(child.name));
    if (isRecord) sink(recordOf(element));
    return isRecord;
  });
}

function fieldXml({ tag, indicators, subfields }: MarcField): string {
  if (!indicators) return `    <controlfield tag="${tag}">${escapeXml(subfields[0]?.[1] ?? '')}</controlfield>\n`;
  const inner = subfields.map(([code, value]) => `      <subfield code="${code}">${escapeXml(value)}</subfield>\n`);
  return `    <datafield tag="${tag}" ind1="${indicators[0]}" ind2="${indicators[1]}">\n${inner.join('')}    </datafield>\n`;
}

export function recordXml({ leader, fields }: MarcRecord): string {
  return `  <record>\n    <leader>${leader}</leader>\n${fields.map(fieldXml).join('')}  </record>\n`;
}
