import { describe, expect, it } from "vitest";
import { facetMesh, facets } from "../../runtime/mesh/index.ts";
import { createSpace } from "../../runtime/space/index.ts";
import { quadratic } from "../support/meshes.ts";
import { admissible, refusal, relation, slip, value } from "./conditions.ts";
import {
  cellsWhere,
  copies,
  cross,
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
  tangentialPart,
  traceAt,
  unitMesh,
  vectorSpace,
  warp,
} from "./support.ts";

const skewed = (shape, n) => scrambled(unitMesh(shape, n), skew);
const polar = ([r, turn, ...rest]) => [(1 + r) * Math.cos(turn), (1 + r) * Math.sin(turn), ...rest];
const fluxThrough = (mesh, mask, space, u) =>
  members(mask).map((facet) =>
    facetIntegral(mesh, facet, (x, n) => dot(traceAt(mesh, space, u, facet, x), n), 3),
  );
const total = (numbers) => numbers.reduce((a, b) => a + b);

describe("a slip wall", () => {
  // A node is constrained once for each side of the square or cube that it lies on.
  it.each([
    ["interval", 2, 2],
    ["triangle", 2, 4 * 5],
    ["mixed", 3, 4 * 7],
    ["tetrahedron", 2, 6 * 25],
    ["hexahedron", 3, 6 * 49],
  ])("on %s cells stops the normal flow of P(%i), and nothing else", (shape, degree, count) => {
    const mesh = skewed(shape, 2);
    const { boundary } = facets(mesh);
    const space = vectorSpace(mesh, part("P", degree));
    const { u, constrained } = admissible(mesh, [space], [slip(mesh, boundary)]);
    const leak = (x, n, facet) => dot(traceAt(mesh, space, u, facet, x), n);
    expect(largestOn(mesh, boundary, leak)).toBeLessThan(1e-12);
    expect(constrained).toBe(count);
  });

  it.each(["triangle", "tetrahedron"])("closes each facet of CR on %s cells", (shape) => {
    const mesh = scrambled(unitMesh(shape, 2), warp);
    const { boundary } = facets(mesh);
    const space = vectorSpace(mesh, part("CR", 1));
    const { u, constrained } = admissible(mesh, [space], [slip(mesh, boundary)]);
    expect(Math.hypot(...fluxThrough(mesh, boundary, space, u))).toBeLessThan(1e-13);
    expect(constrained).toBe(members(boundary).length);
  });

  it("gives fixed values where it lies along the axes", () => {
    const mesh = scrambled(unitMesh("tetrahedron", 2));
    const space = vectorSpace(mesh, part("P", 2));
    const { ties } = admissible(mesh, [space], [slip(mesh, facets(mesh).boundary)]);
    expect(ties.unknowns).toHaveLength(0);
  });

  describe.each(["triangle", "tetrahedron"])("round a polygon of %s cells", (shape) => {
    const mesh = scrambled(unitMesh(shape, 3), ([r, t, ...z]) => polar([r, (t + t * t) / 2, ...z]));
    const arc = facetsWhere(mesh, ([x, y]) => Math.hypot(x, y) > 1.9).map(
      (flag, facet) => flag & facets(mesh).boundary[facet],
    );
    const wall = arc.map((flag, facet) => flag & isUpright(mesh, facet));
    const nodes = (degree) => (3 * degree + 1) ** (mesh.dimension - 1);

    it.each([1, 2])("conserves the mass of P(%i) without locking it", (degree) => {
      const space = vectorSpace(mesh, part("P", degree));
      const { u, constrained } = admissible(mesh, [space], [slip(mesh, wall)]);
      expect(total(fluxThrough(mesh, wall, space, u))).toBeCloseTo(0, 13);
      expect(constrained).toBe(nodes(degree));
    });

    it("does not lock where two lines state it", () => {
      const space = vectorSpace(mesh, part("P", 1));
      const low = facetsWhere(mesh, ([x, y]) => Math.atan2(y, x) < 2 / 9);
      const halves = [0, 1].map((side) => wall.map((flag, facet) => flag & (low[facet] ^ side)));
      const lines = halves.map((half) => slip(mesh, half));
      expect(admissible(mesh, [space], lines).constrained).toBe(nodes(1));
    });
  });

  it("closes the facets of a field with normal bubbles", () => {
    const mesh = scrambled(unitMesh("triangle", 3), polar);
    const { boundary } = facets(mesh);
    const bubbles = part("FacetBubble", 2, { direction: "normal" });
    const space = createSpace(mesh, 2, [...copies(2, [part("P", 1)]), bubbles]);
    const { u, constrained } = admissible(mesh, [space], [slip(mesh, boundary)]);
    expect(Math.hypot(...fluxThrough(mesh, boundary, space, u))).toBeLessThan(1e-13);
    expect(constrained).toBe(12 + 16);
  });

  it("wins over an earlier value in the normal direction only", () => {
    const mesh = scrambled(unitMesh("triangle", 2), ([x, y]) => [x, y + 1e-3 * x]);
    const space = vectorSpace(mesh, part("P", 1));
    const floor = facetsWhere(mesh, ([, y]) => y < 0.01);
    const lines = [value(space, plane(mesh, 0, 0), () => [1, 1]), slip(mesh, floor)];
    const cornerValue = (order) => {
      const { u } = admissible(mesh, [space], order);
      const first = facetsWhere(mesh, ([x, y]) => y < 0.01 && x < 0.5).indexOf(1);
      return traceAt(mesh, space, u, first, [0, 0]);
    };
    expect(Math.hypot(...minus(cornerValue(lines), [1, 1e-3]))).toBeLessThan(1e-14);
    expect(Math.hypot(...minus(cornerValue(lines.toReversed()), [1, 1]))).toBeLessThan(1e-14);
  });
});

