import { layout } from "../../../wasm/language/records.ts";
import { ROWS_PER_TASK } from "./matrix.ts";

/** The state of an equilibration. A scale of zero has not been chosen yet. */
export const SCALING = layout("Scaling", {
  matrix: "Matrix",
  /** For each unknown, the turn in which it is scaled. */
  turns: "int[]",
  /** The unknowns that are being scaled. */
  due: "int[]",
  dueCount: "int",
  /** Whether unknowns of one turn share their units, so that their entries can be compared. */
  sharedUnits: "int",
  /** For each row, the largest entry in its own turn's block. */
  ownSizes: "real[]",
  /** For each row and column, the largest entry among the columns and rows scaled so far. */
  rowSizes: "real[]",
  columnSizes: "real[]",
  /** The unknowns from here on have dense rows and columns, which are measured by their sums. */
  borderStart: "int",
});

export const SCALING_SOURCE = `
/** A row with an entry that is not finite gets a size that is not a number. */
export function ownSizeTask(scaling: Scaling, task: int, thread: int) {
  const matrix = scaling.matrix;
  const turns = scaling.turns;
  const last = min((task + 1) * ${ROWS_PER_TASK}, matrix.size);
  for (let row = task * ${ROWS_PER_TASK}; row < last; row++) {
    const turn = turns[row];
    const shared = scaling.sharedUnits;
    const end = matrix.columns + matrix.rowStarts[row + 1];
    let value = matrix.values + matrix.rowStarts[row];
    let largest = 0.0 as pair;
    let sum = 0.0;
    for (let column = matrix.columns + matrix.rowStarts[row]; column < end; column++) {
      if (shared ? turns[column[0]] == turn : column[0] == row) {
        largest = larger(largest, abs(value[0] as pair));
      }
      sum += value[0];
      value++;
    }
    scaling.ownSizes[row] = lane0(largest) + (sum - sum);
    matrix.rowScales[row] = 0.0;
    matrix.columnScales[row] = 0.0;
  }
}

/** Lists the unknowns of a turn that have no scale yet, and gives their number. */
export function listDue(scaling: Scaling, turn: int, includesZeros: int): int {
  const scales = scaling.matrix.rowScales;
  const size = scaling.matrix.size;
  const turns = scaling.turns;
  let count = 0;
  for (let i = 0; i < size; i++) {
    if (turns[i] != turn || scales[i] > 0.0) continue;
    scaling.due[count] = i;
    count += includesZeros || scaling.ownSizes[i] > 0.0;
  }
  scaling.dueCount = count;
  return count;
}

function scaledRowSize(scaling: Scaling, row: int): real {
  const matrix = scaling.matrix;
  const scales = matrix.columnScales;
  const end = matrix.columns + matrix.rowStarts[row + 1];
  let value = matrix.values + matrix.rowStarts[row];
  let largest = 0.0 as pair;
  let sum = 0.0;
  for (let column = matrix.columns + matrix.rowStarts[row]; column < end; column++) {
    const size = abs(value[0]) * scales[column[0]];
    largest = larger(largest, size);
    sum += size;
    value++;
  }
  return row < scaling.borderStart ? lane0(largest) : sum;
}

/** Adds a newly scaled row to the sizes of the columns. */
function noteScaledRow(scaling: Scaling, row: int) {
  const matrix = scaling.matrix;
  const sizes = scaling.columnSizes;
  const scale = matrix.rowScales[row];
  const borderStart = scaling.borderStart;
  const end = matrix.columns + matrix.rowStarts[row + 1];
  let value = matrix.values + matrix.rowStarts[row];
  for (let column = matrix.columns + matrix.rowStarts[row]; column < end; column++) {
    const size = sizes + column[0];
    if (column[0] < borderStart) size[0] = max(size[0], abs(value[0]) * scale);
    else size[0] += abs(value[0]) * scale;
    value++;
  }
}

export function rowSizeTask(scaling: Scaling, task: int, thread: int) {
  const last = min((task + 1) * ${ROWS_PER_TASK}, scaling.dueCount);
  for (let at = task * ${ROWS_PER_TASK}; at < last; at++) {
    scaling.rowSizes[scaling.due[at]] = scaledRowSize(scaling, scaling.due[at]);
  }
}

/** The factor between the units of a turn's equations and those of its unknowns. */
function unitRatio(scaling: Scaling): real {
  if (scaling.rowSizes == scaling.columnSizes) return 1.0;
  let rows = 0.0;
  let columns = 0.0;
  let own = 0.0;
  for (let at = 0; at < scaling.dueCount; at++) {
    const i = scaling.due[at];
    if (scaling.rowSizes[i] + scaling.columnSizes[i] == 0.0) continue;
    rows += scaling.rowSizes[i];
    columns += scaling.columnSizes[i];
    own += sqrt(scaling.ownSizes[i]);
  }
  if (rows > 0.0 && columns > 0.0) return sqrt(rows) / sqrt(columns);
  if (own == 0.0) return 1.0;
  return rows > 0.0 ? rows / own : own / columns;
}

/**
 * Scales the unknowns that are due, so that their largest entry among those scaled so far is one.
 * Those with no such entry are left for later, unless "fallback" gives them a size. Gives the
 * number scaled.
 */
export function scaleTurn(scaling: Scaling, fallback: real): int {
  const matrix = scaling.matrix;
  const ratio = unitRatio(scaling);
  let count = 0;
  for (let at = 0; at < scaling.dueCount; at++) {
    const i = scaling.due[at];
    let size = max(scaling.rowSizes[i] / ratio, scaling.columnSizes[i] * ratio);
    size = max(size, sqrt(scaling.ownSizes[i]));
    if (size == 0.0) size = fallback;
    if (size == 0.0) continue;
    matrix.columnScales[i] = ratio / size;
    matrix.rowScales[i] = 1.0 / (ratio * size);
    count++;
  }
  if (scaling.rowSizes == scaling.columnSizes) return count;
  for (let at = 0; at < scaling.dueCount; at++) noteScaledRow(scaling, scaling.due[at]);
  return count;
}

/**
 * One sweep of Ruiz's iteration: divides each row and column by the root of its largest entry.
 * Gives the factor by which the worst of them missed one.
 */
export function balanceOnce(scaling: Scaling): real {
  const matrix = scaling.matrix;
  const symmetric = scaling.rowSizes == scaling.columnSizes;
  clear(scaling.columnSizes, matrix.size);
  for (let i = 0; i < matrix.size; i++) {
    scaling.rowSizes[i] = scaledRowSize(scaling, i);
    if (!symmetric) noteScaledRow(scaling, i);
  }
  const worst = rescale(matrix.rowScales, scaling.rowSizes, matrix.size);
  if (symmetric) return worst;
  return max(worst, rescale(matrix.columnScales, scaling.columnSizes, matrix.size));
}

function rescale(scales: real[], sizes: real[], count: int): real {
  let worst = 1.0;
  for (let i = 0; i < count; i++) {
    const size = scales[i] * sizes[i];
    if (size == 0.0) continue;
    scales[i] /= sqrt(size);
    worst = max(worst, max(size, 1.0 / size));
  }
  return worst;
}
`;
