import { layout } from "../../../wasm/language/records.ts";
import { PADDING, pivotLayout } from "../../dense/front.ts";
import type { Precision } from "../../dense/precision.ts";
import { STAGE } from "../../dense/updates.ts";

/** The entries that a thread takes from the store at a time. */
export const STORE_PIECE = 2 ** 15;

/** What delayed pivots can outgrow. */
export const OVERFLOW = { store: 1, front: 2 } as const;

/** A factorisation, and the operands and results of the kernels that make and use it. */
export const FACTORS = layout("Factors", {
  matrix: "Matrix",
  /** The unknown at each place of the elimination order, and the place of each unknown. */
  order: "int[]",
  ranks: "int[]",
  /** For an unsymmetric matrix, each column's entries in later rows: `[entry][row, index]`. */
  lowerStarts: "int[]",
  lowerEntries: "int[]",
  fronts: "Front",
  frontCount: "int",
  /** `[task][first, end]`: ranges of fronts that do not depend on each other. */
  tasks: "int[]",
  works: "Work",
  keptBlocks: "entry[]",
  /** A pivot is at least this share of its column's largest entry. */
  threshold: "real",
  /** Holds the panels. Its first integer counts the entries taken. */
  store: "entry[]",
  storeLength: "int",
  frontCapacity: "int",
  overflow: "int",

  /** One more than an unknown whose row is zero, or 0. */
  emptyRow: "int",
  /** One more than the first front with a vanished pivot, or 0. */
  vanishedFront: "int",
  entries: "real",
  flops: "real",
  negativePivots: "int",
  delayedPivots: "int",
  smallestPivot: "real",

  transposed: "int",
  rightSide: "real[]",
  solution: "real[]",
});

/** The entries of the store that a pivot takes besides its columns: its row of D and its orders. */
export function pivotLength(precision: Precision): number {
  return Math.ceil((pivotLayout(precision).bytes + 8) / precision.bytes);
}

