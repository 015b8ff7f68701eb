import type { SparseMatrix } from "../matrix.ts";
import { symmetricScales } from "../scaling.ts";
import { diagonalOf, multiply, multiplyAbsolute, numberedPositions, submatrix } from "../sparse.ts";
import { entrywise, gather, scale, scatter } from "../vector.ts";
import type { Pencil } from "./pencil.ts";
import type { ShiftedSolver } from "./shifted.ts";

/**
 * x ↦ (a − σ m)⁻¹ m x, whose eigenvalues are 1 / (λ − σ). It is self-adjoint in the inner products
 * of both a and m, so either serves as the metric if it has one sign. Vectors hold only the unknowns
 * that m or the metric touches, scaled so that the metric has a unit diagonal.
 */
export class ShiftInvert {
  readonly size: number;
  private readonly solver: ShiftedSolver;
  private readonly fullSize: number;
  private readonly support: Int32Array;
  private readonly m: SparseMatrix;
  private readonly metric: SparseMatrix;
  private readonly sign: number;
  private readonly scales: Float64Array;
  private readonly inverseScales: Float64Array;

  constructor(pencil: Pencil, metric: SparseMatrix, solver: ShiftedSolver) {
    this.solver = solver;
    this.fullSize = metric.rowCount;
    const ones = new Float64Array(this.fullSize).fill(1);
    const inMetric = multiplyAbsolute(metric, ones);
    const inM = multiplyAbsolute(pencil.m, ones);
    const touched = Int32Array.from(inM, (sum, row) => (sum + inMetric[row] > 0 ? 0 : -1));
    this.support = numberedPositions(touched);
    this.size = this.support.length;
    this.m = submatrix(pencil.m, this.support, this.support);
    this.metric = submatrix(metric, this.support, this.support);
    this.scales = symmetricScales(this.metric);
    this.inverseScales = this.scales.map((factor) => 1 / factor);
    const trace = diagonalOf(this.metric).reduce((sum, entry) => sum + entry, 0);
    this.sign = trace < 0 ? -1 : 1;
  }

  apply(x: Float64Array): Float64Array {
    const rightSide = new Float64Array(this.fullSize);
    scatter(multiply(this.m, entrywise(x, this.scales)), this.support, rightSide);
    return entrywise(gather(this.solver.solve(rightSide), this.support), this.inverseScales);
  }

  /** The vector whose dot product with y is the inner product of x and y. */
  lower(x: Float64Array): Float64Array {
    const product = entrywise(multiply(this.metric, entrywise(x, this.scales)), this.scales);
    scale(product, this.sign);
    return product;
  }
}
