import { Refusal } from '../../../model/refusal.js';
import { valueIn } from '../../../model/tables/row.js';
import { quoted } from '../../../model/text/wording.js';
import type { Pages } from '../common/text-rows.js';
import { valueElement, XML_DECLARATION } from '../common/xml-elements.js';
import { OWN_XML } from '../common/xml-root.js';

export const VERSION = 1;

export async function* xmlText(root: string, names: readonly string[], pages: Pages): AsyncGenerator<string> {
  if (!/^[a-z_][\w.-]*$/i.test(root))
    throw new Refusal(
      `${quoted(root)} cannot name an XML element. Use letters, digits and underscores, beginning with a letter.`,
    );
  yield `${XML_DECLARATION}<${root} format="${OWN_XML}" version="${VERSION}">\n`;
  for await (const rows of pages) {
    yield rows
      .map(
        (row) =>
          `  <record>\n${names.map((name) => `    ${valueElement(name, valueIn(row, name))}\n`).join('')}  </record>\n`,
      )
      .join('');
  }
  yield `</${root}>\n`;
}
