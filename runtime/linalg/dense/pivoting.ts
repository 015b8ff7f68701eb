import { PANEL_BLOCK } from "./front.ts";
import type { Precision } from "./precision.ts";

/**
 * Factorises a front's panels as L D U with threshold pivoting. Within a block of pivots a column
 * is brought up to date only when it is tried, so a rejected one needs no undoing.
 */
export function pivotingSource({ lanes, negligible }: Precision): string {
  return `
function factorPanels(work: Work, front: Front) {
  const symmetric = front.lower == front.upper;
  let blockStart = 0;
  let k = 0;
  // Rejected columns wait from "untried" on, and are tried again while there is progress.
  let untried = front.summed;
  let passStart = 0;
  while (k < front.summed) {
    if (k >= untried) {
      if (k == passStart) break;
      passStart = k;
      untried = front.summed;
    }
    updatedColumn(work, work.candidate, front.lower, front.upper, k, blockStart, k);
    const taken = symmetric
      ? pivotSymmetric(work, front, k, blockStart)
      : pivotUnsymmetric(work, front, k, blockStart);
    if (taken == 0) {
      untried--;
      exchangeUnknowns(front, k, untried);
    }
    k += taken;
    if (k - blockStart >= ${PANEL_BLOCK}) {
      updatePanels(work, front, blockStart, k);
      blockStart = k;
    }
  }
  updatePanels(work, front, blockStart, k);
  front.eliminated = k;
}

/** Column j of a panel from the diagonal down, with the pivots from "first" to "end" applied. */
function updatedColumn(
  work: Work, result: entry[], panel: entry[], opposite: entry[], j: int, first: int, end: int,
) {
  const size = work.front.size;
  const multipliers = work.multipliers;
  let pivot = work.front.pivots + first;
  let source = opposite + first * size + j;
  for (let i = 0; i < end - first; i++) {
    multipliers[i] = pivot.diagonal * source[0] + pivot.coupling * source[pivot.partner * size];
    pivot++;
    source += size;
  }
  subtractColumns(
    result + j, panel + j * size + j, panel + first * size + j, size,
    multipliers, size - j, end - first,
  );
}

/** Tries the candidate in column k, alone and then in a 2×2 block. Gives the pivots taken. */
function pivotSymmetric(work: Work, front: Front, k: int, blockStart: int): int {
  const column = work.candidate;
  const largest = largestMagnitude(column + k + 1, front.size - k - 1);
  if (max(largest, abs(column[k])) <= ${negligible}) replaceVanished(front, column, k);
  if (abs(column[k]) >= work.factors.threshold * largest) {
    storePivot(front, column, k);
    return 1;
  }
  if (k + 1 == front.summed) return 0;
  const partner = largestPosition(column, k + 1, front.summed);
  if (column[partner] == 0.0) return 0;
  exchangeUnknowns(front, k + 1, partner);
  exchange(column + k + 1, 1, column + partner, 1, 1);
  updatedColumn(work, work.companion, front.lower, front.lower, k + 1, blockStart, k);
  return pivotOnBlock(front, column, work.companion, k, work.factors.threshold);
}

/** Takes the block [a b; b c] if it bounds L by 1 / threshold, as a single pivot must. */
function pivotOnBlock(front: Front, left: entry[], right: entry[], k: int, threshold: real): int {
  const a = left[k] as real;
  const b = left[k + 1] as real;
  const c = right[k + 1] as real;
  const determinant = a * c - b * b;
  const size = front.size;
  const leftLargest = largestMagnitude(left + k + 2, size - k - 2);
  const rightLargest = largestMagnitude(right + k + 2, size - k - 2);
  const growth = max(
    abs(c) * leftLargest + abs(b) * rightLargest,
    abs(b) * leftLargest + abs(a) * rightLargest,
  );
  const cancels = abs(determinant) <= 0.5 * b * b;
  if (cancels || !(abs(determinant) >= threshold * growth)) return 0;
  const first = front.lower + k * size + k + 2;
  const rows = size - k - 2;
  storeColumn(first, left + k + 2, c / determinant, right + k + 2, -b / determinant, rows);
  storeColumn(first + size, left + k + 2, -b / determinant, right + k + 2, a / determinant, rows);
  front.lower[k * size + k + 1] = 0.0;
  setPivot(front.pivots + k, a, b, 1);
  setPivot(front.pivots + k + 1, c, b, -1);
  return 2;
}

/** Prefers the diagonal, and otherwise takes the largest of the fully summed rows. */
function pivotUnsymmetric(work: Work, front: Front, k: int, blockStart: int): int {
  const column = work.candidate;
  const size = front.size;
  const largest = largestMagnitude(column + k, size - k);
  const needed = work.factors.threshold * largest;
  if (largest <= ${negligible}) replaceVanished(front, column, k);
  if (!(abs(column[k]) >= needed)) {
    const row = largestPosition(column, k, front.summed);
    if (!(abs(column[row]) >= needed)) return 0;
    exchangeRows(front, k, row);
    exchange(column + k, 1, column + row, 1, 1);
  }
  updatedColumn(work, work.companion, front.upper, front.lower, k, blockStart, k);
  const row = work.companion + k + 1;
  storeColumn(front.upper + k * size + k + 1, row, 1.0 / column[k], row, 0.0, size - k - 1);
  storePivot(front, column, k);
  return 1;
}

/** A unit pivot lets the factorisation finish, so that a null vector can be found. */
function replaceVanished(front: Front, column: entry[], k: int) {
  column[k] = 1.0;
  if (!front.vanished) front.vanished = k + 1;
}

function storePivot(front: Front, column: entry[], k: int) {
  const size = front.size;
  const below = column + k + 1;
  storeColumn(front.lower + k * size + k + 1, below, 1.0 / column[k], below, 0.0, size - k - 1);
  setPivot(front.pivots + k, column[k], 0.0, 0);
}

/** target = a · left + b · right, without its negligible entries. */
function storeColumn(target: entry[], left: entry[], a: real, right: entry[], b: real, count: int) {
  const leftFactor = a as lanes;
  const rightFactor = b as lanes;
  const smallest = ${negligible} as lanes;
  const beyond = lanesAt(target + count)[0];
  for (let i = 0; i < count; i += ${lanes}) {
    const sum = leftFactor * lanesAt(left + i)[0] + rightFactor * lanesAt(right + i)[0];
    lanesAt(target + i)[0] = zeroWhere(sum, isBelow(abs(sum), smallest));
  }
  lanesAt(target + count)[0] = beyond;
}

function setPivot(pivot: Pivot, diagonal: real, coupling: real, partner: int) {
  pivot.diagonal = diagonal;
  pivot.coupling = coupling;
  pivot.partner = partner;
}

function largestPosition(values: entry[], first: int, end: int): int {
  let best = first;
  for (let i = first + 1; i < end; i++) {
    if (abs(values[i]) > abs(values[best])) best = i;
  }
  return best;
}

/** Exchanges both the rows and the columns i ≤ j. */
function exchangeUnknowns(front: Front, i: int, j: int) {
  if (i == j) return;
  front.permuted = 1;
  exchangeInPanel(front.lower, front.upper, front.size, i, j);
  exchangeIntegers(front.rowOrder, i, j);
  if (front.lower == front.upper) return;
  exchangeInPanel(front.upper, front.lower, front.size, i, j);
  exchange(front.lower + i * front.size + j, 1, front.upper + i * front.size + j, 1, 1);
  exchangeIntegers(front.columnOrder, i, j);
}

function exchangeInPanel(panel: entry[], opposite: entry[], size: int, i: int, j: int) {
  exchange(panel + i, size, panel + j, size, i);
  exchange(panel + i * size + i, 1, panel + j * size + j, 1, 1);
  exchange(panel + i * size + i + 1, 1, opposite + (i + 1) * size + j, size, j - i - 1);
  exchange(panel + i * size + j + 1, 1, panel + j * size + j + 1, 1, size - j - 1);
}

/** Exchanges the rows i < j alone, in an unsymmetric front. */
function exchangeRows(front: Front, i: int, j: int) {
  const size = front.size;
  const row = front.upper + i * size;
  front.permuted = 1;
  exchange(front.lower + i, size, front.lower + j, size, i + 1);
  exchange(row + i + 1, 1, front.lower + (i + 1) * size + j, size, j - i);
  exchange(row + j + 1, 1, front.upper + j * size + j + 1, 1, size - j - 1);
  exchangeIntegers(front.rowOrder, i, j);
}

/** Exchanges two strided sequences. */
function exchange(left: entry[], leftStride: int, right: entry[], rightStride: int, count: int) {
  for (let i = 0; i < count; i++) {
    const kept = left[0];
    left[0] = right[0];
    right[0] = kept;
    left += leftStride;
    right += rightStride;
  }
}

function exchangeIntegers(values: int[], first: int, second: int) {
  const kept = values[first];
  values[first] = values[second];
  values[second] = kept;
}
`;
}
