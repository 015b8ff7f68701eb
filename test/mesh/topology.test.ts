import { describe, expect, it } from "vitest";
import { referenceCell } from "../../runtime/element/cell.ts";
import { cellVertices } from "../../runtime/mesh/blocks.ts";
import { findDefect } from "../../runtime/mesh/build/validate.ts";
import {
  blockOf,
  boundaryOf,
  entities,
  facetAreas,
  facetMesh,
  facets,
  facetsInside,
  facetsOf,
  interfaceBetween,
  namedRegion,
  sideMesh,
} from "../../runtime/mesh/index.ts";
import { shuffled } from "../support/meshes.ts";
import { boundaryArea, cellSet, cellsWhere, corners, MIXED, sum, UNIT_MESHES } from "./checks.ts";

const ascending = (list: Iterable<number>) => [...list].sort((a, b) => a - b);

describe.each(Object.entries({ ...UNIT_MESHES, mixed: MIXED }))("shuffled %s", (_, tidy) => {
  const mesh = shuffled(tidy, 1);

  it("is the same sound mesh", () => {
    expect(cellSet(mesh)).toEqual(cellSet(tidy));
    expect(findDefect(mesh)).toBeUndefined();
    expect(boundaryArea(mesh)).toBeCloseTo(2 * mesh.dimension, 12);
  });

  it.each([
    ["cells", mesh],
    ["facets", facetMesh(mesh)],
  ])("numbers the entities of its %s once each", (_, own) => {
    for (let dimension = 1; dimension < own.cellDimension; dimension++) {
      const { count, ofCells } = entities(own, dimension);
      const numbers = new Map<string, number>();
      for (const [index, block] of own.blocks.entries()) {
        const local = referenceCell(block.shape).entities[dimension];
        for (const [use, number] of ofCells[index].entries()) {
          const vertices = cellVertices(own, block.first + Math.floor(use / local.length));
          const key = ascending(local[use % local.length].map((k) => vertices[k])).join();
          expect(numbers.get(key) ?? number).toBe(number);
          numbers.set(key, number);
        }
      }
      expect(ascending(numbers.values())).toEqual([...Array(count).keys()]);
    }
    expect(entities(own, own.cellDimension).count).toBe(own.cellCount);
  });

  it("lists each facet's cells and corners", () => {
    const { cells, localIndices } = facets(mesh);
    for (const [side, cell] of cells.entries()) {
      const vertices = [...cellVertices(sideMesh(mesh), side)];
      expect(vertices).toEqual([...cellVertices(facetMesh(mesh), side >> 1)]);
      expect(vertices.slice(0, 3)).toEqual(ascending(vertices.slice(0, 3)));
      if (cell < 0) continue;
      const { entities: local } = referenceCell(mesh.blocks[blockOf(mesh, cell)].shape);
      const own = local[mesh.dimension - 1][localIndices[side]].map(
        (k) => cellVertices(mesh, cell)[k],
      );
      expect(ascending(vertices)).toEqual(ascending(own));
    }
  });
});

describe.each(Object.entries(UNIT_MESHES))("regions of %s", (_, tidy) => {
  const mesh = shuffled(tidy, 2);
  const west = cellsWhere(mesh, ([x]) => x < 0.5);
  const east = west.map((member) => 1 - member);

  it("keeps named sides", () => {
    const right = namedRegion(mesh, "right", "facets") ?? [];
    const places = [...right.keys()]
      .filter((f) => right[f])
      .flatMap((f) => corners(facetMesh(mesh), f));
    expect(new Set(places.map(([x]) => x))).toEqual(new Set([1]));
    expect(namedRegion(mesh, "right", "cells")).toBeUndefined();
  });

  it("finds the facets round, inside and between sets of cells", () => {
    expect(sum(facetAreas(mesh), interfaceBetween(mesh, west, east))).toBeCloseTo(1, 12);
    expect(sum(facetAreas(mesh), boundaryOf(mesh, west))).toBeCloseTo(mesh.dimension + 1, 12);
    const inside = facetsInside(mesh, west);
    expect(boundaryOf(mesh, west).map((on, facet) => on + inside[facet])).toEqual(
      facetsOf(mesh, west),
    );
  });
});
