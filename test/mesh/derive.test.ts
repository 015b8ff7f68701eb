import { describe, expect, it } from "vitest";
import { findDefect } from "../../runtime/mesh/build/validate.ts";
import {
  bisect,
  box,
  cellDiameters,
  cellVolumes,
  locate,
  type Mesh,
  meshFrom,
  rectangle,
  refined,
  submesh,
} from "../../runtime/mesh/index.ts";
import { mapped, quadratic, seededRandom, shuffled } from "../support/meshes.ts";
import {
  boundaryArea,
  cellSet,
  cellsWhere,
  centre,
  MIXED,
  measure,
  UNIT_MESHES,
  volume,
} from "./checks.ts";

const bend = (point: number[]) => point.with(-1, point[point.length - 1] * (1 + point[0] / 2));
const all = (mesh: Mesh) => new Uint8Array(mesh.cellCount).fill(1);

/** Moves the inner vertices of a unit mesh at random. */
function jittered(mesh: Mesh, seed: number): Mesh {
  const random = seededRandom(seed);
  return mapped(mesh, (point) =>
    point.map((x) => (x > 0 && x < 1 ? x + 0.14 * (random() - 0.5) : x)),
  );
}

function shapeRatios(mesh: Mesh): number[] {
  return [...cellDiameters(mesh)].map((h, cell) => h ** mesh.dimension / cellVolumes(mesh)[cell]);
}

describe("refined", () => {
  it.each([
    ["triangles", rectangle([0, 0], [1, 1], 16, 8)],
    ["quadrilaterals", rectangle([0, 0], [1, 1], 16, 8, { cell: "quadrilateral" })],
    ["tetrahedra", box([0, 0, 0], [1, 1, 1], 8, 8, 8)],
    ["hexahedra", box([0, 0, 0], [1, 1, 1], 8, 8, 8, { cell: "hexahedron" })],
  ])("turns a lattice of %s into the finer lattice", (kind, fine) => {
    const mesh = refined(shuffled(UNIT_MESHES[kind], 1), 2);
    expect(cellSet(mesh)).toEqual(cellSet(fine));
    expect(mesh.vertexCount).toBe(fine.vertexCount);
    expect(measure(mesh, "top")).toBeCloseTo(1, 12);
  });

  it.each(Object.entries({ ...UNIT_MESHES, mixed: MIXED }))(
    "keeps the domain of curved %s",
    (_, unit) => {
      const mesh = refined(mapped(shuffled(quadratic(unit), 2), bend), 1);
      expect(findDefect(mesh)).toBeUndefined();
      expect(volume(mesh)).toBeCloseTo(unit.dimension === 1 ? 1.5 : 1.25, 12);
    },
  );

  it("refuses a bad count", () => {
    expect(() => refined(MIXED, -1)).toThrow("cannot refine a mesh -1 times");
    expect(() => refined(MIXED, 20)).toThrow("the limit is 50,000,000; refine it fewer times");
  });
});

describe("submesh", () => {
  it("cuts an L from a square and keeps its sides", () => {
    const square = shuffled(quadratic(rectangle([0, 0], [2, 2], 4, 4)), 3);
    const mesh = submesh(
      square,
      cellsWhere(square, ([x, y]) => x < 1 || y < 1),
    );
    expect(mesh.vertexCount).toBe(21);
    const measures = [
      volume(mesh),
      boundaryArea(mesh),
      measure(mesh, "top"),
      measure(mesh, "left"),
    ];
    expect(measures).toEqual([3, 8, 1, 2].map((value) => expect.closeTo(value, 12)));
  });

  it("may lose a kind of cell, but not all cells", () => {
    expect(submesh(MIXED, Uint8Array.of(0, 0, 1)).blocks).toMatchObject([
      { shape: "quadrilateral", first: 0 },
    ]);
    expect(() => submesh(MIXED, new Uint8Array(3))).toThrow("the submesh would have no cells");
  });
});

