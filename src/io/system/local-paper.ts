import type { Paper } from '../../model/print/paper.js';

/** The countries whose locales give Letter in glibc. */
const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH', 'PR', 'CL', 'CO', 'CR', 'GT', 'NI', 'PA', 'SV', 'VE'];

export function localPaper(env: NodeJS.ProcessEnv): Paper {
  const [, country = ''] = /_([A-Z]{2})/.exec(env.LC_ALL || env.LC_PAPER || env.LANG || '') ?? [];
  return LETTER_COUNTRIES.includes(country) ? 'letter' : 'a4';
}
