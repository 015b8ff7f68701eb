/* Polynomial spaces on simplices, spanned by barycentric monomials. */
import { type CellShape, referenceCell } from "../cell.ts";
import { allPowers, type Powers, raised } from "./powers.ts";

/** A monomial times a vector of whole numbers, which for a scalar has one entry. */
interface Term {
  readonly powers: Powers;
  readonly vector: readonly number[];
}

/** A sum of terms. */
export type Polynomial = readonly Term[];

export interface PolynomialSpace {
  /** The degree of every term. */
  readonly degree: number;
  /** Any basis. One whose functions vanish on most entities keeps the elimination sparse. */
  readonly functions: readonly Polynomial[];
}

/** All scalar polynomials of a degree. */
export function scalarSpace(shape: CellShape, degree: number): PolynomialSpace {
  const functions = allPowers(shape, [degree]).map((powers) => [{ powers, vector: [1] }]);
  return { degree, functions };
}

/** All vector polynomials of a degree: each monomial times the edges from its first vertex. */
export function vectorSpace(shape: CellShape, degree: number): PolynomialSpace {
  const functions = allPowers(shape, [degree]).flatMap((powers) => {
    const first = powers.findIndex((power) => power > 0);
    const others = [...powers.keys()].filter((vertex) => vertex !== first);
    return others.map((vertex) => [{ powers, vector: edgeVector(shape, first, vertex) }]);
  });
  return { degree, functions };
}

/**
 * The span of the polynomials of a degree times the lowest-order fields of the edges or facets.
 * An entity's field is the sum over its vertices of λ_vertex × `vectorAt(vertices, vertex)`.
 * Leaving out the monomials with a coordinate below the entity's first vertex leaves a basis
 * (Arnold, Falk and Winther's geometric decomposition).
 */
function whitneySpace(
  shape: CellShape,
  dimension: number,
  degree: number,
  vectorAt: (vertices: readonly number[], vertex: number) => readonly number[],
): PolynomialSpace {
  const functions: Polynomial[] = [];
  for (const vertices of referenceCell(shape).entities[dimension]) {
    for (const powers of allPowers(shape, [degree])) {
      if (powers.slice(0, vertices[0]).some((power) => power > 0)) continue;
      functions.push(
        vertices.map((vertex) => ({
          powers: raised(powers, vertex),
          vector: vectorAt(vertices, vertex),
        })),
      );
    }
  }
  return { degree: degree + 1, functions };
}

/** The vector from one vertex of a simplex to another. */
function edgeVector(shape: CellShape, from: number, to: number): number[] {
  const { vertices } = referenceCell(shape);
  return vertices[to].map((value, axis) => value - vertices[from][axis]);
}

/** ∇λ_vertex on a simplex. */
function coordinateGradient(shape: CellShape, vertex: number): readonly number[] {
  const position = referenceCell(shape).vertices[vertex];
  return vertex === 0 ? position.map(() => -1) : position;
}

/** P_k^d + x P_k, from the fields x − (the vertex opposite a facet). */
export function fluxSpace(shape: CellShape, degree: number): PolynomialSpace {
  const cell = referenceCell(shape);
  return whitneySpace(shape, cell.dimension - 1, degree, (vertices, vertex) => {
    const opposite = cell.vertices.findIndex((_, other) => !vertices.includes(other));
    return edgeVector(shape, opposite, vertex);
  });
}

/** P_k^d + x × P_k^d, from the fields λ_a ∇λ_b − λ_b ∇λ_a of the edges ab. */
export function circulationSpace(shape: CellShape, degree: number): PolynomialSpace {
  return whitneySpace(shape, 1, degree, ([a, b], vertex) =>
    vertex === a
      ? coordinateGradient(shape, b)
      : coordinateGradient(shape, a).map((value) => -value),
  );
}
