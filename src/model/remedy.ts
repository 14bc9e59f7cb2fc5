/**
 * The setting that would get past a refusal, or change a result, with the facts that its wording needs. The commands
 * word it as a flag, the screen as a menu or a form's field, and the API as an option.
 */
export type Remedy =
  | { readonly setting: 'catalog' | 'catalogFile' | 'readOnly' | 'utf8' | 'restore' | 'import' }
  | { readonly setting: 'accept' | 'fix' }
  | { readonly setting: 'undo'; readonly change: number }
  | { readonly setting: 'replace'; readonly target: 'file' | 'database' }
  | { readonly setting: 'barcodeField' | 'shelfField' | 'missingFields' | 'fields' | 'newTable' }
  | { readonly setting: 'newComposer' | 'newName' | 'borrower' | 'borrowers' | 'fallShort' }
  | { readonly setting: 'value'; readonly field: string }
  | { readonly setting: 'sheet' | 'header' | 'noHeader' | 'knownEncoding' }
  | { readonly setting: 'keepNames' | 'noFillDown' | 'keepBanners' | 'importAgain' }
  | { readonly setting: 'fillDown'; readonly row: number }
  | { readonly setting: 'encoding' | 'invertNames' | 'turnNames'; readonly example: string }
  | { readonly setting: 'codePage'; readonly pages: readonly string[] }
  | { readonly setting: 'keepPerformer' | 'remap'; readonly column: number }
  | ColumnRemedy;

/** An import needs to be told which column holds a field. */
export interface ColumnRemedy {
  readonly setting: 'column';
  readonly field: string;
  /** The likeliest column, from 1, its first cell, and its first value. */
  readonly column: number;
  readonly cell?: string;
  readonly example?: string;
  /** Where no header was found, the row that may be one. */
  readonly possibleHeader?: number;
  /** The likeliest column of composers, where one is needed too. */
  readonly composerColumn?: number;
}

/** A fact for a person, and the setting that goes with it. */
export interface Notice {
  readonly message: string;
  readonly remedy?: Remedy;
}

/** One front end's sentence for each setting. */
export type Wording = {
  readonly [Setting in Remedy['setting']]: string | ((remedy: Remedy & { readonly setting: Setting }) => string);
};

export function worded({ message, remedy }: Notice, wording: Partial<Wording>): string {
  const words = remedy && (wording[remedy.setting] as string | ((remedy: Remedy) => string) | undefined);
  return remedy && words ? `${message} ${typeof words === 'string' ? words : words(remedy)}` : message;
}
