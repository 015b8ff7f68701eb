import { SolveError } from "../../errors.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { rowWeights } from "../scaling.ts";
import {
  type LinearSolution,
  type LinearSolver,
  SingularMatrixError,
  type SystemHints,
} from "../solver.ts";
import { addProduct, multiply, multiplyAbsolute, withValues } from "../sparse.ts";
import { isSymmetric } from "../symmetry.ts";
import { norm, weightedNorm } from "../vector.ts";
import { conjugateGradients } from "./cg.ts";
import { generalisedMinimalResidual } from "./gmres.ts";
import type { KrylovMethod, KrylovProblem } from "./iteration.ts";
import { minimalResidual } from "./minres.ts";
import { createPreconditioner } from "./preconditioner.ts";
import { splitUnknowns } from "./split.ts";

export type KrylovName = "cg" | "minres" | "gmres";

export const DEFAULT_TOLERANCE = 1e-10;
const MOST_STEPS = 2000;
/** Relative to |A||x|, no residual can be told from zero below this. */
const ROUND_OFF = 1e-15;
/** Round-off excuses no larger relative residual than this: it would mean that x has blown up. */
const WORST_EXCUSED = 1e-6;

/** How much looser than the tolerance one field's equations may be. */
const FIELD_SLACK = 1e3;
/** For a field's sake, iterations go on to this share of the estimate of round-off. */
const LOWEST_GOAL = 1e-3;

interface Request {
  readonly rightSide: Float64Array;
  readonly tolerance: number;
  readonly fields: SystemHints["fields"];
}

const METHODS: Record<KrylovName, KrylovMethod> = {
  cg: conjugateGradients,
  minres: minimalResidual,
  gmres: generalisedMinimalResidual,
};

export function createKrylovSolver(
  pattern: SparsePattern,
  hints: SystemHints,
  name: KrylovName,
): LinearSolver {
  let problem: KrylovProblem | undefined;
  return {
    update(values: Float64Array): void {
      // The old hierarchy goes first, so that two are never held at once.
      problem = undefined;
      problem = prepare(withValues(pattern, values), hints, name);
    },
    solve(rightSide: Float64Array, tolerance = DEFAULT_TOLERANCE): LinearSolution {
      if (!problem) throw new Error("a solve came before the matrix's values");
      return iterate(problem, name, { rightSide, tolerance, fields: hints.fields });
    },
    release(): void {
      problem = undefined;
    },
  };
}

function prepare(matrix: SparseMatrix, hints: SystemHints, name: KrylovName): KrylovProblem {
  requireFinite(matrix.values, "matrix");
  if (name !== "gmres" && !hints.symmetric && !isSymmetric(matrix)) {
    throw unsuitable(name, "a symmetric matrix, and this one is not", "gmres");
  }
  const weights = rowWeights(matrix);
  refuseFreeConstants(matrix, hints, weights);
  const split = splitUnknowns(matrix, hints);
  if (name === "cg" && split.dual.length > 0) {
    throw unsuitable(name, "a definite matrix, and this one is a saddle point", "minres");
  }
  const shape = name === "minres" ? "positive" : "triangular";
  return { matrix, weights, preconditioner: createPreconditioner(matrix, hints, split, shape) };
}

function requireFinite(values: Float64Array, what: string): void {
  if (Number.isFinite(norm(values))) return;
  throw new SolveError(
    `the ${what} has entries that are infinite or not a number; look for a division by zero, ` +
      "or a root or logarithm of a negative value, in the form and its data",
  );
}

function unsuitable(name: KrylovName, need: string, alternative: string): SolveError {
  return new SolveError(`solver = "${name}" needs ${need}; use solver = "${alternative}"`);
}

/** An iteration would settle on an arbitrary constant without a word, so look for one first. */
function refuseFreeConstants(
  matrix: SparseMatrix,
  hints: SystemHints,
  weights: Float64Array,
): void {
  const size = matrix.rowCount - hints.borderCount;
  const labels = (hints.parts ?? hints.fields ?? new Int32Array(size)).subarray(0, size);
  const constant = new Float64Array(matrix.rowCount);
  for (const part of new Set(labels)) {
    for (let unknown = 0; unknown < size; unknown++) {
      constant[unknown] = labels[unknown] === part ? 1 : 0;
    }
    const image = weightedNorm(multiply(matrix, constant), weights);
    const terms = weightedNorm(multiplyAbsolute(matrix, constant), weights);
    if (image <= 10 * ROUND_OFF * terms) throw new SingularMatrixError(constant);
  }
}

/**
 * Whether each field's equations hold beside their own terms. The norm of the whole residual can
 * hide them, as a large ambient pressure hides the balance of a slow flow's mass.
 */
function holdsByField(
  { tolerance, fields }: Request,
  weights: Float64Array,
  remainder: Float64Array,
  terms: Float64Array,
): boolean {
  if (fields === undefined) return true;
  const errors: number[] = [];
  const sizes: number[] = [];
  for (const [row, field] of fields.entries()) {
    if (field < 0) continue;
    errors[field] = (errors[field] ?? 0) + (weights[row] * remainder[row]) ** 2;
    sizes[field] = (sizes[field] ?? 0) + (weights[row] * terms[row]) ** 2;
  }
  return errors.every((error, field) => error <= (FIELD_SLACK * tolerance) ** 2 * sizes[field]);
}

/** Runs the method again from the true residual for as long as that helps. */
function iterate(problem: KrylovProblem, name: KrylovName, request: Request): LinearSolution {
  const { rightSide, tolerance } = request;
  requireFinite(rightSide, "right side");
  const { matrix, weights } = problem;
  const values = new Float64Array(rightSide.length);
  const remainder = rightSide.slice();
  const size = weightedNorm(rightSide, weights);
  const required = Math.max(tolerance, ROUND_OFF) * size;
  let goal = required;
  let iterations = 0;
  const progress = { step: (estimate: number) => ++iterations < MOST_STEPS && estimate > goal };
  let error = size;
  while (!(error <= goal)) {
    const outcome = METHODS[name](problem, values, remainder, progress);
    const previous = error;
    remainder.set(rightSide);
    addProduct(matrix, -1, values, remainder);
    error = weightedNorm(remainder, weights);
    const terms = multiplyAbsolute(matrix, values);
    const floor = ROUND_OFF * weightedNorm(terms, weights);
    const stalls = iterations >= MOST_STEPS || !(error < 0.9 * previous);
    if (error <= required) {
      if (stalls || holdsByField(request, weights, remainder, terms)) break;
      goal = Math.max(error / FIELD_SLACK, LOWEST_GOAL * floor);
      continue;
    }
    if (error <= Math.min(floor, WORST_EXCUSED * size)) break;
    if (outcome === "indefinite") throw indefinite(name);
    if (stalls) {
      throw new SolveError(
        `solver = "${name}" did not converge: the relative residual is ` +
          `${(error / size).toExponential(1)} after ${iterations} steps; its multigrid suits ` +
          'diffusion, elasticity and slow flow, so use solver = "direct"',
      );
    }
  }
  return { values, residual: size > 0 ? error / size : 0, iterations };
}

function indefinite(name: KrylovName): SolveError {
  return name === "cg"
    ? unsuitable(name, "a definite matrix, and this one is not", "minres")
    : unsuitable(name, "a definite block for each field, and this matrix has none", "direct");
}
