import type { SparseMatrix } from "../matrix.ts";
import { createMultigrid, type Preconditioner } from "../multigrid/multigrid.ts";
import type { SystemHints } from "../solver.ts";
import { addProduct, diagonalOf, multiply, scaleRows, submatrix } from "../sparse.ts";
import { pickLabels } from "../system/stage.ts";
import { dot, scatter, signsOf } from "../vector.ts";
import { approximateSchurInverse, type SignedInverse } from "./schur.ts";
import type { Split } from "./split.ts";

/** Entries below this share of their row's largest are the round-off of exact zeros. */
const NEGLIGIBLE = 1e-14;

/**
 * "positive" is block diagonal and positive definite, as MINRES needs. "triangular" keeps the
 * blocks' signs and the coupling above the diagonal, which halves the steps of GMRES.
 */
export type Shape = "positive" | "triangular";

/** Multigrid on the primal unknowns, and approximate Schur complements on the dual and the border. */
export function createPreconditioner(
  matrix: SparseMatrix,
  hints: SystemHints,
  { primal, dual }: Split,
  shape: Shape,
): Preconditioner {
  const labels = hints.parts ?? hints.fields ?? new Int32Array(0);
  const block = submatrix(matrix, primal, primal, NEGLIGIBLE);
  const primalDiagonal = diagonalOf(block);
  const signs = signsOf(primalDiagonal);
  scaleRows(block, signs);
  const positive = createMultigrid(block, pickLabels(labels, primal), !hints.symmetric);
  const inverse = { positive, signs };
  if (primal.length === matrix.rowCount && !signs.includes(-1)) return positive;

  const first = new Block(primal, inverse, shape);
  if (dual.length === 0) return withBorder(matrix, hints, shape, first);
  const upper = submatrix(matrix, primal, dual, NEGLIGIBLE);
  const lower = submatrix(matrix, dual, primal, NEGLIGIBLE);
  const corner = submatrix(matrix, dual, dual);
  const saddle = { upper, lower, corner, primalDiagonal, primal: inverse };
  const second = new Block(dual, approximateSchurInverse(saddle, pickLabels(labels, dual)), shape);
  return withBorder(matrix, hints, shape, {
    apply(rightSide: Float64Array, x: Float64Array): void {
      second.apply(rightSide, x);
      first.read(rightSide);
      if (shape === "triangular") addProduct(upper, -1, second.solution, first.rightSide);
      first.solveInto(x);
    },
  });
}

/** Acts on some unknowns of the whole vectors, and leaves the others alone. */
class Block implements Preconditioner {
  readonly rightSide: Float64Array;
  readonly solution: Float64Array;
  private readonly unknowns: Int32Array;
  private readonly positive: Preconditioner;
  private readonly signs: Int8Array | undefined;

  constructor(unknowns: Int32Array, { positive, signs }: SignedInverse, shape: Shape) {
    this.unknowns = unknowns;
    this.positive = positive;
    this.signs = shape === "triangular" && signs.includes(-1) ? signs : undefined;
    this.rightSide = new Float64Array(unknowns.length);
    this.solution = new Float64Array(unknowns.length);
  }

  apply(rightSide: Float64Array, x: Float64Array): void {
    this.read(rightSide);
    this.solveInto(x);
  }

  read(whole: Float64Array): void {
    const { unknowns, rightSide } = this;
    for (let i = 0; i < unknowns.length; i++) rightSide[i] = whole[unknowns[i]];
  }

  solveInto(whole: Float64Array): void {
    const { signs, rightSide } = this;
    if (signs) for (let i = 0; i < signs.length; i++) rightSide[i] *= signs[i];
    this.positive.apply(rightSide, this.solution);
    scatter(this.solution, this.unknowns, whole);
  }
}

/** Divides each border equation by its own Schur complement, with `inner` for the inverse. */
function withBorder(
  matrix: SparseMatrix,
  hints: SystemHints,
  shape: Shape,
  inner: Preconditioner,
): Preconditioner {
  const size = matrix.rowCount;
  const first = size - hints.borderCount;
  const pivots = Array.from({ length: hints.borderCount }, (_, index) => {
    const unknown = first + index;
    const column = multiply(matrix, new Float64Array(size).fill(1, unknown, unknown + 1));
    const response = new Float64Array(size);
    inner.apply(column, response);
    if (shape === "positive") return Math.abs(column[unknown]) + dot(column, response) || 1;
    return column[unknown] - multiply(matrix, response)[unknown] || 1;
  });
  return {
    apply(rightSide: Float64Array, x: Float64Array): void {
      inner.apply(rightSide, x);
      for (const [index, pivot] of pivots.entries()) {
        x[first + index] = rightSide[first + index] / pivot;
      }
    },
  };
}