function isUpright(mesh, facet) {
  return Number(mesh.dimension === 2 || facetIntegral(mesh, facet, (_, n) => n[2] ** 2, 0) < 1e-9);
}

describe("a condition on a vector element", () => {
  const linear = (x) => x.map((_, k) => 1 + dot(x, [k, 2, -1]));

  it.each([
    ["RT", "triangle", 2],
    ["RT", "mixed", 2],
    ["BDM", "tetrahedron", 3],
    ["RT", "hexahedron", 4],
  ])("gives %s(1) its normal trace on %s cells", (family, shape, perFacet) => {
    const mesh = skewed(shape, 2);
    const { boundary } = facets(mesh);
    const space = createSpace(mesh, mesh.dimension, [part(family, 1)]);
    const condition = relation(mesh, boundary, (x, n) => [[...n, -dot(linear(x), n)]]);
    const { u, constrained, ties } = admissible(mesh, [space], [condition]);
    const error = (x, n, facet) => dot(minus(traceAt(mesh, space, u, facet, x), linear(x)), n);
    expect(largestOn(mesh, boundary, error)).toBeLessThan(1e-11);
    expect([constrained, ties.unknowns.length]).toEqual([perFacet * members(boundary).length, 0]);
  });

  it.each(["triangle", "hexahedron"])("closes RT(1) on curved %s cells", (shape) => {
    const mesh = scrambled(quadratic(unitMesh(shape, 2)), polar);
    const { boundary } = facets(mesh);
    const space = createSpace(mesh, mesh.dimension, [part("RT", 1)]);
    const { u, ties } = admissible(mesh, [space], [slip(mesh, boundary)]);
    const leak = (x, n, facet) => dot(traceAt(mesh, space, u, facet, x), n);
    expect(largestOn(mesh, boundary, leak)).toBeLessThan(1e-11);
    expect(ties.unknowns).toHaveLength(0);
  });

  it("ties the rows of a tensor to leave it no shear traction", () => {
    const mesh = skewed("triangle", 2);
    const { boundary } = facets(mesh);
    const space = createSpace(mesh, 4, copies(2, [part("RT", 1)], 2));
    const shear = ([a, b]) => [-b * a, -b * b, a * a, a * b];
    const condition = relation(mesh, boundary, (_, n) => [[...shear(n), 0]]);
    const { u, constrained } = admissible(mesh, [space], [condition]);
    const traction = (x, n, facet) => dot(traceAt(mesh, space, u, facet, x), shear(n));
    expect(largestOn(mesh, boundary, traction)).toBeLessThan(1e-12);
    expect(constrained).toBe(16);
  });

  it("gives Nedelec its tangential trace, from dependent equations", () => {
    const mesh = skewed("tetrahedron", 1);
    const { boundary } = facets(mesh);
    const space = createSpace(mesh, 3, [part("Nedelec", 1)]);
    const axes = [0, 1, 2].map((k) => [0, 0, 0].with(k, 1));
    const condition = relation(mesh, boundary, (x, n) =>
      axes.map((axis) => [...cross(n, axis), -dot(cross(n, axis), linear(x))]),
    );
    const { u, constrained } = admissible(mesh, [space], [condition]);
    const error = (x, n, facet) =>
      tangentialPart(minus(traceAt(mesh, space, u, facet, x), linear(x)), n);
    expect(largestOn(mesh, boundary, error)).toBeLessThan(1e-11);
    expect(constrained).toBe(2 * 18 + 2 * 12);
  });

  it("is refused for the part that the dofs do not hold", () => {
    const mesh = skewed("triangle", 1);
    const { boundary } = facets(mesh);
    const along = relation(mesh, boundary, (_, n) => [[-n[1], n[0], 0]]);
    const spaceOf = (family) => [createSpace(mesh, 2, [part(family, 0)])];
    expect(refusal(mesh, spaceOf("RT"), [along])).toBe(
      "the degrees of freedom of `u` on a facet hold only its normal part, but this condition " +
        "involves its tangential part; state it for the normal part, using `n`, " +
        "or impose it weakly by facet terms in the form",
    );
    expect(admissible(mesh, spaceOf("Nedelec"), [along]).constrained).toBe(4);
    expect(refusal(mesh, spaceOf("Nedelec"), [slip(mesh, boundary)])).toMatch(/its normal part;/);
    expect(refusal(mesh, [vectorSpace(mesh, part("DG", 1))], [along])).toMatch(/belong to cells/);
  });
});

