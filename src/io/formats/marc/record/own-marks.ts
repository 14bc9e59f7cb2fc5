// What this program's exports are recognized and read back by.

/** The end of every 008: no place, no coded details, no language. */
export const UNCODED = `xx ${'|'.repeat(17)}und d`;
/** Pairs a field's name ($a) with the label ($b) that begins the note that holds its value. */
export const NOTE_KEY_TAG = '990';
/** An added entry with one of these in $e holds a field's value. Any other only repeats a name from a note. */
export const ROLE_TERMS = { composer: 'composer', performer: 'performer', arranger: 'arranger of music' } as const;
