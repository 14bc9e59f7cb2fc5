import type { Destination } from '../../model/ports/exchange.js';
import type { Sheet } from '../../model/print/labels/sheets.js';
import type { Paper } from '../../model/print/paper.js';

export interface PrintOptions {
  readonly output?: string;
  readonly printer?: string;
  readonly format?: 'text' | 'pdf';
  readonly paper: Paper;
  readonly columns?: string;
  readonly sort?: string;
  readonly shelfList?: boolean;
  readonly history?: boolean;
  readonly overdue?: boolean;
  readonly reminders?: boolean;
  readonly title?: string;
  readonly programme?: string;
  readonly pullList?: string;
  readonly report?: boolean;
  readonly since?: string;
  readonly until?: string;
  readonly labels?: Sheet;
  readonly parts?: boolean;
  readonly skip?: number;
  readonly offset?: string;
  readonly giveBarcodes?: boolean;
}

export const NEEDS_DESTINATION = 'A PDF needs a file or a printer. Give -o FILE or --printer NAME.';

/** Undefined for standard output. */
export function destinationOf({ output: path, printer }: PrintOptions): Destination | undefined {
  if (printer !== undefined) return { printer: printer === 'default' ? '' : printer };
  return path && path !== '-' ? { path } : undefined;
}
