/* Derives, exactly, the basis of a polynomial space on a simplex that is dual to its moments. */
import { type CellShape, referenceCell } from "../cell.ts";
import type { EntityDefinition } from "../definition.ts";
import { entityShape } from "../entity.ts";
import { type Expansion, expandedBasis, monomialPlaces } from "./expansion.ts";
import { nodalMoment } from "./integrals.ts";
import { allPowers, type Powers } from "./powers.ts";
import type { Tabulator } from "./products.ts";
import { addProduct, type Rational, rational, solveExactly, ZERO } from "./rational.ts";
import type { Polynomial, PolynomialSpace } from "./spaces.ts";

/** The integral over an entity of (value · field) times the Lagrange function of a node. */
interface Moment {
  readonly vertices: readonly number[];
  readonly field: Polynomial;
  readonly node: Powers;
  readonly degree: number;
}

function entityMoments(shape: CellShape, { dimension, entity, dofs }: EntityDefinition): Moment[] {
  const cell = referenceCell(shape);
  const vertices = cell.entities[dimension][entity];
  const constant = cell.vertices.map(() => 0);
  if (dofs.kind === "field moments") {
    const inCell = (powers: Powers): Powers =>
      constant.map((_, vertex) => powers[vertices.indexOf(vertex)] ?? 0);
    return dofs.space.functions.map((terms) => {
      const field = terms.map(({ powers, vector }) => ({ powers: inCell(powers), vector }));
      return { vertices, field, node: constant, degree: 0 };
    });
  }
  if (dofs.kind !== "moments") throw new Error(`no basis is derived from ${dofs.kind}`);
  return dofs.sets.flatMap(({ direction, degrees }) => {
    const field = [{ powers: constant, vector: direction }];
    const nodes = allPowers(entityShape(shape, dimension), degrees);
    return nodes.map((node) => ({ vertices, field, node, degree: degrees[0] }));
  });
}

function applyMoment({ vertices, field, node, degree }: Moment, polynomial: Polynomial): Rational {
  let sum = ZERO;
  for (const { powers, vector } of polynomial) {
    if (powers.some((power, vertex) => power > 0 && !vertices.includes(vertex))) continue;
    for (const test of field) {
      const along = vector.reduce((dot, value, axis) => dot + value * test.vector[axis], 0);
      if (along === 0) continue;
      const monomial = vertices.map((vertex) => powers[vertex] + test.powers[vertex]);
      sum = addProduct(sum, rational(along), nodalMoment(monomial, node, degree));
    }
  }
  return sum;
}

/** With A[i][j] = moment j of function i, the dual basis is A⁻¹ times the functions. */
function deriveDual(
  shape: CellShape,
  { degree, functions }: PolynomialSpace,
  entities: readonly EntityDefinition[],
): Expansion {
  const moments = entities.flatMap((owner) => entityMoments(shape, owner));
  const placeOf = monomialPlaces(shape, degree);
  const width = allPowers(shape, [degree]).length;
  const valueSize = functions[0][0].vector.length;
  const rows = functions.map((polynomial) => {
    const expanded = new Array<number>(valueSize * width).fill(0);
    for (const { powers, vector } of polynomial) {
      for (const [axis, value] of vector.entries())
        expanded[axis * width + placeOf(powers)] += value;
    }
    const results = moments.map((moment) => applyMoment(moment, polynomial));
    return [...results, ...expanded.map((value) => (value === 0 ? ZERO : rational(value)))];
  });
  const coefficients = solveExactly(rows).flatMap((row) =>
    Array.from({ length: valueSize }, (_, axis) => row.slice(axis * width, (axis + 1) * width)),
  );
  return { shape, degree, coefficients };
}

export function dualBasis(
  shape: CellShape,
  space: PolynomialSpace,
  entities: readonly EntityDefinition[],
): Tabulator {
  return expandedBasis(() => deriveDual(shape, space, entities));
}
