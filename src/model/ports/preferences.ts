/** One person's choices for one library, which last from run to run. */
export interface Preferences {
  /** By a table's name, the names of the fields that its list shows. */
  readonly columns: Readonly<Record<string, readonly string[]>>;
}

export interface PreferenceStore {
  /** Never fails: what cannot be read counts as not chosen. */
  read(): Preferences;
  write(preferences: Preferences): Promise<void>;
}
