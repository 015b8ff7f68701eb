import { InputError, SolveError } from "../../errors.ts";
import type { SparseMatrix } from "../matrix.ts";
import type { Resources, SystemStructure } from "../system/structure.ts";
import { ShiftInvert } from "./operator.ts";
import { reducePencil } from "./pencil.ts";
import { approachLowest } from "./shift.ts";
import { ShiftedSolver } from "./shifted.ts";
import { IndefiniteMetric, Subspace } from "./subspace.ts";

/** The relative residual of a converged Ritz pair. The eigenvalue's error is about its square. */
const TOLERANCE = 1e-7;
/** An inverted eigenvalue below this share of the largest stands for an infinite one. */
const INFINITE = 1e-11;
const MOST_ITERATIONS = 300;
/** Vectors beyond those asked for, which speed up the last of them. */
const GUARDS = 4;

/** The lowest finite eigenvalues of a x = λ m x, ascending, with their multiplicities. */
export function lowestEigenvalues(
  a: SparseMatrix,
  m: SparseMatrix,
  structure: SystemStructure,
  count: number,
  options: Resources,
): number[] {
  const pencil = reducePencil(a, m, structure);
  if (count < 1 || pencil.m.values.every((value) => value === 0)) return [];
  const solver = new ShiftedSolver(pencil, options);
  try {
    for (const metric of [pencil.m, pencil.a]) {
      try {
        const operator = new ShiftInvert(pencil, metric, solver);
        const shift = approachLowest(pencil, solver, operator);
        return largestEigenvalues(operator, count).map((value) => shift + 1 / value);
      } catch (error) {
        if (!(error instanceof IndefiniteMetric)) throw error;
      }
    }
  } finally {
    solver.release();
  }
  throw new InputError(
    "both forms of the spectrum take both signs, so its eigenvalues may be complex; " +
      "make the second a sum of squares, or the negative of one",
  );
}

/**
 * Block Lanczos with thick restarts, written as Rayleigh–Ritz on a space that grows by the residuals
 * not yet converged. The block is as wide as `count`, so no copy of an eigenvalue is missed.
 */
function largestEigenvalues(operator: ShiftInvert, count: number): number[] {
  const width = Math.min(count, operator.size) + GUARDS;
  const capacity = Math.max(4 * width, 64);
  let space = new Subspace(operator);
  for (let index = 0; index < width; index++) space.seed(index);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const all = space.ritzPairs();
    const floor = INFINITE * (all[0]?.value ?? 0);
    const pairs = all.filter(({ value }) => value > floor);
    const wanted = pairs.slice(0, count);
    const open = wanted
      .map((pair) => space.expand(pair))
      .filter(({ error }, i) => error > Math.max(TOLERANCE * pairs[i].value, floor));
    if (space.basis.length + open.length > capacity) {
      const full = space;
      space = new Subspace(operator);
      for (const pair of pairs.slice(0, capacity / 2)) {
        const { vector, image } = full.expand(pair);
        space.add(vector, image);
      }
    }
    const added = open.filter(({ residual }) => space.add(residual));
    if (added.length === 0) return wanted.map(({ value }) => value);
  }
  throw new SolveError(
    `the lowest ${count} eigenvalues did not converge in ${MOST_ITERATIONS} iterations; ` +
      "ask for a count that does not cut through a dense cluster",
  );
}
