import { describe, expect, it } from "vitest";
import { facetMesh, facets, locate } from "../../runtime/mesh/index.ts";
import { createSpace, evaluate } from "../../runtime/space/index.ts";
import { admissible, refusal, value } from "./conditions.ts";
import {
  cellsWhere,
  copies,
  dot,
  facetIntegral,
  facetsWhere,
  largestOn,
  members,
  minus,
  part,
  plane,
  scrambled,
  skew,
  traceAt,
  unitMesh,
  vectorSpace,
} from "./support.ts";

const mesh = scrambled(unitMesh("triangle", 4));
const { boundary } = facets(mesh);
const top = plane(mesh, 1, 1);
const walls = boundary.map((flag, facet) => flag - top[facet]);
const enriched = (on) =>
  createSpace(on, 2, [
    ...copies(2, [part("P", 1)]),
    part("FacetBubble", 2, { direction: "normal" }),
  ]);

describe("a condition on values", () => {
  it("fixes the trace of the right field", () => {
    const spaces = [createSpace(mesh, 1, [part("P", 1)]), vectorSpace(mesh, part("P", 2))];
    const data = ([x, y]) => [x * y, 1 - y * y];
    const condition = value(spaces[1], boundary, data, { unknown: 1 });
    const { fields, constrained, ties } = admissible(mesh, spaces, [condition]);
    const error = (x, _, facet) => minus(traceAt(mesh, spaces[1], fields[1], facet, x), data(x));
    expect(largestOn(mesh, boundary, error)).toBeLessThan(1e-14);
    expect([constrained, ties.unknowns.length]).toEqual([64, 0]);
  });

  it("lets the later line win at a corner", () => {
    const space = createSpace(mesh, 1, [part("P", 1)]);
    const lines = [value(space, top, () => [1]), value(space, walls, () => [2])];
    const { cell, reference } = locate(mesh, [1, 1]);
    const corner = (order) => evaluate(space, admissible(mesh, [space], order).u, cell, reference);
    expect(corner(lines)[0]).toBeCloseTo(2, 14);
    expect(corner(lines.toReversed())[0]).toBeCloseTo(1, 14);
  });

  it("keeps each facet's flux where a later line changes a corner", () => {
    const space = enriched(mesh);
    const lines = [value(space, walls, () => [0, 0]), value(space, top, () => [1, 0])];
    const { u } = admissible(mesh, [space], lines);
    for (const facet of members(boundary)) {
      const flux = facetIntegral(mesh, facet, (x, n) => dot(traceAt(mesh, space, u, facet, x), n));
      expect(flux).toBeCloseTo(0, 14);
    }
  });

  it("fixes one component of a field whose bubbles mix them", () => {
    const slanted = scrambled(unitMesh("triangle", 2), skew);
    const space = enriched(slanted);
    const all = facets(slanted).boundary;
    const condition = value(space, all, ([x]) => [Number.NaN, x], { components: [1] });
    const { u, constrained } = admissible(slanted, [space], [condition]);
    const error = (x, _, facet) => traceAt(slanted, space, u, facet, x)[1] - x[0];
    expect(largestOn(slanted, all, error)).toBeLessThan(1e-14);
    // Eight vertices, and the bubbles of the four edges whose normal is not along x.
    expect(constrained).toBe(12);
  });

  it("fixes the component of RT that is normal, and refuses the other", () => {
    const space = createSpace(mesh, 2, [part("RT", 1)]);
    const line = (component) => value(space, top, ([x]) => [x, x], { components: [component] });
    const { u } = admissible(mesh, [space], [line(1)]);
    const error = (x, _, facet) => traceAt(mesh, space, u, facet, x)[1] - x[0];
    expect(largestOn(mesh, top, error)).toBeLessThan(1e-13);
    expect(refusal(mesh, [space], [line(0)])).toMatch(/involves its tangential part/);
  });

  it("fixes the ends of a field along facets, where many facets meet", () => {
    const line = facetMesh(mesh);
    const space = createSpace(line, 1, [part("P", 2, { cells: plane(mesh, 0, 0.5) })]);
    const ends = facetsWhere(line, ([, y]) => y === 0 || y === 1);
    expect(admissible(mesh, [space], [value(space, ends, () => [0])]).constrained).toBe(2);
  });

  it("fixes the cells of a field on facets", () => {
    const space = vectorSpace(facetMesh(mesh), part("DG", 1));
    const condition = value(space, undefined, (x) => x, { cells: top });
    const { u, constrained } = admissible(mesh, [space], [condition]);
    const error = (x, _, facet) => minus(traceAt(mesh, space, u, facet, x), x);
    expect(largestOn(mesh, top, error)).toBeLessThan(1e-14);
    expect(constrained).toBe(16);
  });

  it("is refused on the facets of a discontinuous field", () => {
    const space = createSpace(mesh, 1, [part("DG", 1)]);
    expect(refusal(mesh, [space], [value(space, top, () => [0])])).toBe(
      "`u` has no degrees of freedom on these facets, as all of them belong to cells; " +
        "impose the condition weakly, by facet terms in the form, or use a conforming space",
    );
  });

  it("is refused where the field does not live, unless the region is empty", () => {
    const space = createSpace(mesh, 1, [
      part("P", 1, { cells: cellsWhere(mesh, ([, y]) => y < 0.5) }),
    ]);
    expect(refusal(mesh, [space], [value(space, top, () => [0])])).toBe(
      "this condition reaches no degree of freedom of `u`; " +
        "state it on a region where that field has some",
    );
    const nowhere = value(space, new Uint8Array(top.length), () => [0]);
    expect(admissible(mesh, [space], [nowhere]).constrained).toBe(0);
  });
});
