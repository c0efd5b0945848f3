/** The largest file that is read, and the most that an archive may unpack to. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

/** What the page sends or receives at once, in well under a frame. Of a larger file it keeps the head. */
export const MAX_SENT_BYTES = 2 ** 19;
export const FILE_HEAD_BYTES = 90;

/** Distinct pairs of basis and outcome. Shots that repeat a pair cost no memory. */
export const MAX_OUTCOMES = 4_000_000;

/** Of all the distinct outcomes together, which are stored as text. */
export const MAX_OUTCOME_BITS = 400_000_000;

/** Settings in rotated bases, which are never pooled. */
export const MAX_ROTATED_SETTINGS = 200_000;

/** Characters in one row of a table. */
export const MAX_ROW_LENGTH = 4_000_000;

/** Lists, records and numbers in one JSON or Python document, weighed by the memory they take. */
export const MAX_LITERAL_BYTES = 2 ** 30;

export const MAX_NESTING = 64;
export const MAX_ARCHIVE_ENTRIES = 1000;

/** Linear inversion of photon counts solves for 4ⁿ values at once. */
export const MAX_PHOTONS = 4;
export const MAX_PROJECTORS = 10_000;

/** In one file of a magnet's curves. */
export const MAX_CURVE_POINTS = 200_000;
export const MAX_CURVE_COLUMNS = 200;
export const MAX_SWEEPS = 2000;

export function formatMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}
