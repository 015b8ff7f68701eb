/* A field of one joined block, as the facets of the block across see it. */
import { createElement, quadrature, referenceCell } from "../element/index.ts";
import {
  blockOf,
  facetMesh,
  facets,
  type Mesh,
  measureOf,
  type Overlap,
  overlapAt,
  overlaps,
  physicalPoint,
  pieceCorners,
  referencePoint,
} from "../mesh/index.ts";
import { basesAt } from "./basis.ts";
import type { PointSet } from "./geometry.ts";
import type { Space } from "./space.ts";

/** A value at one point: for each dof that matters there, its function's components. */
export type Expansion = Map<number, Float64Array>;

interface Sample {
  readonly overlap: Overlap;
  readonly point: readonly number[];
  readonly weight: number;
}

function cellAcross(mesh: Mesh, space: Space, { other }: Overlap): number {
  return space.mesh === mesh ? facets(mesh).cells[2 * other] : other;
}

/** Whether the facet is in contact, and the space lives on all that lies across it. */
export function livesAcross(mesh: Mesh, space: Space, facet: number): boolean {
  const meeting = overlaps(mesh).get(facet);
  return meeting?.every((overlap) => space.cells[cellAcross(mesh, space, overlap)] === 1) ?? false;
}

function expansionAt(
  mesh: Mesh,
  space: Space,
  overlap: Overlap,
  point: readonly number[],
): Expansion {
  const cell = cellAcross(mesh, space, overlap);
  const points = Float64Array.from(referencePoint(space.mesh, cell, point));
  const expansion: Expansion = new Map();
  for (const basis of basesAt(space, blockOf(space.mesh, cell), { points, pointCount: 1 })) {
    for (const own of basis.element.entityDofs) {
      for (let local = own.first; local < own.first + own.count; local++) {
        const dof = basis.dof(cell, local);
        if (dof < 0) continue;
        const value = new Float64Array(space.valueSize);
        basis.addFunction(cell, 0, own, local, 1, value, 0);
        expansion.set(dof, value);
      }
    }
  }
  return expansion;
}

function pointsOn(mesh: Mesh, facet: number, { points, pointCount }: PointSet): number[][] {
  const size = mesh.dimension - 1;
  return Array.from({ length: pointCount }, (_, point) =>
    physicalPoint(facetMesh(mesh), facet, points.subarray(point * size, (point + 1) * size)),
  );
}

/** The space's values across a facet, at points of the reference facet. */
export function valuesAcross(mesh: Mesh, space: Space, facet: number, at: PointSet): Expansion[] {
  const meeting = overlaps(mesh).get(facet) ?? [];
  return pointsOn(mesh, facet, at).map((point) =>
    expansionAt(mesh, space, overlapAt(mesh, meeting, point), point),
  );
}

/** A rule over the whole facet that is exact, to this degree, on each of its pieces. */
function piecewiseRule(mesh: Mesh, facet: number, degree: number): Sample[] {
  const size = mesh.dimension - 1;
  const shape = size === 1 ? "interval" : "triangle";
  const { points, weights } = quadrature(shape, degree);
  return (overlaps(mesh).get(facet) ?? []).flatMap((overlap) =>
    overlap.pieces.flatMap((piece) => {
      const corners = pieceCorners(mesh, piece);
      const [origin, ...tips] = corners;
      const scale = measureOf(corners) / referenceCell(shape).volume;
      return Array.from(weights, (weight, index) => {
        const point = origin
          .slice(0, mesh.dimension)
          .map((start, axis) =>
            tips.reduce(
              (sum, tip, k) => sum + points[index * size + k] * (tip[axis] - start),
              start,
            ),
          );
        return { overlap, point, weight: weight * scale };
      });
    }),
  );
}

/** The facet's polynomials, orthonormal under the rule: each at its samples, then at `at`. */
function orthonormalBasis(
  mesh: Mesh,
  facet: number,
  degree: number,
  samples: readonly Sample[],
  at: PointSet,
): Float64Array[] {
  const element = createElement({ family: "DG", degree }, facets(mesh).shape);
  const inFacet = samples.flatMap(({ point }) => referencePoint(facetMesh(mesh), facet, point));
  const count = samples.length + at.pointCount;
  const orders = new Array<number>(mesh.dimension - 1).fill(0);
  const table = element.tabulate(Float64Array.from([...inFacet, ...at.points]), count, orders);
  const product = (a: Float64Array, b: Float64Array): number =>
    samples.reduce((sum, { weight }, index) => sum + weight * a[index] * b[index], 0);
  const basis: Float64Array[] = [];
  for (let k = 0; k < element.size; k++) {
    let next = Float64Array.from({ length: count }, (_, index) => table[index * element.size + k]);
    for (const earlier of basis) {
      const share = product(next, earlier);
      next = next.map((value, index) => value - share * earlier[index]);
    }
    const norm = Math.sqrt(product(next, next));
    basis.push(next.map((value) => value / norm));
  }
  return basis;
}

/**
 * Like `valuesAcross`, after an L² projection onto the facet's polynomials. The trace has kinks
 * that no rule for the whole facet resolves; its projection has none, and the same moments.
 */
export function projectionAcross(
  mesh: Mesh,
  space: Space,
  facet: number,
  at: PointSet,
  degree: number,
): Expansion[] {
  const degrees = space.parts.flatMap(({ dofMap }) =>
    dofMap.elements.map((element) => element?.polynomialDegree ?? 0),
  );
  const perAxis = degree + Math.max(degree, ...degrees);
  const total = facets(mesh).shape === "quadrilateral" ? 2 * perAxis : perAxis;
  const samples = piecewiseRule(mesh, facet, total);
  const basis = orthonormalBasis(mesh, facet, degree, samples, at);
  const projected = Array.from({ length: at.pointCount }, (): Expansion => new Map());
  for (const [index, { overlap, point, weight }] of samples.entries()) {
    const expansion = expansionAt(mesh, space, overlap, point);
    for (const [target, sums] of projected.entries()) {
      const kernel = basis.reduce((sum, one) => sum + one[index] * one[samples.length + target], 0);
      for (const [dof, value] of expansion) {
        const sum = sums.get(dof) ?? new Float64Array(value.length);
        for (let c = 0; c < value.length; c++) sum[c] += weight * kernel * value[c];
        sums.set(dof, sum);
      }
    }
  }
  return projected;
}
