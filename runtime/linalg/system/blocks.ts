import type { SparseMatrix, SparsePattern } from "../matrix.ts";

/** Disjoint groups of unknowns, each within one cell. */
export interface Blocks {
  readonly count: number;
  /** `count + 1` offsets into `unknowns`. */
  readonly starts: Int32Array;
  /** Ascending within a block. */
  readonly unknowns: Int32Array;
  /** For each unknown of the system, its block or -1. */
  readonly blockOf: Int32Array;
  /** For each unknown that has a block, its place in it. */
  readonly placeOf: Int32Array;
  /** The size of the largest block. */
  readonly largest: number;
}

/** `owners` holds each unknown's cell, or -1. */
export function groupByCell(owners: Int32Array): Blocks {
  const cellCount = 1 + owners.reduce((last, cell) => Math.max(last, cell), -1);
  const blockOfCell = new Int32Array(cellCount).fill(-1);
  const blockOf = new Int32Array(owners.length).fill(-1);
  const placeOf = new Int32Array(owners.length);
  const starts = new Int32Array(cellCount + 1);
  let count = 0;
  for (let unknown = 0; unknown < owners.length; unknown++) {
    const cell = owners[unknown];
    if (cell < 0) continue;
    if (blockOfCell[cell] < 0) blockOfCell[cell] = count++;
    blockOf[unknown] = blockOfCell[cell];
    placeOf[unknown] = starts[blockOfCell[cell] + 1]++;
  }
  let largest = 0;
  for (let block = 0; block < count; block++) {
    largest = Math.max(largest, starts[block + 1]);
    starts[block + 1] += starts[block];
  }
  const unknowns = new Int32Array(starts[count]);
  for (let unknown = 0; unknown < owners.length; unknown++) {
    if (blockOf[unknown] >= 0) unknowns[starts[blockOf[unknown]] + placeOf[unknown]] = unknown;
  }
  return { count, starts, unknowns, blockOf, placeOf, largest };
}

/**
 * Splits each cell's unknowns into the sets that couple, such as the components of a tensor, and
 * labels each set by one of its members. Smaller blocks are far cheaper to eliminate.
 */
export function coupledSets(pattern: SparsePattern, owners: Int32Array): Int32Array {
  const { rowStarts, columns } = pattern;
  const labels = owners.map((cell, unknown) => (cell < 0 ? -1 : unknown));
  for (let row = 0; row < owners.length; row++) {
    if (owners[row] < 0) continue;
    const root = rootOf(labels, row);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (owners[columns[entry]] === owners[row]) labels[rootOf(labels, columns[entry])] = root;
    }
  }
  for (let row = 0; row < owners.length; row++) {
    if (owners[row] >= 0) labels[row] = rootOf(labels, row);
  }
  return labels;
}

function rootOf(labels: Int32Array, unknown: number): number {
  let root = unknown;
  while (labels[root] !== root) root = labels[root];
  labels[unknown] = root;
  return root;
}

/** Copies the diagonal block into `dense`, `[row][column]`, and returns its size. */
export function readBlock(
  matrix: SparseMatrix,
  blocks: Blocks,
  block: number,
  dense: Float64Array,
): number {
  const { rowStarts, columns, values } = matrix;
  const { starts, unknowns, blockOf, placeOf } = blocks;
  const size = starts[block + 1] - starts[block];
  dense.fill(0, 0, size * size);
  for (let place = 0; place < size; place++) {
    const row = unknowns[starts[block] + place];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      if (blockOf[column] === block) dense[place * size + placeOf[column]] = values[entry];
    }
  }
  return size;
}
