import { describe, expect, it } from "vitest";
import {
  type Coarsening,
  coarsen,
  facetAreas,
  facets,
  interfaceBetween,
  join,
  locate,
  type Mask,
  type Mesh,
  rectangle,
} from "../../runtime/mesh/index.ts";
import { shuffled } from "../support/meshes.ts";
import { cellSet, cellsWhere, UNIT_MESHES } from "./checks.ts";

/** The pieces must cover each facet of the region, and each lie in its segment. */
function checkPieces(parent: Mesh, region: Mask, coarsening: Coarsening): void {
  const { mesh, pieceStarts, pieceCells, pieceCorners } = coarsening;
  for (const [facet, area] of facetAreas(parent).entries()) {
    let covered = 0;
    for (let piece = pieceStarts[facet]; piece < pieceStarts[facet + 1]; piece++) {
      const [x0, y0, x1, y1] = pieceCorners.subarray(4 * piece);
      covered += Math.hypot(x1 - x0, y1 - y0);
      expect(locate(mesh, [(x0 + x1) / 2, (y0 + y1) / 2])?.cell).toBe(pieceCells[piece]);
    }
    expect(covered).toBeCloseTo(region[facet] * area, 12);
  }
}

describe("coarsen", () => {
  const mesh = shuffled(rectangle([0, 0], [5, 2], 5, 2), 1);
  const { boundary } = facets(mesh);

  it("pairs facets anticlockwise, and ends an odd side with three", () => {
    const coarse = coarsen(mesh, boundary);
    expect(cellSet(coarse.mesh)).toEqual([
      "0,0 0,2",
      "0,0 2,0",
      "0,2 3,2",
      "2,0 5,0",
      "3,2 5,2",
      "5,0 5,2",
    ]);
    expect(coarse.mesh.vertexCount).toBe(6);
    checkPieces(mesh, boundary, coarse);
  });

  it.each([1, 3, 5, 12])("cuts each side into %i equal parts", (segments) => {
    const coarse = coarsen(mesh, boundary, segments);
    expect([coarse.mesh.cellCount, coarse.mesh.vertexCount]).toEqual([4 * segments, 4 * segments]);
    checkPieces(mesh, boundary, coarse);
  });

  it("takes the direction of an interface from the cells inside", () => {
    const upper = cellsWhere(mesh, ([, y]) => y > 1);
    const lower = upper.map((member) => 1 - member);
    const region = interfaceBetween(mesh, upper, lower);
    expect(cellSet(coarsen(mesh, region, undefined, upper).mesh)).toEqual(["0,1 2,1", "2,1 5,1"]);
    expect(cellSet(coarsen(mesh, region, undefined, lower).mesh)).toEqual(["0,1 3,1", "3,1 5,1"]);
  });

  it("partitions a contact once, for the facets of both blocks", () => {
    const joined = join([
      { name: "lower", mesh: rectangle([0, -1], [5, 0], 3, 1) },
      { name: "upper", mesh },
    ]);
    const upper = cellsWhere(joined, ([, y]) => y > 0);
    const region = interfaceBetween(
      joined,
      upper,
      upper.map((member) => 1 - member),
    );
    const coarse = coarsen(joined, region, undefined, upper);
    expect(cellSet(coarse.mesh)).toEqual(["0,0 2,0", "2,0 5,0"]);
    checkPieces(joined, region, coarse);
  });

  it("refuses bad requests", () => {
    const cube = UNIT_MESHES.tetrahedra;
    expect(() => coarsen(cube, facets(cube).boundary)).toThrow("`coarsened` needs a 2D mesh");
    expect(() => coarsen(mesh, boundary, 1.5)).toThrow("cannot cut a side into 1.5 segments");
    expect(() => coarsen(mesh, boundary, 1e9)).toThrow("the limit is 1,000,000");
    expect(() =>
      coarsen(
        mesh,
        boundary.map(() => 0),
      ),
    ).toThrow("has no facets");
  });
});
