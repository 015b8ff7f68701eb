import type { SparseMatrix } from "../matrix.ts";
import type { SystemHints } from "../solver.ts";
import { diagonalOf, multiply, numberedPositions } from "../sparse.ts";
import { randomVector } from "../vector.ts";

/** A diagonal this much smaller than what elimination would take from it is as good as zero. */
const SWAMPED = 10;

/** The unknowns of a saddle point, each list ascending. The border is in neither. */
export interface Split {
  /** Those whose block is definite, like velocities. */
  readonly primal: Int32Array;
  /** Those that act as multipliers, like pressures, stabilised or not. */
  readonly dual: Int32Array;
}

/**
 * Sorts groups of unknowns, each of one field and one sign on the diagonal, from the largest down.
 * A group is dual if its diagonal is zero, or if eliminating the primal unknowns found so far would
 * add to it: in a definite matrix, elimination always takes away.
 */
export function splitUnknowns(matrix: SparseMatrix, hints: SystemHints): Split {
  const diagonal = diagonalOf(matrix);
  const size = matrix.rowCount - hints.borderCount;
  const groupOf = new Int32Array(size);
  const sizes: number[] = [];
  for (let unknown = 0; unknown < size; unknown++) {
    const field = Math.max(0, hints.fields?.[unknown] ?? 0);
    const group = diagonal[unknown] === 0 ? -1 : 2 * field + (diagonal[unknown] < 0 ? 1 : 0);
    groupOf[unknown] = group;
    if (group >= 0) sizes[group] = (sizes[group] ?? 0) + 1;
  }
  const groups = [...sizes.keys()].filter((group) => sizes[group] > 0);
  groups.sort((first, second) => sizes[second] - sizes[first]);

  const select = (isWanted: (group: number) => boolean): Int32Array =>
    numberedPositions(groupOf.map((group) => (isWanted(group) ? 0 : -1)));
  const primalGroups = groups.slice(0, 1);
  const isPrimal = (group: number): boolean => primalGroups.includes(group);
  for (const group of groups.slice(1)) {
    const members = select((other) => other === group);
    const share = eliminatedShare(matrix, diagonal, select(isPrimal), members);
    if (share >= 0 && share < SWAMPED) primalGroups.push(group);
  }
  return { primal: select(isPrimal), dual: select((group) => !isPrimal(group)) };
}

/** xᵀ A_GP D_P⁻¹ A_PG x / xᵀ D_G x for a random x on the group G, with P the primal unknowns. */
function eliminatedShare(
  matrix: SparseMatrix,
  diagonal: Float64Array,
  primal: Int32Array,
  members: Int32Array,
): number {
  const noise = randomVector(matrix.rowCount, 0);
  const x = new Float64Array(matrix.rowCount);
  for (const unknown of members) x[unknown] = noise[unknown];
  const load = multiply(matrix, x);
  const response = new Float64Array(matrix.rowCount);
  for (const unknown of primal) response[unknown] = load[unknown] / diagonal[unknown];
  const feedback = multiply(matrix, response);
  let taken = 0;
  let own = 0;
  for (const unknown of members) {
    taken += x[unknown] * feedback[unknown];
    own += x[unknown] * x[unknown] * diagonal[unknown];
  }
  return taken / own;
}
