// Where everything lies. `plan.ts` explains the arrays; the host fills them after `layOut`.

/** One row of a block: [8 re][8 im], or 16 real columns. */
export const ROW_BYTES: usize = 128;
/** One table entry: a complex number. */
export const ENTRY_BYTES: usize = 16;

export let qubits: i32 = 0;
export let rowBits: i32 = 0;
export let columnBits: i32 = 0;
export let strings: i32 = 0;
export let groups: i32 = 0;
/** The first strings and groups make up H; the rest are only observed. */
export let exponentStrings: i32 = 0;
export let exponentGroups: i32 = 0;
export let cursorBytes: usize = 0;
export let exponentCursorBytes: usize = 0;
export let tableBytes: usize = 0;
export let blockBytes: usize = 0;

export let origin: usize = 0;
export let steps: usize = 0;
export let reach: usize = 0;
export let tables: usize = 0;
export let slots: usize = 0;
export let signs: usize = 0;
export let factors: usize = 0;
export let weights: usize = 0;
export let series: usize = 0;
export let results: usize = 0;

/** Per group, two words: the source row's offset, and the offset of its table entry. */
export let cursor: usize = 0;
/** Where H's real groups end, and then its complex ones. */
export let realEnd: usize = 0;
export let complexEnd: usize = 0;
/** The same for reading values, which takes in the observed groups. */
export let realReadEnd: usize = 0;
export let readEnd: usize = 0;
export let coefficients: usize = 0;
export let correlations: usize = 0;
export let blockA: usize = 0;
export let blockB: usize = 0;
export let blockSum: usize = 0;

/** Past everything above: room that the host shares out. */
export let spare: usize = 0;

let top: usize = 0;

function take(bytes: usize): usize {
  const start = top;
  top = (top + bytes + 127) & ~127;
  return start;
}

/** Returns false if the memory cannot grow that far. */
export function layOut(
  qubitCount: i32,
  rowBitCount: i32,
  columnBitCount: i32,
  exponentStringCount: i32,
  stringCount: i32,
  realGroups: i32,
  exponentGroupCount: i32,
  groupCount: i32,
  tableSize: usize,
  seriesLength: i32,
  wholeBlocks: bool,
  spareBytes: usize,
): bool {
  qubits = qubitCount;
  rowBits = rowBitCount;
  columnBits = columnBitCount;
  strings = stringCount;
  groups = groupCount;
  exponentStrings = exponentStringCount;
  exponentGroups = exponentGroupCount;
  tableBytes = tableSize;
  cursorBytes = (groups * 8 + 63) & ~63;
  exponentCursorBytes = (exponentGroups * 8 + 63) & ~63;
  blockBytes = ROW_BYTES << rowBits;

  top = (__heap_base + 127) & ~127;
  origin = take(cursorBytes);
  cursor = take(cursorBytes);
  realEnd = cursor + realGroups * 8;
  complexEnd = cursor + exponentGroups * 8;
  readEnd = cursor + groups * 8;
  realReadEnd = columnBits === 4 ? readEnd : realEnd;
  steps = take(cursorBytes * qubits);
  reach = take(1 << (rowBits - columnBits));
  tables = take(groups * 8);
  slots = take(strings * 4);
  signs = take(strings * 8);
  factors = take(strings * 8);
  weights = take(strings * 8);
  results = take((strings + 2) * 8 * 8);
  series = take(seriesLength * 8);
  coefficients = take(tableBytes);
  correlations = take(tableBytes);
  // Lanczos needs two single columns over all sectors. The odd padding spreads cache sets.
  const columnBytes = ENTRY_BYTES << qubits;
  const vectorBytes = wholeBlocks ? max(blockBytes, columnBytes) : columnBytes;
  blockA = take(vectorBytes + 1408);
  blockB = take(vectorBytes + 1408);
  blockSum = take(wholeBlocks ? blockBytes : 0);
  spare = take(spareBytes);

  const missingPages = i32((top >>> 16) + 1) - memory.size();
  return missingPages <= 0 || memory.grow(missingPages) >= 0;
}