export function multifrontalSource(precision: Precision): string {
  return `
export function factorTask(factors: Factors, task: int, thread: int) {
  const work = factors.works + thread;
  for (let i = factors.tasks[2 * task]; i < factors.tasks[2 * task + 1] && !factors.overflow; i++) {
    factorFront(work, factors.fronts + i);
  }
}

/** Factorises a front above the tasks, with the help of all threads. */
export function factorShared(factors: Factors, front: int) {
  const work = factors.works;
  if (factors.overflow) return;
  work.shared = 1;
  factorFront(work, factors.fronts + front);
  work.shared = 0;
}

function factorFront(work: Work, front: Front) {
  work.front = front;
  if (!allocateFront(work, front)) return;
  runStage(work, ${STAGE.gatherPanels}, 0, front.summed);
  for (let child = front.firstChild; child; child = child.sibling) {
    gatherDelayed(front, child, work.places);
  }
  gatherEntries(work, front);
  factorPanels(work, front);
  notePivots(front);
  updateBlock(work, front);
  if (front.firstChild) runStage(work, ${STAGE.gatherBlock}, front.summed, front.size);
}

function allocateFront(work: Work, front: Front): int {
  const factors = work.factors;
  let summed = front.own;
  for (let child = front.firstChild; child; child = child.sibling) {
    child.delayedPlace = summed;
    summed += child.summed - child.eliminated;
  }
  const size = summed + front.outer;
  const sides = factors.lowerStarts ? 2 : 1;
  if (size > factors.frontCapacity) {
    factors.overflow = ${OVERFLOW.front};
    return 0;
  }
  // Kernels run a few rows past the panels' end, into the vector and its padding.
  const length = ((size as real) * sides + ${pivotLength(precision)}) * summed + size + ${PADDING};
  const start = takeFromStore(work, min(length, factors.storeLength) as int);
  if (!start) {
    factors.overflow = ${OVERFLOW.store};
    return 0;
  }
  front.summed = summed;
  front.size = size;
  front.vanished = 0;
  front.permuted = 0;
  front.block = (front.kept ? factors.keptBlocks : work.stacks) + front.blockOffset;
  front.lower = start;
  front.upper = start + (sides - 1) * size * summed;
  front.vector = front.upper + size * summed;
  clear(front.vector, ${PADDING});
  front.pivots = (front.vector + size + ${PADDING}) as Pivot;
  front.rowOrder = (front.pivots + summed) as int[];
  front.columnOrder = front.rowOrder + (sides - 1) * summed;
  for (let i = 0; i < summed; i++) {
    front.rowOrder[i] = i;
    front.columnOrder[i] = i;
  }
  return 1;
}

function takeFromStore(work: Work, length: int): entry[] {
  const factors = work.factors;
  if (length > work.freeLength) {
    const piece = 8 * min(length, ${STORE_PIECE}) < ${STORE_PIECE} ? ${STORE_PIECE} : length;
    const start = 1 + atomicAdd(factors.store as int[], piece);
    if (start <= 0 || start > factors.storeLength - piece) return 0;
    if (piece == length) return factors.store + start;
    work.free = factors.store + start;
    work.freeLength = piece;
  }
  work.free += length;
  work.freeLength -= length;
  return work.free - length;
}

/** Adds the matrix's own entries, equilibrated, in the front's own rows and columns. */
function gatherEntries(work: Work, front: Front) {
  const factors = work.factors;
  const own = factors.order + front.first;
  const rowOf = work.rowOf;
  for (let j = 0; j < front.own; j++) rowOf[own[j]] = j;
  for (let i = 0; i < front.outer; i++) rowOf[front.outerUnknowns[i]] = front.summed + i;
  for (let j = 0; j < front.own; j++) {
    const row = front.upper + j * front.size;
    const column = front.lower + j * front.size;
    if (!gatherRow(factors, rowOf, own[j], row)) {
      // A unit diagonal keeps the row from being delayed all the way up.
      row[j] = 1.0;
      factors.emptyRow = max(factors.emptyRow, own[j] + 1);
    }
    if (row == column) continue;
    gatherColumn(factors, rowOf, own[j], column);
    column[j] = row[j];
  }
}

/** Gives whether the row has any entry but zeros. */
function gatherRow(factors: Factors, rowOf: int[], row: int, target: entry[]): int {
  const matrix = factors.matrix;
  const ranks = factors.ranks;
  const rank = ranks[row];
  const scale = matrix.rowScales[row];
  const scales = matrix.columnScales;
  const end = matrix.columns + matrix.rowStarts[row + 1];
  let value = matrix.values + matrix.rowStarts[row];
  let sum = 0.0;
  for (let next = matrix.columns + matrix.rowStarts[row]; next < end; next++) {
    const column = next[0];
    if (ranks[column] >= rank) target[rowOf[column]] += scale * value[0] * scales[column];
    sum += abs(value[0]);
    value++;
  }
  return sum > 0.0;
}

function gatherColumn(factors: Factors, rowOf: int[], column: int, target: entry[]) {
  const values = factors.matrix.values;
  const scales = factors.matrix.rowScales;
  const scale = factors.matrix.columnScales[column];
  const end = factors.lowerEntries + 2 * factors.lowerStarts[column + 1];
  for (let next = factors.lowerEntries + 2 * factors.lowerStarts[column]; next < end; next += 2) {
    target[rowOf[next[0]]] += scales[next[0]] * values[next[1]] * scale;
  }
}

export function summarise(factors: Factors) {
  const sides = factors.lowerStarts ? 2 : 1;
  factors.entries = 0.0;
  factors.flops = 0.0;
  factors.negativePivots = 0;
  factors.delayedPivots = 0;
  factors.smallestPivot = 1e300;
  factors.vanishedFront = 0;
  for (let i = factors.frontCount - 1; i >= 0; i--) {
    const front = factors.fronts + i;
    const count = front.eliminated as real;
    const rest = (front.size - front.eliminated) as real;
    factors.entries += count + sides * count * (rest + (count - 1) / 2);
    factors.flops += sides * count * (rest * (rest + count) + count * count / 3);
    factors.delayedPivots += front.summed - front.eliminated;
    // A root can be left with columns only if they are not numbers.
    if (!front.parent && rest > 0.0) factors.smallestPivot = -1.0;
    if (front.vanished) factors.vanishedFront = i + 1;
    factors.negativePivots += front.negativePivots;
    factors.smallestPivot = min(factors.smallestPivot, front.smallestPivot);
  }
}

function notePivots(front: Front) {
  let negatives = 0;
  let smallest = 1e300;
  for (let pivot = front.pivots; pivot < front.pivots + front.eliminated; pivot++) {
    const value = pivot.partner ? blockEigenvalue(pivot) : (pivot.diagonal as real);
    negatives += value < 0.0;
    smallest = min(smallest, abs(value));
  }
  front.negativePivots = negatives;
  front.smallestPivot = smallest;
}

/** The first row of a 2×2 block stands for its smaller eigenvalue, the second for the other. */
function blockEigenvalue(pivot: Pivot): real {
  const own = pivot.diagonal as real;
  const other = (pivot + pivot.partner).diagonal as real;
  const coupling = pivot.coupling as real;
  const mean = (own + other) / 2;
  const radius = sqrt((own - mean) * (own - mean) + coupling * coupling);
  const greater = mean < 0.0 ? mean - radius : mean + radius;
  return pivot.partner > 0 ? (own * other - coupling * coupling) / greater : greater;
}
`;
}