describe("transformed", () => {
  const { triangles } = UNIT_MESHES;

  it("may mirror", () => {
    expect(
      measure(
        mapped(triangles, ([x, y]) => [-2 * x, y]),
        "top",
      ),
    ).toBe(2);
  });

  it.each([
    [([x]: number[]) => [x, 0], "a cell is degenerate"],
    [([x, y]: number[]) => [Math.abs(x - 0.5), y], "a cell overlaps its neighbour"],
    [([x, y]: number[]) => [Math.log(x), y], "takes the point (0, 0) to (-Infinity, 0)"],
  ])("refuses bad map %#", (map, message) => {
    expect(() => mapped(triangles, map)).toThrow(message);
  });
});

describe("bisect", () => {
  it.each(["intervals", "triangles", "tetrahedra"])("keeps irregular %s conforming", (kind) => {
    for (let seed = 0; seed < 4; seed++) {
      const random = seededRandom(seed);
      let mesh = jittered(shuffled(UNIT_MESHES[kind], seed), seed);
      mesh = {
        ...mesh,
        regions: [...mesh.regions, { names: ["one"], of: "cells", members: Int32Array.of(1) }],
      };
      const tagged = cellVolumes(mesh)[1];
      for (let pass = 0; pass < 7; pass++) {
        const marked = all(mesh).map(() => Number(random() < 0.1));
        const { mesh: next, parents, newVertices } = bisect(mesh, marked);
        const halved = [...parents].every(
          (parent, cell) =>
            !marked[parent] || cellVolumes(next)[cell] < 0.501 * cellVolumes(mesh)[parent],
        );
        expect(halved).toBe(true);
        expect(next.vertexCount).toBe(mesh.vertexCount + newVertices.length / 2);
        expect(locate(mesh, centre(next, next.cellCount >> 1))?.cell).toBe(
          parents[next.cellCount >> 1],
        );
        mesh = next;
      }
      // A hanging vertex would leave facets with one cell inside the domain.
      expect(boundaryArea(mesh)).toBeCloseTo(2 * mesh.dimension, 11);
      expect(findDefect(mesh)).toBeUndefined();
      expect(measure(mesh, "left")).toBeCloseTo(1, 12);
      expect(measure(mesh, "one", "cells")).toBeCloseTo(tagged, 12);
    }
  });

  it.each(["triangles", "tetrahedra"])(
    "cuts a lattice of %s with no cuts for conformity",
    (kind) => {
      let mesh = UNIT_MESHES[kind];
      for (let pass = 0; pass < 4; pass++) mesh = bisect(mesh, all(mesh)).mesh;
      expect(mesh.cellCount).toBe(16 * UNIT_MESHES[kind].cellCount);
    },
  );

  it.each([
    [
      [
        [0, 0],
        [1, 0.1],
        [0.3, 0.7],
      ],
      4,
    ],
    [
      [
        [0, 0, 0],
        [1, 0.1, 0],
        [0.3, 0.7, 0.1],
        [0.2, 0.4, 0.9],
      ],
      72,
    ],
  ])("yields a bounded number of shapes, also across transforms", (points, bound) => {
    let mesh = meshFrom(points, [[...points.keys()]]);
    const target = centre(mesh, 0).map((x) => x + 0.01 * Math.SQRT2);
    for (let pass = 0; pass < 24; pass++) {
      const marked = new Uint8Array(mesh.cellCount);
      marked[locate(mesh, target)?.cell ?? 0] = 1;
      mesh = mapped(bisect(mesh, marked).mesh, (point) => point);
    }
    expect(
      new Set(shapeRatios(mesh).map((ratio) => ratio.toPrecision(6))).size,
    ).toBeLessThanOrEqual(bound);
  });

  it("keeps a curved domain", () => {
    let mesh = mapped(quadratic(UNIT_MESHES.tetrahedra), bend);
    for (let pass = 0; pass < 3; pass++)
      mesh = bisect(
        mesh,
        cellsWhere(mesh, ([x]) => x < 0.3),
      ).mesh;
    expect(volume(mesh)).toBeCloseTo(1.25, 12);
  });

  it("refuses quadrilaterals, and cells at the end of precision", () => {
    expect(() => bisect(MIXED, all(MIXED))).toThrow(
      "quadrilateral cells cannot be refined locally",
    );
    const tiny = meshFrom([[1], [1 + 1e-13]], [[0, 1]]);
    expect(() => bisect(tiny, all(tiny))).toThrow("too small to be cut again");
  });
});
