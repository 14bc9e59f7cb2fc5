import { Slot } from '../../shell/slot.js';

/** What heads a printout. */
export const LIBRARY_NAME = new Slot('');
