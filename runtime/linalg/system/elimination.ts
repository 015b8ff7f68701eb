import type { SparsePattern } from "../matrix.ts";
import type { LinearSolution, LinearSolver } from "../solver.ts";
import { SchurComplement } from "./schur.ts";
import { type Layout, liftingNullVector, narrowed, pickLabels, type Stage } from "./stage.ts";
import { SingularBlockError, type SystemStructure } from "./structure.ts";

/** An equilibrated block with a smaller pivot than this is singular but for round-off. */
const SINGULAR_PIVOT = 1e-13;

/** The auxiliary fields of a system among its free unknowns, eliminated one after another. */
export class AuxiliaryFields {
  readonly steps: SchurComplement[] = [];
  /** The layout of what they leave. */
  readonly remaining: Layout;

  constructor(free: Layout, structure: SystemStructure) {
    let owners = structure.eliminations.map(({ first, cells }): Int32Array => {
      const cellOf = new Int32Array(free.pattern.rowCount).fill(-1);
      if (cells.length > 0) cellOf.set(cells, structure.constraints.freeIndex[first]);
      return cellOf;
    });
    let layout = free;
    while (owners.length > 0) {
      const step = new SchurComplement(layout.pattern, owners[0]);
      this.steps.push(step);
      layout = narrowed(layout, step.kept, step.complement);
      owners = owners.slice(1).map((cellOf) => pickLabels(cellOf, step.kept));
    }
    this.remaining = layout;
  }

  /** Returns the values of the remaining system. */
  update(values: Float64Array): Float64Array {
    let reduced = values;
    for (const [index, step] of this.steps.entries()) {
      const cell = step.update(reduced, SINGULAR_PIVOT);
      if (cell !== undefined) throw new SingularBlockError(index, cell);
      reduced = step.complement.values;
    }
    return reduced;
  }
}

export function eliminatingSolver(
  free: Layout,
  structure: SystemStructure,
  next: Stage,
): LinearSolver {
  const fields = new AuxiliaryFields(free, structure);
  const remaining = next(fields.remaining);
  const patterns = [free.pattern, ...fields.steps.map((step) => step.complement)];
  const solver = fields.steps.reduceRight(
    (inner, step, index) => throughComplement(patterns[index], step, inner),
    remaining,
  );
  return {
    ...solver,
    update(values: Float64Array): void {
      fields.update(values);
      solver.update(values);
    },
  };
}

/** Solves with `inner` for the kept unknowns. The caller updates `step` before this solver. */
export function throughComplement(
  pattern: SparsePattern,
  step: SchurComplement,
  inner: LinearSolver,
): LinearSolver {
  const lift = (kept: Float64Array): Float64Array =>
    step.expand(kept, new Float64Array(pattern.rowCount));
  return {
    update: () => liftingNullVector(lift, () => inner.update(step.complement.values)),
    solve(rightSide: Float64Array, tolerance?: number): LinearSolution {
      const local = step.solveBlocks(rightSide);
      const reduced = step.reduce(rightSide, local);
      const solution = liftingNullVector(lift, () => inner.solve(reduced, tolerance));
      return { ...solution, values: step.expand(solution.values, local) };
    },
    release: () => inner.release(),
  };
}
