import { alpha } from './alpha.js';
import { choice } from './choice.js';
import { date } from './date.js';
import { duration } from './duration.js';
import { float } from './float.js';
import { int } from './int.js';
import { scoring } from './scoring.js';
import { shelfmark } from './shelfmark.js';
import { text } from './text.js';
import { time } from './time.js';
import { voicing } from './voicing.js';

/** By the name that a schema gives each, in the order in which they are offered. */
export const TYPES = { text, alpha, int, float, date, time, shelfmark, choice, duration, voicing, scoring };

export type TypeName = keyof typeof TYPES;
export const TYPE_NAMES = Object.keys(TYPES) as TypeName[];
