import { catalogFile, SCHEMA } from '../library.js';

export const CHOIR = `*Dvorak, Antonin
Stabat Mater|||M 1|010|40
Symphony No. 9 in E minor|Kubelík|1972|CD 1|011|
*Handel, G. F.
Water Music|||CD 2||
*Handel, George Frideric
Messiah|||CD 3|013|
Zadok|||CD 4|014|
`;

/** A library with copies, two sections of one composer, and a record without a barcode. */
export const choirFile = (contents = CHOIR) =>
  catalogFile(contents, SCHEMA.replace(/\]\n$/, '  { name = "copies", type = "int", width = 6 },\n]\n'));
