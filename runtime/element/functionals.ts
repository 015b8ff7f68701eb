/* Turns the definition of an entity's dofs into weighted sums of values at points. */
import { allPowers, uniformDegrees } from "./basis/powers.ts";
import { monomialBasis, nodalBasis } from "./basis/products.ts";
import type { PolynomialSpace } from "./basis/spaces.ts";
import type { CellShape } from "./cell.ts";
import type { Dofs, MomentSet } from "./definition.ts";
import type { Element, EntityDofs, Functionals, QuadratureRule } from "./element.ts";
import { entityPoints, entityShape } from "./entity.ts";
import { unlimitedQuadrature } from "./quadrature/quadrature.ts";

/** The functions that an entity's moments integrate against. */
interface Tests {
  readonly degree: number;
  /** For each moment, its weights as `[point][component]`. */
  rows(rule: QuadratureRule): Float64Array[];
}

/** How many dofs there are on an entity of this shape. */
export function dofCount(shape: CellShape, dofs: Dofs): number {
  switch (dofs.kind) {
    case "values":
      return dofs.count;
    case "moments":
      return dofs.sets.reduce((sum, set) => sum + allPowers(shape, set.degrees).length, 0);
    case "field moments":
      return dofs.space.functions.length;
    case "dual moments":
      return allPowers(shape, uniformDegrees(shape, dofs.degree)).length;
  }
}

function fieldRows(shape: CellShape, space: PolynomialSpace, rule: QuadratureRule): Float64Array[] {
  return space.functions.map((terms) => {
    const valueSize = terms[0].vector.length;
    const row = new Float64Array(rule.pointCount * valueSize);
    for (const { powers, vector } of terms) {
      const monomial = monomialBasis(shape, space.degree, [powers]);
      for (const [point, value] of monomial(rule.points, rule.pointCount, []).entries()) {
        for (let component = 0; component < valueSize; component++) {
          row[point * valueSize + component] += rule.weights[point] * value * vector[component];
        }
      }
    }
    return row;
  });
}

function nodalRows(shape: CellShape, set: MomentSet, rule: QuadratureRule): Float64Array[] {
  const { direction, degrees } = set;
  const nodes = allPowers(shape, degrees);
  const tests = nodalBasis(shape, degrees, nodes)(rule.points, rule.pointCount, []);
  return nodes.map((_, node) => {
    const row = new Float64Array(rule.pointCount * direction.length);
    for (let point = 0; point < rule.pointCount; point++) {
      const weight = rule.weights[point] * tests[point * nodes.length + node];
      for (let component = 0; component < direction.length; component++) {
        row[point * direction.length + component] = weight * direction[component];
      }
    }
    return row;
  });
}

function testsOf(shape: CellShape, dofs: Exclude<Dofs, { kind: "values" }>): Tests {
  if (dofs.kind === "field moments") {
    return { degree: dofs.space.degree, rows: (rule) => fieldRows(shape, dofs.space, rule) };
  }
  const sets =
    dofs.kind === "moments"
      ? dofs.sets
      : [{ direction: [1], degrees: uniformDegrees(shape, dofs.degree) }];
  return {
    degree: Math.max(...sets.flatMap((set) => set.degrees)),
    rows: (rule) => sets.flatMap((set) => nodalRows(shape, set, rule)),
  };
}

function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/**
 * Combines the rows in place until row i gives 1 for function i and 0 for the others. This is
 * Gauss-Jordan elimination on their Gram matrix, whose entries are measured as they are needed.
 */
function makeDual(rows: Float64Array[], functions: readonly Float64Array[]): void {
  for (const [pivot, values] of functions.entries()) {
    const results = rows.map((row) => dot(row, values));
    let best = pivot;
    for (let other = pivot + 1; other < rows.length; other++) {
      if (Math.abs(results[other]) > Math.abs(results[best])) best = other;
    }
    const chosen = rows[best].map((weight) => weight / results[best]);
    for (const [other, row] of rows.entries()) {
      const multiple = results[other];
      for (let point = 0; point < row.length; point++) row[point] -= multiple * chosen[point];
    }
    rows[best] = rows[pivot];
    rows[pivot] = chosen;
  }
}

/** For each of an entity's scalar functions, its values at the points. */
function entityFunctions(
  element: Element,
  { first, count }: EntityDofs,
  points: Float64Array,
  pointCount: number,
): Float64Array[] {
  const table = element.tabulate(points, pointCount, []);
  return Array.from({ length: count }, (_, dof) =>
    new Float64Array(pointCount).map((_, point) => table[point * element.size + first + dof]),
  );
}

function pointValues(pointCount: number, points: Float64Array): Functionals {
  const weights = new Float64Array(pointCount * pointCount);
  for (let point = 0; point < pointCount; point++) weights[point * pointCount + point] = 1;
  return { pointCount, points, weights };
}

/** Moments are exact for the element's own functions too, so that interpolation keeps them. */
export function buildFunctionals(
  element: Element,
  owner: EntityDofs,
  dofs: Dofs,
  dataDegree: number,
): Functionals {
  if (dofs.kind === "values") return pointValues(dofs.count, dofs.points);
  const shape = entityShape(element.shape, owner.dimension);
  const tests = testsOf(shape, dofs);
  const degree = Math.max(dataDegree, element.polynomialDegree) + tests.degree;
  const rule = unlimitedQuadrature(shape, degree);
  const { pointCount } = rule;
  const points = entityPoints(
    element.shape,
    owner.dimension,
    owner.entity,
    rule.points,
    pointCount,
  );
  const rows = tests.rows(rule);
  if (dofs.kind === "dual moments") {
    makeDual(rows, entityFunctions(element, owner, points, pointCount));
  }
  const weights = new Float64Array(rows.length * pointCount * element.valueSize);
  for (const [dof, row] of rows.entries()) weights.set(row, dof * row.length);
  return { pointCount, points, weights };
}
