import type { SparseMatrix, SparsePattern } from "./matrix.ts";
import { withValues } from "./sparse.ts";

/** Up to this length, sorting by insertion beats making a view for the built-in sort. */
const SHORT_ROW = 32;

/** Collects a pattern row by row, from columns that come in any order and may repeat. */
export class PatternBuilder {
  readonly rowStarts: Int32Array;
  /** Longer than needed, until `finish`. */
  columns: Int32Array;
  /** For each column, one more than the last row that held it. */
  private readonly seenIn: Int32Array;
  private row = 0;
  private count = 0;

  constructor(rowCount: number, columnCount: number, expectedEntries: number) {
    this.rowStarts = new Int32Array(rowCount + 1);
    this.seenIn = new Int32Array(columnCount);
    this.columns = new Int32Array(Math.max(16, expectedEntries));
  }

  add(column: number): void {
    if (this.seenIn[column] > this.row) return;
    this.seenIn[column] = this.row + 1;
    if (this.count === this.columns.length) this.grow();
    this.columns[this.count++] = column;
  }

  endRow(): void {
    sortRange(this.columns, this.rowStarts[this.row], this.count);
    this.rowStarts[++this.row] = this.count;
  }

  finish(): SparsePattern {
    return {
      rowCount: this.row,
      columnCount: this.seenIn.length,
      rowStarts: this.rowStarts,
      columns: this.columns.subarray(0, this.count),
    };
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.count);
    larger.set(this.columns);
    this.columns = larger;
  }
}

function sortRange(items: Int32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    if (items[next - 1] < item) continue;
    if (end - start > SHORT_ROW) {
      items.subarray(start, end).sort();
      return;
    }
    let place = next;
    for (; place > start && items[place - 1] > item; place--) items[place] = items[place - 1];
    items[place] = item;
  }
}

/** Moves one row from a dense accumulator into `values`, and leaves the accumulator zero. */
export function drainRow(
  pattern: Pick<SparsePattern, "rowStarts" | "columns">,
  row: number,
  accumulator: Float64Array,
  values: Float64Array,
): void {
  const { rowStarts, columns } = pattern;
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    values[entry] = accumulator[columns[entry]];
    accumulator[columns[entry]] = 0;
  }
}

/** Collects a matrix row by row, summing the terms that fall on one entry. */
export class MatrixBuilder {
  private readonly pattern: PatternBuilder;
  private readonly accumulator: Float64Array;
  private values: Float64Array;
  private row = 0;

  constructor(rowCount: number, columnCount: number, expectedEntries: number) {
    this.pattern = new PatternBuilder(rowCount, columnCount, expectedEntries);
    this.accumulator = new Float64Array(columnCount);
    this.values = new Float64Array(expectedEntries);
  }

  add(column: number, value: number): void {
    this.pattern.add(column);
    this.accumulator[column] += value;
  }

  /** Adds a multiple of a row of another matrix. */
  addRow(factor: number, matrix: SparseMatrix, row: number): void {
    const { rowStarts, columns, values } = matrix;
    const end = rowStarts[row + 1];
    for (let entry = rowStarts[row]; entry < end; entry++) {
      this.add(columns[entry], factor * values[entry]);
    }
  }

  endRow(): void {
    this.pattern.endRow();
    if (this.values.length < this.pattern.columns.length) {
      const larger = new Float64Array(this.pattern.columns.length);
      larger.set(this.values);
      this.values = larger;
    }
    drainRow(this.pattern, this.row++, this.accumulator, this.values);
  }

  finish(): SparseMatrix {
    const pattern = this.pattern.finish();
    return withValues(pattern, this.values.subarray(0, pattern.columns.length));
  }
}