describe("a tie across an interface", () => {
  const mesh = scrambled(unitMesh("triangle", 4), ([x, y]) => [x, y + 0.4 * x]);
  const upper = cellsWhere(mesh, ([x, y]) => y - 0.4 * x > 0.5);
  const lower = upper.map((flag) => 1 - flag);
  const surface = facetsWhere(mesh, ([x, y]) => Math.abs(y - 0.4 * x - 0.5) < 1e-9);
  const both = { unknowns: [0, 1], names: ["u", "w"] };
  const tie = relation(mesh, surface, (_, n) => [[...n, -n[0], -n[1], 0]], both);
  const spaceOf = ([family, degree], cells) => {
    if (family === "RT") return createSpace(mesh, 2, [part(family, degree, { cells })]);
    if (family !== "Trace") return vectorSpace(mesh, part(family, degree, { cells }));
    return vectorSpace(facetMesh(mesh), part("DG", degree, { cells: surface }));
  };
  const gap = (spaces, fields) => (x, n, facet) =>
    dot(minus(...spaces.map((space, k) => traceAt(mesh, space, fields[k], facet, x))), n);

  it.each([
    [["P", 2], ["P", 1], 9],
    [["RT", 2], ["P", 2], 12],
    [["RT", 1], ["DG", 1], 8],
    [["Trace", 1], ["RT", 1], 8],
    [["RT", 1], ["Trace", 1], 8],
  ])("makes the normal trace of %j that of %j", (first, second, count) => {
    const spaces = [spaceOf(first, upper), spaceOf(second, lower)];
    const { fields, constrained } = admissible(mesh, spaces, [tie]);
    expect(largestOn(mesh, surface, gap(spaces, fields))).toBeLessThan(1e-11);
    expect(constrained).toBe(count);
  });

  it("matches the fluxes of CR", () => {
    const spaces = [upper, lower].map((cells) => spaceOf(["CR", 1], cells));
    const { fields, constrained } = admissible(mesh, spaces, [tie]);
    const fluxes = spaces.map((space, k) => fluxThrough(mesh, surface, space, fields[k]));
    expect(Math.hypot(...minus(...fluxes))).toBeLessThan(1e-14);
    expect(constrained).toBe(4);
  });

  it("holds at its ends together with a value, in either order", () => {
    const spaces = [upper, lower].map((cells) => spaceOf(["P", 1], cells));
    const { boundary } = facets(mesh);
    const wall = value(spaces[0], boundary, () => [1, 2]);
    const rim = plane(mesh, 0, 0).map((flag, facet) => flag & upper[facets(mesh).cells[2 * facet]]);
    for (const lines of [
      [tie, wall],
      [wall, tie],
    ]) {
      const { fields } = admissible(mesh, spaces, lines);
      const error = (x, _, facet) => minus(traceAt(mesh, spaces[0], fields[0], facet, x), [1, 2]);
      expect(largestOn(mesh, surface, gap(spaces, fields))).toBeLessThan(1e-13);
      expect(largestOn(mesh, rim, error)).toBeLessThan(1e-13);
    }
  });

  it("does not lock where it ends on a bent slip wall", () => {
    const bent = scrambled(unitMesh("triangle", 2), ([x, y]) => [x + 0.2 * y * (1 - y), y]);
    const spaces = [1, -1].map((sign) =>
      vectorSpace(bent, part("P", 1, { cells: cellsWhere(bent, ([, y]) => sign * (y - 0.5) > 0) })),
    );
    const wall = slip(
      bent,
      facetsWhere(bent, ([x]) => x < 0.1),
    );
    const equal = () => [
      [1, 0, -1, 0, 0],
      [0, 1, 0, -1, 0],
    ];
    const lines = [
      wall,
      { ...wall, unknowns: [1] },
      relation(bent, plane(bent, 1, 0.5), equal, both),
    ];
    // Both components at three tied nodes, and the normal one at the wall's three nodes.
    expect(admissible(bent, spaces, lines).constrained).toBe(6 + 3);
  });

  it("is refused where the fields do not meet, or it leaves the first one out", () => {
    const spaces = [upper, lower].map((cells) => spaceOf(["P", 1], cells));
    expect(refusal(mesh, spaces, [{ ...tie, facets: facets(mesh).boundary }])).toBe(
      "this condition reaches no degree of freedom of `u`; " +
        "state it on a region where `u` and `w` live on the same facets",
    );
    const onlySecond = relation(mesh, surface, () => [[0, 0, 1, 0, 0]], both);
    expect(refusal(mesh, spaces, [onlySecond])).toMatch(/does not involve `u`/);
  });

  it("is refused for data that are not finite", () => {
    const singular = relation(mesh, surface, ([x], n) => [[...n, 1 / x]]);
    expect(refusal(mesh, [spaceOf(["P", 1])], [singular])).toMatch(/at \(0, 0.5\) is Infinity/);
  });
});
