export type Vector = readonly number[];

export function zeros(size: number): number[] {
  return new Array<number>(size).fill(0);
}

export function zeroMatrix(rows: number, columns: number = rows): number[][] {
  const matrix: number[][] = [];
  for (let row = 0; row < rows; row++) matrix.push(zeros(columns));
  return matrix;
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function minus(a: Vector, b: Vector): number[] {
  return a.map((value, index) => value - b[index]);
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function times(matrix: readonly Vector[], vector: Vector): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The rows of the inverse of the 2×2 or 3×3 matrix with these columns, by Cramer's rule. */
export function invert([a, b, c]: readonly Vector[]): { rows: number[][]; determinant: number } {
  const adjugate =
    c === undefined
      ? [
          [b[1], -b[0]],
          [-a[1], a[0]],
        ]
      : [cross(b, c), cross(c, a), cross(a, b)];
  const determinant = dot(adjugate[0], a);
  return { rows: adjugate.map((row) => row.map((entry) => entry / determinant)), determinant };
}
