import type { SparseMatrix } from "../matrix.ts";
import type { LinearSolution, LinearSolver } from "../solver.ts";
import { scaleRows, withValues } from "../sparse.ts";
import { symmetrisingSigns } from "../symmetry.ts";
import { entrywise } from "../vector.ts";
import type { Layout, Stage } from "./stage.ts";

/** Tells the next stage that the matrix is symmetric for as long as a sign a field makes it so. */
export class SymmetryFindingSolver implements LinearSolver {
  private readonly layout: Layout;
  private readonly next: Stage;
  private inner: LinearSolver | undefined;
  private symmetric = true;
  private signs: Int8Array | undefined;

  constructor(layout: Layout, next: Stage) {
    this.layout = layout;
    this.next = next;
  }

  /** Changes the signs of `values` in place: they belong to the stage before this one. */
  update(values: Float64Array): void {
    const { pattern, hints } = this.layout;
    const matrix: SparseMatrix = withValues(pattern, values);
    this.signs = this.symmetric ? symmetrisingSigns(matrix, hints) : undefined;
    if (this.signs) {
      scaleRows(matrix, this.signs);
    } else if (this.symmetric) {
      this.symmetric = false;
      this.release();
    }
    this.inner ??= this.next({ ...this.layout, hints: { ...hints, symmetric: this.symmetric } });
    this.inner.update(values);
  }

  solve(rightSide: Float64Array, tolerance?: number): LinearSolution {
    if (!this.inner) throw new Error("a solve came before the matrix's values");
    return this.inner.solve(this.signs ? entrywise(rightSide, this.signs) : rightSide, tolerance);
  }

  release(): void {
    this.inner?.release();
    this.inner = undefined;
  }
}
