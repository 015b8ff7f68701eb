import { describe, expect, it } from "vitest";
import {
  bisect,
  boundaryOf,
  box,
  facetAreas,
  facetMesh,
  facets,
  facetsInside,
  interfaceBetween,
  join,
  locate,
  type Mesh,
  namedRegion,
  rectangle,
  refined,
  submesh,
  unitInterval,
} from "../../runtime/mesh/index.ts";
import { measureOf, vectorOf } from "../../runtime/mesh/join/patch.ts";
import { mapped, quadratic, shuffled } from "../support/meshes.ts";
import { boundaryArea, cellsWhere, measure, sum, volume } from "./checks.ts";

const pair = (a: Mesh, b: Mesh) =>
  join([
    { name: "a", mesh: a },
    { name: "b", mesh: b },
  ]);
const cellsNamed = (mesh: Mesh, name: string) =>
  namedRegion(mesh, name, "cells") ?? new Uint8Array(0);

/** The pieces' total measure, once it is checked that each lies on both its facets. */
function contactArea(mesh: Mesh): number {
  const { dimension, contacts } = mesh;
  let total = 0;
  for (let piece = 0; contacts && piece < contacts.count; piece++) {
    const points = Array.from({ length: dimension }, (_, k) => {
      const start = (piece * dimension + k) * dimension;
      return contacts.corners.subarray(start, start + dimension);
    });
    for (const facet of contacts.facets.subarray(2 * piece, 2 * piece + 2)) {
      const only = new Uint8Array(facets(mesh).count).with(facet, 1);
      expect(points.every((point) => locate(facetMesh(mesh), point, only))).toBe(true);
    }
    total += measureOf(points.map(vectorOf));
  }
  return total;
}

const square = rectangle([0, 0], [1, 1], 2, 3);
const beside = (from: number, top = 1) =>
  rectangle([from, 0], [2, top], 2, 2, { cell: "quadrilateral" });
const cubes = (cell: "tetrahedron" | "hexahedron") =>
  pair(
    box([0, 0, 0], [1, 1, 1], 1, 2, 3, { cell }),
    shuffled(box([1, 0, 0], [2, 1, 1], 1, 3, 2, { cell }), 1),
  );

describe.each([
  [
    "intervals",
    pair(
      unitInterval(2),
      mapped(unitInterval(3), ([x]) => [x + 1]),
    ),
  ],
  ["triangles and quadrilaterals", pair(shuffled(square, 1), beside(1))],
  ["curved and straight cells", pair(square, quadratic(beside(1)))],
  ["tetrahedra", cubes("tetrahedron")],
  ["hexahedra", cubes("hexahedron")],
])("joined %s", (_, mesh) => {
  it("have one boundary and merged names", () => {
    expect(boundaryArea(mesh)).toBeCloseTo(4 * mesh.dimension - 2, 12);
    const measures = [
      volume(mesh),
      measure(mesh, "b", "cells"),
      measure(mesh, "left"),
      measure(mesh, "right"),
    ];
    expect(measures).toEqual([2, 1, 1, 1].map((value) => expect.closeTo(value, 12)));
  });

  it("touch on the whole side, also after refinement and shuffling", () => {
    for (const own of [mesh, refined(mesh, 1), shuffled(mesh, 2)]) {
      expect(contactArea(own)).toBeCloseTo(1, 12);
    }
  });

  it("give regions the facets of the right blocks", () => {
    const [a, b] = [cellsNamed(mesh, "a"), cellsNamed(mesh, "b")];
    const both = a.map(() => 1);
    const between = interfaceBetween(mesh, a, b);
    expect(sum(facetAreas(mesh), between)).toBeCloseTo(2, 12);
    expect(sum(facetAreas(mesh), boundaryOf(mesh, b))).toBeCloseTo(2 * mesh.dimension, 12);
    expect(boundaryOf(mesh, both)).toEqual(facets(mesh).boundary);
    expect(sum(between, facetsInside(mesh, both))).toBe(sum(between));
    expect(submesh(mesh, a).contacts).toBeUndefined();
  });
});

describe("join", () => {
  it("cuts an interface at the vertices of both sides", () => {
    const ends = [...(pair(square, beside(1)).contacts?.corners ?? [])].filter(
      (_, k) => k % 2 === 1,
    );
    expect([...new Set(ends.map((y) => Math.round(6 * y)))].sort()).toEqual([0, 2, 3, 4, 6]);
  });

  it("follows rotation, scaling and bisection", () => {
    const turned = mapped(cubes("tetrahedron"), ([x, y, z]) =>
      [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, z].map((value) => 1e-6 * value),
    );
    const mesh = bisect(
      turned,
      cellsWhere(turned, ([, , z]) => z < 5e-7),
    ).mesh;
    expect(contactArea(mesh) / 1e-12).toBeCloseTo(1, 11);
  });

  it("allows a step that ends at a vertex, a thin layer and nested joins", () => {
    expect(contactArea(pair(square, beside(1, 2 / 3)))).toBeCloseTo(2 / 3, 12);
    const layer = rectangle([1, 0], [1.001, 1], 1, 5);
    expect(contactArea(pair(pair(square, layer), beside(1.001)))).toBeCloseTo(2, 12);
  });

  it.each([
    [() => pair(square, beside(1.001)), "`a` and `b` leave a gap of 0.001 near (1.001, 0.1666667)"],
    [
      () => pair(square, beside(1.5)),
      "there is a gap between `a`, from (0, 0) to (1, 1), and `b`, from (1.5, 0)",
    ],
    [() => pair(square, beside(0.99999)), "`a` and `b` overlap by 0.00001"],
    [() => pair(square, beside(0.5)), "`a` and `b` overlap near"],
    [() => pair(square, square), "`a` and `b` overlap near"],
    [
      () => pair(square, beside(1, 0.5)),
      "a facet of `a` near (1, 0.5) touches other blocks with 50% of itself",
    ],
    [() => mapped(pair(square, beside(1)), ([x, y]) => [x + 0.1 * y * y, y]), "the joined blocks"],
    [() => pair(square, unitInterval(1)), "cannot join `a`, which is 2D, to `b`, which is 1D"],
    [
      () => pair(cubes("tetrahedron"), cubes("hexahedron")),
      "tetrahedra and hexahedra cannot share a mesh",
    ],
  ])("reports fault %#", (make, message) => {
    expect(make).toThrow(message);
  });
});
