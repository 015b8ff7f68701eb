import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { SmallLu } from "../small-lu.ts";
import { type LinearSolution, type LinearSolver, SingularMatrixError } from "../solver.ts";
import { withValues } from "../sparse.ts";
import { groupByCell, readBlock } from "./blocks.ts";
import { throughComplement } from "./elimination.ts";
import { LostAccuracyError, RefiningSolver } from "./refinement.ts";
import { SchurComplement } from "./schur.ts";
import { type Layout, narrowed, type Stage } from "./stage.ts";

/** Condensing a smaller share of the unknowns costs more than it saves. */
const WORTHWHILE_SHARE = 0.2;
/** The smallest pivots of an equilibrated block: to be chosen, and to stay chosen later on. */
const CHOSEN_PIVOT = 1e-7;
const KEPT_PIVOT = 1e-9;
/** Entries below this share of their row's largest may be what is left of an exact zero. */
const ROUND_OFF = 1e-12;

/** Static condensation: eliminates the unknowns that only their own cell's equations determine. */
export function condensingSolver(layout: Layout, next: Stage): LinearSolver {
  if (!layout.interior || !isWorthwhile(layout.interior)) return next(layout);
  const candidates = uncoupled(layout.pattern, layout.interior);
  return isWorthwhile(candidates) ? new CondensingSolver(layout, candidates, next) : next(layout);
}

function isWorthwhile(owners: Int32Array): boolean {
  let count = 0;
  for (let unknown = 0; unknown < owners.length; unknown++) if (owners[unknown] >= 0) count++;
  return count > 0 && count >= WORTHWHILE_SHARE * owners.length;
}

/** `interior`, less the unknowns that couple to the interior of another cell. */
function uncoupled(pattern: SparsePattern, interior: Int32Array): Int32Array {
  const { rowCount, rowStarts, columns } = pattern;
  const owners = interior.slice();
  for (let row = 0; row < rowCount; row++) {
    if (interior[row] < 0) continue;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const cell = interior[columns[entry]];
      if (cell < 0 || cell === interior[row]) continue;
      owners[row] = -1;
      owners[columns[entry]] = -1;
    }
  }
  return owners;
}

/** Equilibration would make a row of round-off look regular, so such rows are found first. */
function vanishesInBlock(matrix: SparseMatrix, owners: Int32Array, row: number): boolean {
  const { rowStarts, columns, values } = matrix;
  let inside = 0;
  let outside = 0;
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    const magnitude = Math.abs(values[entry]);
    if (owners[columns[entry]] === owners[row]) inside = Math.max(inside, magnitude);
    else outside = Math.max(outside, magnitude);
  }
  return inside <= ROUND_OFF * outside;
}

/**
 * Drops candidates until every cell's block is well conditioned. The pivot columns of a symmetric
 * block span a regular principal block, so a second round is the last unless symmetry is lacking.
 */
function wellConditioned(matrix: SparseMatrix, candidates: Int32Array): Int32Array {
  const owners = candidates.map((cell, row) =>
    cell < 0 || vanishesInBlock(matrix, candidates, row) ? -1 : cell,
  );
  for (let settled = false; !settled; ) {
    const blocks = groupByCell(owners);
    const lu = new SmallLu(blocks.largest);
    settled = true;
    for (let block = 0; block < blocks.count; block++) {
      const size = readBlock(matrix, blocks, block, lu.entries);
      for (let pivot = lu.factor(size, CHOSEN_PIVOT); pivot < size; pivot++) {
        owners[blocks.unknowns[blocks.starts[block] + lu.columnOrder[pivot]]] = -1;
        settled = false;
      }
    }
  }
  return owners;
}

/** The choice of unknowns needs values, so it is made at the first update, and again if it fails. */
class CondensingSolver implements LinearSolver {
  private readonly layout: Layout;
  private readonly candidates: Int32Array;
  private readonly next: Stage;
  private values: Float64Array = new Float64Array(0);
  private step: SchurComplement | undefined;
  private solver: LinearSolver | undefined;

  constructor(layout: Layout, candidates: Int32Array, next: Stage) {
    this.layout = layout;
    this.candidates = candidates;
    this.next = next;
  }

  update(values: Float64Array): void {
    this.values = values;
    if (this.step?.update(values, KEPT_PIVOT) !== undefined) this.release();
    this.solver ??= this.plan();
    try {
      this.solver.update(values);
    } catch (error) {
      this.retreat(error);
    }
  }

  solve(rightSide: Float64Array, tolerance?: number): LinearSolution {
    if (!this.solver) throw new Error("a solve came before the matrix's values");
    try {
      return this.solver.solve(rightSide, tolerance);
    } catch (error) {
      return this.retreat(error).solve(rightSide, tolerance);
    }
  }

  release(): void {
    this.solver?.release();
    this.solver = undefined;
    this.step = undefined;
  }

  private plan(): LinearSolver {
    const { pattern } = this.layout;
    const owners = wellConditioned(withValues(pattern, this.values), this.candidates);
    if (!isWorthwhile(owners)) return this.next(this.layout);
    const step = new SchurComplement(pattern, owners);
    step.update(this.values, 0);
    this.step = step;
    const inner = this.next(narrowed(this.layout, step.kept, step.complement));
    return new RefiningSolver(pattern, throughComplement(pattern, step, inner));
  }

  /**
   * A regular but tiny block, such as a penalty, can leave a complement far worse conditioned than
   * the system. So a failure only counts once the whole system has failed too.
   */
  private retreat(error: unknown): LinearSolver {
    const mayBeOurs = error instanceof SingularMatrixError || error instanceof LostAccuracyError;
    if (!this.step || !mayBeOurs) throw error;
    this.release();
    this.solver = this.next(this.layout);
    this.solver.update(this.values);
    return this.solver;
  }
}
