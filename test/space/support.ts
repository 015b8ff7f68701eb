import { lattice, quadrature, referenceCell } from "../../runtime/element/index.ts";
import { cellVertices, nodePosition } from "../../runtime/mesh/blocks.ts";
import {
  blockOf,
  box,
  facetAreas,
  facetMesh,
  facets,
  meshFrom,
  physicalPoint,
  rectangle,
  referencePoint,
  unitInterval,
} from "../../runtime/mesh/index.ts";
import { createSpace, evaluate, interpolate } from "../../runtime/space/index.ts";
import { mapped, seededRandom, shuffled } from "../support/meshes.ts";

export const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
export const minus = (a, b) => a.map((value, axis) => value - b[axis]);
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const tangentialPart = (v, n) => v.map((value, axis) => value - dot(v, n) * n[axis]);
export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export function randomNumbers(count) {
  const random = seededRandom(1);
  return Float64Array.from({ length: count }, () => 2 * random() - 1);
}

/** The unit interval, square or cube. "mixed" splits every other square into triangles. */
export function unitMesh(shape, n) {
  if (shape === "interval") return unitInterval(n);
  if (shape === "tetrahedron" || shape === "hexahedron") {
    return box([0, 0, 0], [1, 1, 1], n, n, n, { cell: shape });
  }
  if (shape !== "mixed") return rectangle([0, 0], [1, 1], n, n, { cell: shape });
  const { vertices, cells } = listsOf(unitMesh("quadrilateral", n));
  const split = ([a, b, c, d]) => [
    [a, b, d],
    [a, c, d],
  ];
  return meshFrom(
    vertices,
    cells.flatMap((cell, index) => (index % 2 === 0 ? split(cell) : [cell])),
  );
}

function listsOf(mesh) {
  return {
    vertices: Array.from({ length: mesh.vertexCount }, (_, vertex) => nodePosition(mesh, vertex)),
    cells: Array.from({ length: mesh.cellCount }, (_, cell) => [...cellVertices(mesh, cell)]),
  };
}

/** The mesh with its nodes moved and renumbered, and its cells reordered, turned and mirrored. */
export const scrambled = (mesh, move = (x) => x) => shuffled(mapped(mesh, move), 7);

/** An affine map that reverses orientation. */
export const skew = (x) =>
  x.map((value, axis) => (axis === 0 ? -value : value + 0.3 * x[axis - 1]));

/** A smooth map that leaves no quadrilateral or hexahedron affine. */
export const warp = (x) =>
  skew(x).map((value, axis) => value + 0.15 * x.reduce((all, entry) => all * entry, axis + 1));

export const part = (family, degree, more = {}) => ({
  element: { family, degree },
  component: 0,
  ...more,
});

export const copies = (count, parts, width = 1) =>
  Array.from({ length: count }, (_, k) =>
    parts.map((one) => ({ ...one, component: k * width })),
  ).flat();

export const vectorSpace = (mesh, ...parts) =>
  createSpace(mesh, mesh.dimension, copies(mesh.dimension, parts));

export const shapeOf = (mesh, cell) => mesh.blocks[blockOf(mesh, cell)].shape;
export const centreOf = (mesh, cell) =>
  physicalPoint(mesh, cell, lattice(shapeOf(mesh, cell), 0).points);

export const cellsWhere = (mesh, test) =>
  Uint8Array.from({ length: mesh.cellCount }, (_, cell) => Number(test(centreOf(mesh, cell))));
export const facetsWhere = (mesh, test) => cellsWhere(facetMesh(mesh), test);
export const plane = (mesh, axis, level) =>
  facetsWhere(mesh, (x) => Math.abs(x[axis] - level) < 1e-9);
export const members = (mask) => [...mask.keys()].filter((index) => mask[index] === 1);

export const pointsOf = ({ points, pointCount }) =>
  Array.from({ length: pointCount }, (_, k) => [
    ...points.subarray((k * points.length) / pointCount, ((k + 1) * points.length) / pointCount),
  ]);

/** Samples `formula(x, cell, facet)`. */
export const sampler = (mesh, formula) => (cells, points, pointCount, facet) =>
  Float64Array.from(
    [...cells].flatMap((cell) =>
      pointsOf({ points, pointCount }).flatMap((point) =>
        formula(physicalPoint(mesh, cell, point), cell, facet),
      ),
    ),
  );

export function interpolant(space, formula, degree = 6) {
  const coefficients = new Float64Array(space.size);
  interpolate(space, sampler(space.mesh, formula), coefficients, { degree });
  return coefficients;
}

export const valueAt = (space, coefficients, cell, x) =>
  evaluate(space, coefficients, cell, referencePoint(space.mesh, cell, x));

/** Projections are more accurate at Gauss points than elsewhere. */
const offGauss = (rule) => ({ ...rule, points: rule.points.map((entry) => 0.9 * entry) });

/** The largest error at a few points of each cell of the space. */
export function largestError(space, coefficients, formula) {
  const errors = members(space.cells).flatMap((cell) =>
    pointsOf(offGauss(quadrature(shapeOf(space.mesh, cell), 2))).map((point) =>
      distance(
        evaluate(space, coefficients, cell, point),
        formula(physicalPoint(space.mesh, cell, point), cell),
      ),
    ),
  );
  return Math.max(...errors);
}

/** The unit normal out of a facet's first cell, at a point of the reference facet. */
export function normalAt(mesh, facet, point) {
  const at = (reference) => physicalPoint(facetMesh(mesh), facet, reference);
  const [s, t] = point.map((_, axis) =>
    minus(at(point.with(axis, point[axis] + 0.5)), at(point.with(axis, point[axis] - 0.5))),
  );
  const normal = t ? cross(s, t) : s ? [s[1], -s[0]] : [1];
  const outward = minus(at(point), centreOf(mesh, facets(mesh).cells[2 * facet]));
  return normal.map((entry) => (entry * Math.sign(dot(normal, outward))) / Math.hypot(...normal));
}

/** Quadrature points of a facet, whose weights are exact if it is affine. */
export function facetRule(mesh, facet, degree) {
  const { shape } = facets(mesh);
  const rule = quadrature(shape, degree);
  return pointsOf(rule).map((point, index) => ({
    x: physicalPoint(facetMesh(mesh), facet, point),
    n: normalAt(mesh, facet, point),
    weight: (rule.weights[index] * facetAreas(mesh)[facet]) / referenceCell(shape).volume,
  }));
}

/** A value on a facet, from the space's own side of it. */
export function traceAt(mesh, space, coefficients, facet, x) {
  const beside = [...facets(mesh).cells.subarray(2 * facet, 2 * facet + 2)];
  const cell = space.mesh === mesh ? beside.find((one) => space.cells[one] === 1) : facet;
  return valueAt(space, coefficients, cell, x);
}

export const facetIntegral = (mesh, facet, integrand, degree = 8) =>
  facetRule(mesh, facet, degree).reduce(
    (sum, { x, n, weight }) => sum + weight * integrand(x, n),
    0,
  );

/** The largest size of `formula(x, n, facet)` on some facets. */
export const largestOn = (mesh, mask, formula) =>
  Math.max(
    ...members(mask).flatMap((facet) =>
      facetRule(mesh, facet, 3).map(({ x, n }) => Math.hypot(...[formula(x, n, facet)].flat())),
    ),
  );
