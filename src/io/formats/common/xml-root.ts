/** The `format` attribute of this program's own XML, whose root may have any name. */
export const OWN_XML = 'musiclib-table';

const TAG = /<!--.*?(?:-->|$)|<([a-z_][\w.:-]*)[^<>]*/gis;

/** The first tag of a text that begins as XML or HTML does. Empty for other text, and for this program's own XML. */
export function rootTag(start: string): { readonly name: string; readonly tag: string } {
  if (/^\s*</.test(start)) {
    for (const [tag, name] of start.matchAll(TAG)) {
      if (tag.includes(`format="${OWN_XML}"`)) break;
      if (name) return { name: name.slice(name.indexOf(':') + 1), tag };
    }
  }
  return { name: '', tag: '' };
}
