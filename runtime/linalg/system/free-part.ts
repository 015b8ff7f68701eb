import type { Constraints } from "../../space/constraints/constraints.ts";
import { drainRow, PatternBuilder } from "../builder.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { transpose } from "../sparse.ts";

/** The matrix Tᵀ A T among the free unknowns. */
export interface FreePart {
  readonly pattern: SparsePattern;
  /** Writes its values, given those of A. */
  fill(values: Float64Array, target: Float64Array): void;
}

/** `allocate` makes the array for the columns where there are fixed values only. */
export function freePart(
  full: SparsePattern,
  constraints: Constraints,
  allocate = (length: number): Int32Array => new Int32Array(length),
): FreePart {
  if (constraints.ties.masters.length > 0) return tiedPart(full, constraints);
  if (constraints.freeCount === constraints.size) {
    return { pattern: full, fill: (values, target) => target.set(values) };
  }
  return {
    pattern: freePattern(full, constraints, allocate(full.rowStarts[full.rowCount])),
    fill: (values, target) => copyFreeValues(full, constraints.freeIndex, values, target),
  };
}

/** The unused end of `columns` is never touched, so it costs no memory and saves a counting pass. */
function freePattern(
  full: SparsePattern,
  constraints: Constraints,
  columns: Int32Array,
): SparsePattern {
  const { freeIndex, freeCount } = constraints;
  const rowStarts = new Int32Array(freeCount + 1);
  const { rowCount, rowStarts: fullStarts, columns: fullColumns } = full;
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (freeIndex[row] < 0) continue;
    const end = fullStarts[row + 1];
    for (let entry = fullStarts[row]; entry < end; entry++) {
      const column = freeIndex[fullColumns[entry]];
      if (column >= 0) columns[count++] = column;
    }
    rowStarts[freeIndex[row] + 1] = count;
  }
  const used = columns.subarray(0, count);
  return { rowCount: freeCount, columnCount: freeCount, rowStarts, columns: used };
}

function copyFreeValues(
  full: SparsePattern,
  freeIndex: Int32Array,
  values: Float64Array,
  target: Float64Array,
): void {
  const { rowCount, rowStarts, columns } = full;
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (freeIndex[row] < 0) continue;
    const end = rowStarts[row + 1];
    for (let entry = rowStarts[row]; entry < end; entry++) {
      if (freeIndex[columns[entry]] >= 0) target[count++] = values[entry];
    }
  }
}

/** T, with a row for each unknown and a column for each free one. Its rows are not sorted. */
function tieMatrix(constraints: Constraints): SparseMatrix {
  const { size, freeCount, freeIndex, ties } = constraints;
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(freeCount + ties.masters.length);
  const values = new Float64Array(columns.length).fill(1);
  let count = 0;
  let tie = 0;
  for (let unknown = 0; unknown < size; unknown++) {
    if (freeIndex[unknown] >= 0) {
      columns[count++] = freeIndex[unknown];
    } else if (tie < ties.unknowns.length && ties.unknowns[tie] === unknown) {
      for (let term = ties.starts[tie]; term < ties.starts[tie + 1]; term++) {
        columns[count] = freeIndex[ties.masters[term]];
        values[count++] = ties.weights[term];
      }
      tie++;
    }
    rowStarts[unknown + 1] = count;
  }
  return { rowCount: size, columnCount: freeCount, rowStarts, columns, values };
}

function tiedPart(full: SparsePattern, constraints: Constraints): FreePart {
  const ties = tieMatrix(constraints);
  const sources = transpose(ties);
  const size = constraints.freeCount;
  const builder = new PatternBuilder(size, size, full.columns.length);
  for (let row = 0; row < size; row++) {
    for (let source = sources.rowStarts[row]; source < sources.rowStarts[row + 1]; source++) {
      addTiedColumns(full, sources.columns[source], ties, builder);
    }
    builder.endRow();
  }
  const pattern = builder.finish();

  function fill(values: Float64Array, target: Float64Array): void {
    const accumulator = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      for (let source = sources.rowStarts[row]; source < sources.rowStarts[row + 1]; source++) {
        const from = sources.columns[source];
        for (let entry = full.rowStarts[from]; entry < full.rowStarts[from + 1]; entry++) {
          const value = sources.values[source] * values[entry];
          const column = full.columns[entry];
          for (let term = ties.rowStarts[column]; term < ties.rowStarts[column + 1]; term++) {
            accumulator[ties.columns[term]] += value * ties.values[term];
          }
        }
      }
      drainRow(pattern, row, accumulator, target);
    }
  }
  return { pattern, fill };
}

function addTiedColumns(
  full: SparsePattern,
  row: number,
  ties: SparsePattern,
  builder: PatternBuilder,
): void {
  for (let entry = full.rowStarts[row]; entry < full.rowStarts[row + 1]; entry++) {
    const column = full.columns[entry];
    for (let term = ties.rowStarts[column]; term < ties.rowStarts[column + 1]; term++) {
      builder.add(ties.columns[term]);
    }
  }
}
