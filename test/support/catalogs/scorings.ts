import { catalogFile } from '../library.js';

const SCHEMA = `version = 1
[tables.records]
fields = [{ name = "title" }, { name = "scoring", type = "scoring" }, { name = "sung", type = "date" }, { name = "barcode", unique = true }]`;

const CATALOG = `*Anon
Classic|2222/2200/timp/str|2001-05-01|1
Romantic|2, 2, 2, 2 - 4, 2, 3, 1 - Pk - Hfe - Str|2999-01-01|2
Baroque|oboe, English horn (ad lib.), harpsichord, strings||3
Vague|orchestra||4
Duo|guitar or flute, cello, harp ad lib.||5
Mass|SATB chorus, 2 horns, strings||6
`;

export const scoringsFile = () => catalogFile(CATALOG, SCHEMA);
