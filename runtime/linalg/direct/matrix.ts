import type { Arena } from "../../wasm/arena.ts";
import type { Kernels } from "../../wasm/kernels.ts";
import type { FieldOf, Records } from "../../wasm/language/records.ts";
import type { SparsePattern } from "../matrix.ts";
import { MATRIX, ROWS_PER_TASK } from "./sources/matrix.ts";

/**
 * The matrix A in the heap, with its equilibration R A C. Throughout the solver, right sides and
 * residuals are scaled by R, while solutions keep the caller's units.
 */
export class ScaledMatrix {
  readonly size: number;
  readonly pattern: SparsePattern;
  readonly symmetric: boolean;
  readonly record: Records<FieldOf<typeof MATRIX>>;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
  readonly kernels: Kernels;
  private readonly magnitudes: Float64Array;

  constructor(pattern: SparsePattern, symmetric: boolean, kernels: Kernels, arena: Arena) {
    const size = pattern.rowCount;
    const rowStarts = arena.holdInt32(pattern.rowStarts);
    const columns = arena.holdInt32(pattern.columns);
    this.size = size;
    this.pattern = { rowCount: size, columnCount: size, rowStarts, columns };
    this.symmetric = symmetric;
    this.kernels = kernels;
    this.rowScales = arena.float64(size);
    this.columnScales = symmetric ? this.rowScales : arena.float64(size);
    this.magnitudes = arena.float64(size);
    const { rowScales, columnScales, magnitudes } = this;
    this.record = arena.records(MATRIX);
    this.record.set({ size, rowStarts, columns, rowScales, columnScales, magnitudes });
  }

  get entryCount(): number {
    return this.pattern.rowStarts[this.size];
  }

  /** Runs a task function over all rows, or over `count` of them. */
  shareRows(name: string, context: { readonly byteOffset: number }, count = this.size): void {
    this.kernels.share(name, context, Math.ceil(count / ROWS_PER_TASK));
  }

  /** product = R A x */
  multiply(x: Float64Array, product: Float64Array): void {
    this.shareRows("multiplyTask", this.record.set({ input: x, product }));
  }

  /** ‖R |A| |x|‖ for the latest product: its rounding errors are relative to this. */
  productMagnitude(): number {
    return this.norm(this.magnitudes);
  }

  norm(vector: Float64Array): number {
    return Math.sqrt(this.dot(vector, vector));
  }

  dot(left: Float64Array, right: Float64Array): number {
    return this.kernels.call("dot", left, right, this.size);
  }

  /** target += factor · source */
  add(target: Float64Array, source: Float64Array, factor: number): void {
    this.kernels.call("addScaled", target, source, factor, this.size);
  }

  /** target = factor · source */
  assign(target: Float64Array, source: Float64Array, factor: number): void {
    this.kernels.call("copyScaled", target, source, factor, this.size);
  }
}
