import { usualMeaning } from '../../../model/import/columns/synonyms.js';
import { tooWide, WIDEST_ROW } from '../../../model/import/source/cells.js';
import type { SourceRow } from '../../../model/import/source/source.js';
import { spellingKey } from '../../../model/text/fold.js';
import type { SizeLimit } from '../common/memory.js';
import { widestOf } from './sheet.js';
import type { HeadedSheet } from './split-headers.js';
import { uniqueNames } from './unique-names.js';

/** A column that says where each row came from. It has one value for each sheet. */
export interface Label {
  readonly header: string;
  readonly values: readonly string[];
}

interface Column {
  readonly header: string;
  readonly key: string;
  readonly meaning?: string;
  readonly isHandedDown: boolean;
}

function columnsOf({ headers, handedDown, rows }: HeadedSheet): Column[] {
  return Array.from({ length: Math.max(headers.length, widestOf(rows)) }, (_, position) => {
    const header = headers[position]?.trim() ?? '';
    const isHandedDown = !!handedDown?.includes(header);
    return {
      header,
      key: header ? `${isHandedDown} ${spellingKey(header)}` : `#${position}`,
      meaning: isHandedDown ? undefined : usualMeaning(header)?.field,
      isHandedDown,
    };
  });
}

/** Where each of a sheet's columns goes among `united`, which grows by those that are new. */
function placesAmong(united: Column[], columns: readonly Column[]): number[] {
  const places = columns.map(() => -1);
  for (const trait of ['key', 'meaning'] as const) {
    for (const [position, column] of columns.entries()) {
      if (places[position] === -1 && column[trait])
        places[position] = united.findIndex(
          (other, place) => other[trait] === column[trait] && !places.includes(place),
        );
    }
  }
  return places.map((place, position) => (place >= 0 ? place : united.push(columns[position] as Column) - 1));
}

/** Unites the columns by their spelling or their usual meaning. `rows` has one list for each sheet. */
export function joinSheets(
  sheets: readonly HeadedSheet[],
  labels: readonly Label[],
  limit: SizeLimit,
): { headers: string[]; handedDown: string[]; rows: SourceRow[][] } {
  const united: Column[] = [];
  const places = sheets.map((sheet) => {
    const placed = placesAmong(united, columnsOf(sheet));
    if (united.length > WIDEST_ROW) throw tooWide(sheet.rows[0]?.number ?? 1);
    return placed;
  });
  const headers = united.map(({ header }) => header);
  const unique = uniqueNames(headers);
  const labelHeaders = labels.map(({ header }) => unique(header));
  const rows = sheets.map((sheet, index) => {
    const blank = [...headers.map(() => ''), ...labels.map(({ values }) => values[index] ?? '')];
    return sheet.rows.map((row) => {
      limit.addRow(blank.length);
      const cells = blank.slice();
      for (const [position, place] of (places[index] as number[]).entries()) cells[place] = row.cells[position] ?? '';
      return { ...row, cells };
    });
  });
  const handedDown = united.filter(({ isHandedDown }) => isHandedDown).map(({ header }) => header);
  return { headers: [...headers, ...labelHeaders], handedDown: [...handedDown, ...labelHeaders], rows };
}
