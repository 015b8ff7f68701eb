/* Bases in closed form: each function is a product of one polynomial in each barycentric coordinate. */
import { type CellShape, type ReferenceCell, referenceCell } from "../cell.ts";
import type { Element } from "../element.ts";
import {
  coordinateCount,
  fallingCoordinate,
  type Powers,
  risingCoordinate,
  uniformDegrees,
} from "./powers.ts";

export type Tabulator = Element["tabulate"];

interface Products {
  readonly cell: ReferenceCell;
  readonly powers: readonly Powers[];
  /** For each coordinate, the degree of its factor. */
  readonly degrees: readonly number[];
  readonly nodal: boolean;
}

/** A multiple of a derivative along barycentric coordinates. */
interface DerivativeTerm {
  readonly multiple: number;
  readonly orders: readonly number[];
}

/** A point this close to a facet or to a plane of nodes lies on it, but for rounding. */
const ROUNDING = 2 * Number.EPSILON;

/** Multiplies out the product over the axes of (∂/∂λ_rising − ∂/∂λ_falling)^order. */
function derivativeTerms(cell: ReferenceCell, orders: readonly number[]): DerivativeTerm[] {
  let terms: DerivativeTerm[] = [{ multiple: 1, orders: new Array(coordinateCount(cell)).fill(0) }];
  for (let axis = 0; axis < cell.dimension; axis++) {
    const order = orders[axis] ?? 0;
    const expanded: DerivativeTerm[] = [];
    for (const term of terms) {
      let multiple = term.multiple;
      for (let falling = 0; falling <= order; falling++) {
        const next = [...term.orders];
        next[risingCoordinate(cell, axis)] += order - falling;
        next[fallingCoordinate(cell, axis)] += falling;
        expanded.push({ multiple, orders: next });
        multiple = (-multiple * (order - falling)) / (falling + 1);
      }
    }
    terms = expanded;
  }
  return terms;
}

function setBarycentric(
  cell: ReferenceCell,
  points: ArrayLike<number>,
  point: number,
  lambda: Float64Array,
): void {
  lambda.fill(1);
  for (let axis = 0; axis < cell.dimension; axis++) {
    const value = points[point * cell.dimension + axis];
    lambda[risingCoordinate(cell, axis)] = value;
    lambda[fallingCoordinate(cell, axis)] -= value;
  }
}

/**
 * Fills `table[power][order]` with the derivatives of λ^power or, for a nodal basis, of the
 * binomial coefficient (degree λ choose power).
 */
function setFactors(
  table: Float64Array,
  width: number,
  degree: number,
  nodal: boolean,
  lambda: number,
): void {
  const slope = nodal ? degree : 1;
  const nearest = Math.round(slope * lambda);
  const scaled = Math.abs(slope * lambda - nearest) <= slope * ROUNDING ? nearest : slope * lambda;
  table[0] = 1;
  for (let power = 1; power <= degree; power++) {
    const linear = nodal ? scaled - (power - 1) : scaled;
    for (let order = 0; order < width; order++) {
      const lower = (power - 1) * width + order;
      const value = linear * table[lower] + (order > 0 ? order * slope * table[lower - 1] : 0);
      table[lower + width] = nodal ? value / power : value;
    }
  }
}

function sumOfProducts(
  powers: Powers,
  terms: readonly DerivativeTerm[],
  tables: readonly Float64Array[],
  width: number,
): number {
  let sum = 0;
  for (let term = 0; term < terms.length; term++) {
    const { multiple, orders } = terms[term];
    let product = multiple;
    for (let index = 0; index < powers.length; index++) {
      product *= tables[index][powers[index] * width + orders[index]];
    }
    sum += product;
  }
  return sum;
}

function productTabulator({ cell, powers, degrees, nodal }: Products): Tabulator {
  return (points, pointCount, orders) => {
    const values = new Float64Array(pointCount * powers.length);
    if (values.length === 0) return values;
    const terms = derivativeTerms(cell, orders);
    const width = orders.reduce((sum, order) => sum + order, 1);
    const tables = degrees.map((degree) => new Float64Array((degree + 1) * width));
    const lambda = new Float64Array(degrees.length);
    for (let point = 0; point < pointCount; point++) {
      setBarycentric(cell, points, point, lambda);
      for (let index = 0; index < degrees.length; index++) {
        setFactors(tables[index], width, degrees[index], nodal, lambda[index]);
      }
      for (let dof = 0; dof < powers.length; dof++) {
        values[point * powers.length + dof] = sumOfProducts(powers[dof], terms, tables, width);
      }
    }
    return values;
  };
}

function coordinateDegrees(cell: ReferenceCell, degrees: readonly number[]): number[] {
  return Array.from(
    { length: coordinateCount(cell) },
    (_, index) => degrees[cell.simplex ? 0 : index >> 1],
  );
}

/** The Lagrange functions of these equispaced nodes, given each factor's degree. */
export function nodalBasis(
  shape: CellShape,
  degrees: readonly number[],
  powers: readonly Powers[],
): Tabulator {
  const cell = referenceCell(shape);
  return productTabulator({ cell, powers, degrees: coordinateDegrees(cell, degrees), nodal: true });
}

/** The monomials λ^powers. */
export function monomialBasis(
  shape: CellShape,
  degree: number,
  powers: readonly Powers[],
): Tabulator {
  const cell = referenceCell(shape);
  const degrees = coordinateDegrees(cell, uniformDegrees(shape, degree));
  return productTabulator({ cell, powers, degrees, nodal: false });
}
