import { type CellShape, type Element, referenceCell } from "../../runtime/element/index.ts";

export const SHAPES: CellShape[] = [
  "point",
  "interval",
  "triangle",
  "tetrahedron",
  "quadrilateral",
  "hexahedron",
];

export type Field = (x: number[]) => number[];

export const range = (count: number) => Array.from({ length: count }, (_, index) => index);

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  range(a.length).reduce((sum, index) => sum + a[index] * b[index], 0);

export function largest(values: Iterable<number>) {
  let result = 0;
  for (const value of values) result = Math.max(result, Math.abs(value));
  return result;
}

export const distance = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length ? largest(range(a.length).map((i) => a[i] - b[i])) : Infinity;

export function splitPoints(points: Float64Array, pointCount: number) {
  const width = points.length / pointCount;
  return range(pointCount).map((point) => [...points.subarray(point * width, (point + 1) * width)]);
}

/** The exponents of the monomials up to a degree: total on a simplex, along each axis otherwise. */
export function exponents(shape: CellShape, degree: number) {
  const { dimension, simplex } = referenceCell(shape);
  let list: number[][] = degree < 0 ? [] : [[]];
  for (let axis = 0; axis < dimension; axis++) {
    list = list.flatMap((rest) => range(degree + 1).map((power) => [...rest, power]));
  }
  return list.filter((powers) => !simplex || powers.reduce((a, b) => a + b, 0) <= degree);
}

export const monomial = (powers: number[], x: number[]) =>
  powers.reduce((product, power, axis) => product * x[axis] ** power, 1);

/** A polynomial in which every one of these monomials takes part. */
export function polynomial(monomials: number[][], seed: number) {
  return (x: number[]) =>
    monomials.reduce((sum, powers, i) => sum + Math.sin(seed + 7 * i + 1) * monomial(powers, x), 0);
}

export function interpolate(element: Element, field: Field, dataDegree: number) {
  return element.entityDofs.flatMap(({ count }, index) => {
    const { points, pointCount, weights } = element.functionals(index, dataDegree);
    const values = splitPoints(points, pointCount).flatMap(field);
    return range(count).map((dof) => dot(values, weights.subarray(dof * values.length)));
  });
}

export function evaluate(
  element: Element,
  coefficients: number[],
  x: number[],
  orders = x.map(() => 0),
) {
  const table = element.tabulate(x, 1, orders);
  return range(element.valueSize).map((component) =>
    coefficients.reduce((sum, c, dof) => sum + c * table[dof * element.valueSize + component], 0),
  );
}
