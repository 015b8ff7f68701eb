import { describe, expect, it } from "vitest";
import {
  box,
  entities,
  facets,
  meshFrom,
  rectangle,
  unitInterval,
} from "../../runtime/mesh/index.ts";
import { boundaryArea, cellSet, MIXED, measure, volume } from "./checks.ts";

describe("built-in meshes", () => {
  it.each([
    ["right", ["0,0 0,1 1,1", "0,0 1,0 1,1", "1,0 1,1 2,1", "1,0 2,0 2,1"]],
    ["left", ["0,0 0,1 1,0", "0,1 1,0 1,1", "1,0 1,1 2,0", "1,1 2,0 2,1"]],
    ["reflected", ["0,0 0,1 1,1", "0,0 1,0 1,1", "1,0 1,1 2,0", "1,1 2,0 2,1"]],
  ])("cuts squares along the %s diagonal", (diagonal, cells) => {
    expect(cellSet(rectangle([0, 0], [2, 1], 2, 1, { diagonal }))).toEqual(cells);
  });

  it("cuts crossed squares round their centres", () => {
    const mesh = rectangle([0, 0], [2, 2], 1, 1, { diagonal: "crossed" });
    expect(cellSet(mesh)).toEqual(["0,0 0,2 1,1", "0,0 1,1 2,0", "0,2 1,1 2,2", "1,1 2,0 2,2"]);
  });

  it("puts the centre of a reflected 2×2×2 cube in every tetrahedron", () => {
    const cells = cellSet(box([0, 0, 0], [2, 2, 2], 2, 2, 2, { diagonal: "reflected" }));
    expect(cells.filter((cell) => cell.includes("1,1,1"))).toHaveLength(48);
  });

  it.each(["tetrahedron", "hexahedron"] as const)(
    "names the sides of a box of %s cells",
    (cell) => {
      const mesh = box([1, 1, 1], [3, 4, 6], 2, 3, 1, { cell });
      const areas = ["left", "right", "front", "back", "bottom", "top"].map((side) =>
        measure(mesh, side),
      );
      expect(areas).toEqual([15, 15, 10, 10, 6, 6].map((area) => expect.closeTo(area, 12)));
      expect(volume(mesh)).toBeCloseTo(30, 12);
      const [v, e, f, c] = [0, 1, 2, 3].map((dimension) => entities(mesh, dimension).count);
      expect(v - e + f - c).toBe(1);
    },
  );

  it("names the ends of an interval", () => {
    const mesh = unitInterval(3);
    expect(mesh.regions.map(({ names, members }) => [names[0], ...members])).toEqual([
      ["left", 0],
      ["right", 3],
    ]);
    expect([...facets(mesh).boundary]).toEqual([1, 0, 0, 1]);
  });

  it.each([
    [() => unitInterval(2.5), "the number of cells along x is 2.5; give a whole number, 1 or more"],
    [() => rectangle([0, 0], [1, 1], 2, 0), "the number of cells along y is 0"],
    [
      () => rectangle([0, 1], [1, 0], 2, 2),
      "has no room for cells along y; give the lower corner first",
    ],
    [
      () => rectangle([0], [1, 1], 2, 2),
      "a corner of a rectangle needs 2 finite coordinates, but is (0)",
    ],
    [() => rectangle([0, 0], [1, 1], 2, 2, { diagonal: "crosed" }), "did you mean `crossed`?"],
    [
      () => rectangle([0, 0], [1, 1], 2, 2, { cell: "hexahedron" }),
      'use "triangle" or "quadrilateral"',
    ],
    [
      () => box([0, 0, 0], [1, 1, 1], 1e3, 1e3, 1e3),
      "6,000,000,000 cells, and the limit is 50,000,000",
    ],
  ])("refuses bad request %#", (make, message) => {
    expect(make).toThrow(message);
  });
});

describe("meshFrom", () => {
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];

  it.each([[[0, 1, 2, 3]], [[3, 2, 1, 0]], [[0, 1, 3, 2]]])(
    "takes the quadrilateral %j",
    (cell) => {
      expect(boundaryArea(meshFrom(square, [cell]))).toBe(4);
    },
  );

  it.each([[[0, 1, 2, 3, 4, 5, 6, 7]], [[0, 1, 3, 2, 4, 5, 7, 6]]])(
    "takes the hexahedron %j",
    (cell) => {
      const cube = [0, 2].flatMap((z) => square.map((point) => [...point, z]));
      expect(volume(meshFrom(cube, [cell]))).toBeCloseTo(2, 13);
    },
  );

  it("mixes triangles with quadrilaterals", () => {
    expect([facets(MIXED).count, boundaryArea(MIXED)]).toEqual([8, 4]);
  });

  it("drops unused vertices", () => {
    expect([...meshFrom(square, [[3, 0, 2]]).coordinates]).toEqual([0, 0, 1, 1, 0, 1]);
  });

  it("keeps a slit", () => {
    const fan = [
      [0, 0],
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
      [1, 0],
    ];
    const mesh = meshFrom(
      fan,
      [1, 2, 3, 4].map((k) => [0, k, k + 1]),
    );
    expect(boundaryArea(mesh)).toBeCloseTo(2 + 4 * Math.SQRT2, 12);
  });

  it("takes thin cells at any scale", () => {
    expect(
      volume(
        meshFrom(
          [
            [0, 0],
            [1e-6, 0],
            [0, 1e-20],
          ],
          [[0, 1, 2]],
        ),
      ) / 5e-27,
    ).toBeCloseTo(1, 12);
  });

  it.each([
    [
      [
        [0, 0],
        [0.1, 0.1],
        [0.3, 0.3],
      ],
      [[0, 1, 2]],
      "cell 0 is degenerate, with no area",
    ],
    [
      [
        [0, 0],
        [1, 0],
        [0.2, 0.2],
        [0, 1],
      ],
      [[0, 1, 2, 3]],
      "cell 0 is twisted or not convex",
    ],
    [square, [[0, 1, 2, 2]], "a corner listed twice"],
    [
      square,
      [
        [0, 1, 2],
        [0, 1, 3],
      ],
      "cell 1 overlaps its neighbour",
    ],
    [
      [...square, [0, -1]],
      [
        [0, 1, 2],
        [0, 1, 4],
        [0, 1, 3],
      ],
      "cell 2 is a third cell on the facet at (0, 0), (1, 0)",
    ],
    [square, [[1, 2, 4]], "cell 0 names vertex 4; vertices are numbered from 0 to 3"],
    [square, [[0, 1]], "a cell has 3 (triangle) or 4 (quadrilateral)"],
    [[[0, 0], [1]], [[0, 1]], "vertex 1 is (1); give each vertex 2 finite coordinates"],
    [
      [...square, [0.5, 0.5]],
      [
        [0, 1, 2],
        [0, 4, 3],
        [4, 2, 3],
      ],
      "cells touch near (0.25, 0.25) but share no facet",
    ],
    [square, [], "the mesh has no cells"],
  ])("refuses bad lists %#", (vertices, cells, message) => {
    expect(() => meshFrom(vertices, cells)).toThrow(message);
  });
});
