import { MatrixBuilder } from "../builder.ts";
import type { SparseMatrix } from "../matrix.ts";
import { transpose } from "../sparse.ts";

/** A guess at the length of a coarse row; room that is not used costs nothing. */
const EXPECTED_ROW = 128;

/** Pᵀ A P, one coarse row at a time, so that neither partial product is ever stored. */
export function galerkinProduct(matrix: SparseMatrix, prolongation: SparseMatrix): SparseMatrix {
  const { rowStarts, columns, values } = matrix;
  const restriction = transpose(prolongation);
  const size = restriction.rowCount;
  const builder = new MatrixBuilder(size, size, EXPECTED_ROW * size);
  const sums = new Float64Array(matrix.rowCount);
  const touched = new Int32Array(matrix.rowCount);
  const seenIn = new Int32Array(matrix.rowCount).fill(-1);
  for (let row = 0; row < size; row++) {
    let count = 0;
    for (let term = restriction.rowStarts[row]; term < restriction.rowStarts[row + 1]; term++) {
      const fine = restriction.columns[term];
      const weight = restriction.values[term];
      const end = rowStarts[fine + 1];
      for (let entry = rowStarts[fine]; entry < end; entry++) {
        const column = columns[entry];
        if (seenIn[column] !== row) {
          seenIn[column] = row;
          sums[column] = 0;
          touched[count++] = column;
        }
        sums[column] += weight * values[entry];
      }
    }
    for (let i = 0; i < count; i++) builder.addRow(sums[touched[i]], prolongation, touched[i]);
    builder.add(row, 0);
    builder.endRow();
  }
  return builder.finish();
}
