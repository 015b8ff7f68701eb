import { layout } from "../../../wasm/language/records.ts";

/** Rows in one task of a pass over the matrix. */
export const ROWS_PER_TASK = 4096;

/** A sparse matrix A and its equilibration R A C. For a symmetric one, R and C are one array. */
export const MATRIX = layout("Matrix", {
  size: "int",
  rowStarts: "int[]",
  columns: "int[]",
  values: "real[]",
  rowScales: "real[]",
  columnScales: "real[]",
  /** The operands of a task: x, R A x and R |A| |x|. */
  input: "real[]",
  product: "real[]",
  magnitudes: "real[]",
});

export const MATRIX_SOURCE = `
export function multiplyEach(target: real[], left: real[], right: real[], count: int) {
  for (let i = 0; i < count; i++) target[i] = left[i] * right[i];
}

export function divideEach(target: real[], left: real[], right: real[], count: int) {
  for (let i = 0; i < count; i++) target[i] = left[i] / right[i];
}

/** Fills with numbers within one of "mean", from a fixed xorshift sequence. */
export function fillRandom(values: real[], mean: real, count: int) {
  let state = 88675123;
  for (let i = 0; i < count; i++) {
    state = state ^ (state << 13);
    state = state ^ (state >> 17);
    state = state ^ (state << 5);
    values[i] = mean + state / 2147483648.0;
  }
}

export function multiplyTask(matrix: Matrix, task: int, thread: int) {
  const x = matrix.input;
  const first = task * ${ROWS_PER_TASK};
  const last = min(first + ${ROWS_PER_TASK}, matrix.size);
  let column = matrix.columns + matrix.rowStarts[first];
  let value = matrix.values + matrix.rowStarts[first];
  for (let row = first; row < last; row++) {
    let sum = 0.0;
    let magnitude = 0.0;
    for (const end = matrix.columns + matrix.rowStarts[row + 1]; column < end; column++) {
      const term = value[0] * x[column[0]];
      sum += term;
      magnitude += abs(term);
      value++;
    }
    matrix.product[row] = matrix.rowScales[row] * sum;
    matrix.magnitudes[row] = matrix.rowScales[row] * magnitude;
  }
}
`;
