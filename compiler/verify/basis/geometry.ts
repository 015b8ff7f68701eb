import { type CellShape, createElement, type Element } from "../../../runtime/element/index.ts";
import type { Series, TaylorAlgebra } from "./taylor.ts";

export interface PhysicalCell {
  readonly shape: CellShape;
  readonly geometryDegree: number;
  /** Of the space that the cell lies in. */
  readonly dimension: number;
  /** `[node][axis]`, in the order of the dofs of `P(geometryDegree)`: the vertices come first. */
  readonly nodes: ArrayLike<number>;
}

/** `[row][column]` */
export type SeriesMatrix = readonly (readonly Series[])[];

/** The map from the reference cell near one point, as series in the reference coordinates. */
export interface LocalMap {
  /** `[physical axis][reference axis]`: J = dx/dX. */
  readonly jacobian: SeriesMatrix;
  /** `[physical axis][reference axis]`: J⁻ᵀ, which is J (JᵀJ)⁻¹ for a cell of lower dimension. */
  readonly inverseTranspose: SeriesMatrix;
  /** 1 / det J with its sign, or 1 / √det(JᵀJ) for a cell of lower dimension. */
  readonly inverseDeterminant: Series;
}

export function range(count: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}

/** `[dof][component]`: a reference basis about a point, or its derivative along a reference axis. */
export function referenceSeries(
  algebra: TaylorAlgebra,
  element: Element,
  reference: readonly number[],
  along?: number,
): SeriesMatrix {
  const tables = algebra.exponents.map((powers) => {
    const orders = powers.map((power, axis) => (axis === along ? power + 1 : power));
    return element.tabulate(reference, 1, orders);
  });
  return range(element.size).map((dof) =>
    range(element.valueSize).map((component) =>
      algebra.fromDerivatives((term) => tables[term][dof * element.valueSize + component]),
    ),
  );
}

function cofactor(
  algebra: TaylorAlgebra,
  matrix: SeriesMatrix,
  row: number,
  column: number,
): Series {
  const minor = matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  return algebra.scale(determinant(algebra, minor), (-1) ** (row + column));
}

function determinant(algebra: TaylorAlgebra, matrix: SeriesMatrix): Series {
  if (matrix.length === 0) return algebra.constant(1);
  const cofactors = matrix.map((_, column) => cofactor(algebra, matrix, 0, column));
  return algebra.dot(matrix[0], cofactors);
}

function invertTransposed(algebra: TaylorAlgebra, matrix: SeriesMatrix): SeriesMatrix {
  const reciprocal = algebra.power(determinant(algebra, matrix), -1);
  return matrix.map((entries, row) =>
    entries.map((_, column) =>
      algebra.multiply(cofactor(algebra, matrix, row, column), reciprocal),
    ),
  );
}

/** `[reference axis][physical axis]`: the columns of J. */
function tangentSeries(
  algebra: TaylorAlgebra,
  { shape, geometryDegree, dimension, nodes }: PhysicalCell,
  reference: readonly number[],
): SeriesMatrix {
  const element = createElement({ family: "P", degree: geometryDegree }, shape);
  // Measured from the first node, so that a small cell far from the origin keeps its digits.
  const offsets = range(dimension).map((axis) =>
    range(element.size).map((node) =>
      algebra.constant(nodes[node * dimension + axis] - nodes[axis]),
    ),
  );
  return reference.map((_, along) => {
    const slopes = referenceSeries(algebra, element, reference, along).map(([slope]) => slope);
    return offsets.map((coordinates) => algebra.dot(coordinates, slopes));
  });
}

export function localMap(
  algebra: TaylorAlgebra,
  cell: PhysicalCell,
  reference: readonly number[],
): LocalMap {
  const tangents = tangentSeries(algebra, cell, reference);
  const jacobian = range(cell.dimension).map((axis) => tangents.map((tangent) => tangent[axis]));
  if (reference.length === cell.dimension) {
    return {
      jacobian,
      inverseTranspose: invertTransposed(algebra, jacobian),
      inverseDeterminant: algebra.power(determinant(algebra, jacobian), -1),
    };
  }
  const metric = tangents.map((left) => tangents.map((right) => algebra.dot(left, right)));
  const inverseMetric = invertTransposed(algebra, metric);
  return {
    jacobian,
    inverseTranspose: jacobian.map((row) => inverseMetric.map((other) => algebra.dot(row, other))),
    inverseDeterminant: algebra.power(determinant(algebra, metric), -1 / 2),
  };
}

/** The physical point at a reference one. */
export function positionIn(cell: PhysicalCell, reference: readonly number[]): number[] {
  const { shape, geometryDegree, dimension, nodes } = cell;
  const element = createElement({ family: "P", degree: geometryDegree }, shape);
  const weights = element.tabulate(
    reference,
    1,
    reference.map(() => 0),
  );
  return range(dimension).map((axis) =>
    weights.reduce((sum, weight, node) => sum + weight * nodes[node * dimension + axis], 0),
  );
}

/** `[node][axis]` */
export function nodesOf({ nodes, dimension }: PhysicalCell): number[][] {
  return range(nodes.length / dimension).map((node) =>
    range(dimension).map((axis) => nodes[node * dimension + axis]),
  );
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

export function difference(left: readonly number[], right: readonly number[]): number[] {
  return left.map((value, index) => value - right[index]);
}

/** The largest absolute value; NaN if there is one. */
export function largest(values: ArrayLike<number>): number {
  let found = 0;
  for (let index = 0; index < values.length; index++) {
    found = Math.max(found, Math.abs(values[index]));
  }
  return found;
}
