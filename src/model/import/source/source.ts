import type { Notice } from '../../remedy.js';
import type { Field } from '../../tables/table.js';

export interface SourceRow {
  /** As a person would count it in the file: a spreadsheet's row, or the nth record. */
  readonly number: number;
  /** Only where several sheets are read. */
  readonly sheet?: string;
  readonly cells: readonly string[];
  /**
   * The values that version 0.1 made of this part of the file, where they differ, so that its import is recognized.
   * Rows that were one record then share one array.
   */
  readonly formerly?: readonly string[];
}

export interface Warning {
  readonly row: number;
  readonly sheet?: string;
  readonly text: string;
  readonly isLeftOut?: boolean;
}

/** A workbook's sheet, or one of several tables or lists in a file. */
export interface SheetName {
  readonly name: string;
  readonly rows: number;
  readonly isRead: boolean;
}

/** A file to import, read into rows of text. */
export interface Source {
  /** The file's name, without its folder. */
  readonly name: string;
  /** How it was read: "CSV, in UTF-8". */
  readonly format: string;
  /** Of a text file. */
  readonly encoding?: string;
  /** The columns, where the format names them. Otherwise the header is somewhere among the rows. */
  readonly headers?: readonly string[];
  /** The headers of columns that come from around the rows: a sheet's name, a heading, or a parent's values. */
  readonly handedDown?: readonly string[];
  /** How the columns were declared where they came from. */
  readonly fields?: readonly Field[];
  readonly rows: readonly SourceRow[];
  /** All that hold something, where the file has more than one. */
  readonly sheets?: readonly SheetName[];
  /** This program wrote it, so its spaces are meant. */
  readonly isExact?: boolean;
  /** A cataloger chose its names and rows, so none is turned, filled in or taken for a banner. */
  readonly isCataloged?: boolean;
  readonly notes?: readonly Notice[];
  readonly warnings?: readonly Warning[];
}

export interface ReadOptions {
  /** By name or position. Absent, the sheet with the list is found. */
  readonly sheets?: readonly string[] | 'all';
  /** The header's row, or 0 for none. A reader needs it only to join several sheets. */
  readonly header?: number;
  readonly encoding?: string;
  /** How many of these cells are known column names. It helps to pick a separator or a sheet. */
  headerScore(cells: readonly string[]): number;
}
