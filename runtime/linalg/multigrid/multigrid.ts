import type { SparseMatrix } from "../matrix.ts";
import { SmallLu } from "../small-lu.ts";
import { addProduct, addTransposedProduct } from "../sparse.ts";
import { addMultiple } from "../vector.ts";
import { coarsen } from "./aggregation.ts";
import { galerkinProduct } from "./galerkin.ts";
import { Smoother } from "./smoother.ts";

/** A fixed linear map that approximates a matrix's inverse. */
export interface Preconditioner {
  /** Overwrites x. */
  apply(rightSide: Float64Array, x: Float64Array): void;
}

const COARSEST = 150;
/** A coarse level is visited twice if it has at most this share of the entries of the one above. */
const CHEAP_SHARE = 0.35;
/** A coarsest matrix with a smaller pivot is singular, and its diagonal is raised by this share. */
const SINGULAR_PIVOT = 1e-11;
const DIAGONAL_SHIFT = 1e-3;

/**
 * One algebraic multigrid cycle for a matrix with a positive diagonal. It is symmetric and positive
 * definite if the matrix is symmetric and semidefinite. `parts` tells apart the scalar components.
 * `damped` smoothing is slower, but copes with convection.
 */
export function createMultigrid(
  matrix: SparseMatrix,
  parts: Int32Array,
  damped = false,
  depth = 0,
): Preconditioner {
  return matrix.rowCount <= COARSEST
    ? denseInverse(matrix)
    : new Level(matrix, parts, damped, depth);
}

class Level implements Preconditioner {
  private readonly smoother: Smoother;
  private readonly prolongation: SparseMatrix;
  private readonly coarse: Preconditioner;
  private readonly residual: Float64Array;
  private readonly coarseRightSide: Float64Array;
  private readonly coarseSolution: Float64Array;

  constructor(matrix: SparseMatrix, parts: Int32Array, damped: boolean, depth: number) {
    const coarsening = coarsen(matrix, parts, depth);
    const coarseMatrix = galerkinProduct(matrix, coarsening.prolongation);
    const cycle = createMultigrid(coarseMatrix, coarsening.parts, damped, depth + 1);
    const isCheap = coarseMatrix.values.length <= CHEAP_SHARE * matrix.values.length;
    this.coarse = isCheap && cycle instanceof Level ? twice(coarseMatrix, cycle) : cycle;
    this.smoother = new Smoother(matrix, damped);
    this.prolongation = coarsening.prolongation;
    this.residual = new Float64Array(matrix.rowCount);
    this.coarseRightSide = new Float64Array(coarseMatrix.rowCount);
    this.coarseSolution = new Float64Array(coarseMatrix.rowCount);
  }

  apply(rightSide: Float64Array, x: Float64Array): void {
    this.smoother.start(rightSide, x, this.residual);
    this.coarseRightSide.fill(0);
    addTransposedProduct(this.prolongation, this.residual, this.coarseRightSide);
    this.coarse.apply(this.coarseRightSide, this.coarseSolution);
    addProduct(this.prolongation, 1, this.coarseSolution, x);
    this.smoother.finish(rightSide, x);
  }
}

/** Two cycles in a row, as in a W-cycle, which keeps the error from growing with the depth. */
function twice(matrix: SparseMatrix, cycle: Preconditioner): Preconditioner {
  const residual = new Float64Array(matrix.rowCount);
  const correction = new Float64Array(matrix.rowCount);
  return {
    apply(rightSide: Float64Array, x: Float64Array): void {
      cycle.apply(rightSide, x);
      residual.set(rightSide);
      addProduct(matrix, -1, x, residual);
      cycle.apply(residual, correction);
      addMultiple(1, correction, x);
    },
  };
}

function denseInverse(matrix: SparseMatrix): Preconditioner {
  const { rowCount: size, rowStarts, columns, values } = matrix;
  const lu = new SmallLu(size);
  function factor(shift: number): number {
    lu.entries.fill(0);
    for (let row = 0; row < size; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        lu.entries[row * size + columns[entry]] = values[entry];
      }
      lu.entries[row * size + row] = lu.entries[row * size + row] * (1 + shift) || 1;
    }
    return lu.factor(size, SINGULAR_PIVOT);
  }
  if (factor(0) < size) factor(DIAGONAL_SHIFT);
  return {
    apply(rightSide: Float64Array, x: Float64Array): void {
      x.set(rightSide);
      lu.solve(x, 0);
    },
  };
}
