import { describe, expect, test } from "vitest";
import { type PhysicalCell, physicalBasis } from "../../../compiler/verify/basis/physical.ts";
import {
  type CellShape,
  createElement,
  type Family,
  lattice,
  referenceCell,
} from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { PartLayout } from "../../../runtime/space/space.ts";
import { distance, dot, largest, range, splitPoints } from "../../element/support.ts";

function part(family: Family, degree: number, direction?: PartLayout["direction"]): PartLayout {
  return { element: { family, degree }, component: 0, direction };
}

/** A mirrored cell whose nodes are all displaced. */
function bentCell(shape: CellShape, geometryDegree: number, dimension: number): PhysicalCell {
  const { points, pointCount } = lattice(shape, geometryDegree);
  const nodes = splitPoints(points, pointCount).flatMap((x, node) =>
    range(dimension).map(
      (axis) =>
        (axis === 0 ? -1.3 : 0.9) * (x[axis] ?? x[0]) + 0.05 * Math.sin(5 * node + 2 * axis),
    ),
  );
  return { shape, geometryDegree, dimension, nodes };
}

function position({ shape, geometryDegree, dimension, nodes }: PhysicalCell, x: number[]) {
  const weights = createElement({ family: "P", degree: geometryDegree }, shape).tabulate(x, 1, []);
  return range(dimension).map((axis) =>
    weights.reduce((sum, weight, node) => sum + weight * nodes[node * dimension + axis], 0),
  );
}

function slope(f: (x: number[]) => ArrayLike<number>, x: number[], along: number) {
  const step = 2e-4;
  const [a, b, c, d] = [-2, -1, 1, 2].map((shift) => f(x.with(along, x[along] + shift * step)));
  return range(a.length).map((i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * step));
}

const CASES: [CellShape, number, number, PartLayout][] = [
  ["interval", 2, 1, part("P", 3)],
  ["interval", 2, 1, part("RT", 1)],
  ["triangle", 1, 2, part("P", 4)],
  ["triangle", 2, 2, part("P", 2)],
  ["triangle", 3, 2, part("RT", 1)],
  ["triangle", 2, 2, part("Nedelec", 1)],
  ["triangle", 2, 2, part("FacetBubble", 3, "normal")],
  ["quadrilateral", 1, 2, part("RT", 1)],
  ["quadrilateral", 2, 2, part("DG", 2)],
  ["tetrahedron", 2, 3, part("BDM", 1)],
  ["tetrahedron", 2, 3, part("Nedelec", 0)],
  ["tetrahedron", 1, 3, part("EdgeBubble", 3, "tangential")],
  ["hexahedron", 1, 3, part("RT", 0)],
  ["interval", 2, 2, part("P", 2)],
  ["triangle", 2, 3, part("P", 2)],
  ["triangle", 2, 3, part("RT", 0)],
  ["quadrilateral", 1, 3, part("P", 1)],
];

describe.each(CASES)("a %s of degree %i in %iD with %j", (shape, degree, dimension, layout) => {
  const cell = bentCell(shape, degree, dimension);
  const x = [0.23, 0.31, 0.17].slice(0, referenceCell(shape).dimension);
  const tangents = x.map((_, along) => slope((point) => position(cell, point), x, along));

  test.each([[[]], [[0]], [[dimension - 1, 0]]])("the gradient of derivative %j", (axes) => {
    const gradient = range(dimension).map((axis) =>
      physicalBasis(cell, layout, x, [axis, ...axes]),
    );
    const along = (vector: number[]) =>
      gradient[0].map((_, i) =>
        dot(
          vector,
          gradient.map((partial) => partial[i]),
        ),
      );
    const tolerance = 1e-8 * Math.max(1, ...gradient.map(largest));
    for (const [axis, tangent] of tangents.entries()) {
      const difference = slope((point) => physicalBasis(cell, layout, point, axes), x, axis);
      expect(distance(along(tangent), difference)).toBeLessThan(tolerance);
    }
    if (x.length === dimension) return;
    const [s, t = [0, 0, 1]] = tangents.map((tangent) => [...tangent, 0].slice(0, 3));
    const normal = range(dimension).map(
      (i) => s[(i + 1) % 3] * t[(i + 2) % 3] - s[(i + 2) % 3] * t[(i + 1) % 3],
    );
    expect(largest(along(normal))).toBeLessThan(tolerance);
  });
});

describe("values derived on paper, on the clockwise triangle (0, 0), (0, 4), (3, 0)", () => {
  const nodes = [0, 0, 0, 4, 3, 0];
  const cell: PhysicalCell = { shape: "triangle", geometryDegree: 1, dimension: 2, nodes };

  // At (x, y) = (3/2, 1) the barycentric coordinates are 1/4, y/4 = 1/4 and x/3 = 1/2.
  test.each<[PartLayout, number[], number[]]>([
    [part("P", 1), [0], [-1 / 3, 0, 1 / 3]],
    [part("Bubble", 3), [0, 0, 1], [-1 / 18]],
    [part("RT", 0), [], [-1 / 8, -1 / 12, 1 / 8, -1 / 4, 1 / 8, -1 / 12]],
    [part("Nedelec", 0), [], [1 / 12, -1 / 8, 1 / 4, 1 / 8, 1 / 12, 1 / 8]],
    [part("FacetBubble", 2, "normal"), [], [-1 / 10, -3 / 40, 0, -1 / 8, 1 / 16, 0]],
    [part("EdgeBubble", 2, "tangential"), [], [3 / 8, -1 / 2, 3 / 8, 0, 0, 1 / 4]],
  ])("%j along %j", (layout, axes, expected) => {
    expect(distance(physicalBasis(cell, layout, [0.25, 0.5], axes), expected)).toBeLessThan(1e-15);
  });

  test("a vertex has no normal", () => {
    expect(() => physicalBasis(cell, part("P", 1, "normal"), [0.25, 0.5], [])).toThrow(InputError);
  });
});

test("normals of a tetrahedron follow its faces' ascending vertices", () => {
  const nodes = [0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 1];
  const cell: PhysicalCell = { shape: "tetrahedron", geometryDegree: 1, dimension: 3, nodes };
  const values = physicalBasis(cell, part("FacetBubble", 3, "normal"), [0.25, 0.25, 0.25], []);
  const slanted = [1, 1, 2].map((component) => component / Math.sqrt(6));
  const normals = [...slanted, 1, 0, 0, 0, -1, 0, 0, 0, 1];
  expect(
    distance(
      values.map((value) => 64 * value),
      normals,
    ),
  ).toBeLessThan(1e-15);
});

test("a function on a point is constant", () => {
  const cell: PhysicalCell = { shape: "point", geometryDegree: 1, dimension: 1, nodes: [0.7] };
  expect([...physicalBasis(cell, part("P", 2), [], [])]).toEqual([1]);
  expect([...physicalBasis(cell, part("P", 2), [], [0])]).toEqual([0]);
});
