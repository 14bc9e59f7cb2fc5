export const PAPERS = ['a4', 'letter'] as const;
export type Paper = (typeof PAPERS)[number];

/** Upright, in mm. */
export const PAPER_SIZES: Readonly<Record<Paper, { name: string; width: number; height: number }>> = {
  a4: { name: 'A4', width: 210, height: 297 },
  letter: { name: 'Letter', width: 215.9, height: 279.4 },
};
