import { describe, expect, it } from "vitest";
import { facetMesh, facets, rectangle } from "../../runtime/mesh/index.ts";
import { createSpace } from "../../runtime/space/index.ts";
import { admissible, periodic, refusal, slip, value } from "./conditions.ts";
import {
  centreOf,
  copies,
  distance,
  dot,
  facetIntegral,
  largestOn,
  members,
  minus,
  part,
  plane,
  scrambled,
  tangentialPart,
  traceAt,
  unitMesh,
  vectorSpace,
} from "./support.ts";

const across = (mesh, axis) => periodic(plane(mesh, axis, 0), plane(mesh, axis, 1));

/** The difference between the value at a point of a low side and that opposite it. */
function jumpAcross(mesh, space, u, axis) {
  const centre = (facet) => centreOf(facetMesh(mesh), facet);
  const far = members(plane(mesh, axis, 1)).map((facet) => ({ facet, x: centre(facet) }));
  return (x, facet) => {
    const image = far.find((other) => distance(other.x, centre(facet).with(axis, 1)) < 1e-9).facet;
    return minus(
      traceAt(mesh, space, u, facet, x),
      traceAt(mesh, space, u, image, x.with(axis, 1)),
    );
  };
}

const whole = (v) => v;
const bubbles = (d) => [
  ...copies(d, [part("P", 1)]),
  part("FacetBubble", d, { direction: "normal" }),
];

describe("periodicity along every axis", () => {
  // A torus of 2×2 squares has 4 vertices and 8 edges, or 12 with diagonals; one of 2×2×2 cubes has
  // 8 vertices and 24 faces, or 56 edges and 96 faces as tetrahedra.
  it.each([
    ["P(2)", "interval", 1, [part("P", 2)], whole, 4],
    ["P(3)", "triangle", 1, [part("P", 3)], whole, 36],
    ["P(3)", "quadrilateral", 1, [part("P", 3)], whole, 36],
    ["P(3)", "hexahedron", 1, [part("P", 3)], whole, 216],
    ["P(3)", "tetrahedron", 1, [part("P", 3)], whole, 216],
    ["RT(0)", "mixed", 2, [part("RT", 0)], dot, 10],
    ["RT(1)", "hexahedron", 3, [part("RT", 1)], dot, 4 * 24 + 12 * 8],
    ["BDM(1)", "tetrahedron", 3, [part("BDM", 1)], dot, 3 * 96],
    ["Nedelec(1)", "tetrahedron", 3, [part("Nedelec", 1)], tangentialPart, 2 * 56 + 2 * 96],
    ["normal bubbles", "triangle", 2, bubbles(2), whole, 2 * 4 + 12],
    ["normal bubbles", "tetrahedron", 3, bubbles(3), whole, 3 * 8 + 96],
  ])("holds for %s on %s cells", (_, shape, valueSize, parts, project, free) => {
    const mesh = scrambled(unitMesh(shape, 2));
    const space = createSpace(mesh, valueSize, parts);
    const axes = [...Array(mesh.dimension).keys()];
    const lines = axes.map((axis) => across(mesh, axis));
    const { u, constrained } = admissible(mesh, [space], lines);
    for (const axis of axes) {
      const jump = jumpAcross(mesh, space, u, axis);
      const defect = (x, n, facet) => project(jump(x, facet), n);
      expect(largestOn(mesh, lines[axis].from, defect)).toBeLessThan(1e-10);
    }
    expect(space.size - constrained).toBe(free);
  });
});

describe("periodicity", () => {
  const mesh = scrambled(unitMesh("triangle", 4));
  const line = across(mesh, 0);

  it("matches the facet means of CR", () => {
    const space = createSpace(mesh, 1, [part("CR", 1)]);
    const jump = jumpAcross(mesh, space, admissible(mesh, [space], [line]).u, 0);
    for (const facet of members(line.from)) {
      expect(facetIntegral(mesh, facet, (x) => jump(x, facet)[0], 1)).toBeCloseTo(0, 14);
    }
  });

  it("holds for a field on facets", () => {
    const space = createSpace(facetMesh(mesh), 1, [part("DG", 2)]);
    const jump = jumpAcross(mesh, space, admissible(mesh, [space], [line]).u, 0);
    expect(largestOn(mesh, line.from, (x, _, facet) => jump(x, facet))).toBeLessThan(1e-13);
  });

  it("carries a value on either side over to the other, in either order", () => {
    const space = createSpace(mesh, 1, [part("P", 1)]);
    for (const [side, other] of [
      [line.from, line.to],
      [line.to, line.from],
    ]) {
      const lines = [line, value(space, side, ([, y]) => [y])];
      for (const order of [lines, lines.toReversed()]) {
        const { u, ties } = admissible(mesh, [space], order);
        const error = (x, _, facet) => traceAt(mesh, space, u, facet, x)[0] - x[1];
        expect(largestOn(mesh, other, error)).toBeLessThan(1e-14);
        expect(ties.unknowns).toHaveLength(0);
      }
    }
  });

  it("does not lock the ends of a wavy slip wall", () => {
    const wavy = scrambled(unitMesh("triangle", 4), ([x, y]) => [x, y + 0.2 * x * (1 - x)]);
    const space = vectorSpace(wavy, part("P", 1));
    const ends = across(wavy, 0);
    const walls = facets(wavy).boundary.map((flag, k) => flag - ends.from[k] - ends.to[k]);
    const { u, constrained } = admissible(wavy, [space], [ends, slip(wavy, walls)]);
    const jump = jumpAcross(wavy, space, u, 0);
    expect(largestOn(wavy, ends.from, (x, _, facet) => jump(x, facet))).toBeLessThan(1e-14);
    expect(constrained).toBe(2 * 5 + 2 * 4);
  });

  it("is refused for sides that do not match", () => {
    const graded = scrambled(unitMesh("triangle", 2), ([x, y]) => [x, y + 0.4 * x * y * (1 - y)]);
    const scalar = (on, family = "P") => [createSpace(on, 1, [part(family, 1)])];
    expect(refusal(graded, scalar(graded), [across(graded, 0)])).toMatch(
      /^the periodic sides do not match: no facet moves onto the one at \(1, 0.[38]\) under/,
    );
    const oblong = rectangle([0, 0], [1, 1], 2, 3);
    expect(
      refusal(oblong, scalar(oblong), [periodic(plane(oblong, 0, 0), plane(oblong, 1, 1))]),
    ).toBe(
      "the periodic sides have 3 and 2 facets; " +
        "mesh the two sides alike, so that one is a translate of the other",
    );
    expect(refusal(mesh, scalar(mesh), [periodic(line.to, line.to)])).toMatch(/the same facets/);
    expect(refusal(mesh, scalar(mesh, "DG"), [line])).toMatch(/belong to cells/);
  });
});
