import { compile, FormError } from "../../compiler/index.ts";
import type { Mesh, MeshOptions, SparseMatrix } from "../../runtime/index.ts";

export function onMesh(source: string, mesh: Mesh, options: MeshOptions = {}) {
  const { forms, coefficients } = compile(source, { file: "test.py" }).onMesh(mesh, {
    threads: 1,
    ...options,
  });
  return { forms: Object(forms), coefficients: Object(coefficients) };
}

/** Each error and warning as "line:column: message". */
export function findings(source: string) {
  const show = (diagnostics) =>
    diagnostics.map(({ place, message }) => `${place?.line}:${place?.column}: ${message}`);
  try {
    return show(compile(source, { file: "test.py" }).warnings);
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    return show(error.diagnostics);
  }
}

export function dense({ rowCount, columnCount, rowStarts, columns, values }: SparseMatrix) {
  return Array.from({ length: rowCount }, (_, row) => {
    const entries = new Array<number>(columnCount).fill(0);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) entries[columns[at]] = values[at];
    return entries;
  });
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>) {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export const times = (matrix: number[][], vector: ArrayLike<number>) =>
  matrix.map((row) => dot(row, vector));

/** Solves with a symmetric positive definite matrix, by Cholesky's method. */
export function solver(matrix: number[][]) {
  const lower: number[][] = [];
  for (const [i, row] of matrix.entries()) {
    const own: number[] = [];
    for (let j = 0; j < i; j++) own.push((row[j] - dot(own, lower[j])) / lower[j][j]);
    lower.push([...own, Math.sqrt(row[i] - dot(own, own))]);
  }
  return (right: ArrayLike<number>) => {
    const x: number[] = [];
    for (const [i, row] of lower.entries()) x.push((right[i] - dot(x, row)) / row[i]);
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
    }
    return x;
  };
}
