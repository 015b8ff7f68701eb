import { describe, expect, it } from "vitest";
import { quadrature } from "../../runtime/element/index.ts";
import { InputError } from "../../runtime/errors.ts";
import { bisect, facetMesh, facets, locate, meshFrom } from "../../runtime/mesh/index.ts";
import {
  createSpace,
  dofLocations,
  evaluate,
  interpolate,
  transfer,
} from "../../runtime/space/index.ts";
import {
  cellsWhere,
  centreOf,
  copies,
  dot,
  facetIntegral,
  interpolant,
  largestError,
  members,
  part,
  plane,
  pointsOf,
  randomNumbers,
  sampler,
  scrambled,
  skew,
  traceAt,
  unitMesh,
  valueAt,
  vectorSpace,
  warp,
} from "./support.ts";

const square = scrambled(unitMesh("triangle", 4));
const left = cellsWhere(square, ([x]) => x < 0.5);
const right = left.map((flag) => 1 - flag);
const middle = plane(square, 0, 0.5);

describe("createSpace", () => {
  // The square has 25 vertices, 56 edges and 32 cells; its left half 15, 30 and 16.
  it.each([
    ["P(3)", part("P", 3), 169],
    ["RT(1)", part("RT", 1), 2 * 56 + 2 * 32],
    ["DG(-1)", part("DG", -1), 0],
    ["Real", part("Real", 0, { cells: left }), 1],
    ["broken(P(1))", part("P", 1, { broken: true }), 96],
    ["P(2) on a half", part("P", 2, { cells: left }), 45],
    ["P(2) along a line", part("P", 2, { facets: middle }), 9],
    ["FacetBubble(3) along a line", part("FacetBubble", 3, { facets: middle }), 8],
    ["its broken form", part("FacetBubble", 3, { facets: middle, broken: true }), 16],
  ])("counts the dofs of %s", (_, request, size) => {
    expect(createSpace(square, request.element.family === "RT" ? 2 : 1, [request]).size).toBe(size);
  });

  it("shares a numbering between equal parts, and only those", () => {
    const vector = vectorSpace(square, part("P", 2, { cells: left }));
    const mapOf = (request) => createSpace(square, 1, [request]).parts[0].dofMap;
    expect(vector.parts.map(({ offset }) => offset)).toEqual([0, 45]);
    expect(vector.parts[1].dofMap).toBe(mapOf(part("P", 2, { cells: left })));
    expect(vector.parts[1].dofMap).not.toBe(mapOf(part("P", 2, { cells: right })));
  });

  it("numbers dofs as the cells first touch them", () => {
    const [dofs] = createSpace(square, 1, [part("P", 2)]).parts[0].dofMap.cellDofs;
    expect([...new Set(dofs)]).toEqual([...Array(81).keys()]);
  });

  it("needs no element on a shape that the part avoids", () => {
    const mesh = unitMesh("mixed", 2);
    const cells = new Uint8Array(mesh.cellCount).fill(1, 0, mesh.blocks[0].count);
    const { dofMap } = createSpace(mesh, 1, [part("CR", 1, { cells })]).parts[0];
    expect(dofMap.elements[1]).toBeUndefined();
    expect(dofMap.cellDofs[1]).toHaveLength(0);
  });

  it("refuses a direction that the functions do not have", () => {
    expect(() => createSpace(square, 2, [part("P", 2, { direction: "normal" })])).toThrow(
      "normal(P(2)) needs scalar functions that each belong to one facet; " +
        "use a space such as FacetBubble",
    );
  });
});

describe("dofLocations", () => {
  const listed = (space) => pointsOf({ points: dofLocations(space), pointCount: space.size });

  it("gives the nodes of P(2)", () => {
    const space = vectorSpace(square, part("P", 2));
    const coordinates = interpolant(space, (x) => x);
    expect(listed(space).map((x, dof) => x[dof < 81 ? 0 : 1])).toEqual([...coordinates]);
  });

  it.each(["tetrahedron", "hexahedron"])("agrees to the bit on the facets of a %s", (shape) => {
    const mesh = scrambled(unitMesh(shape, 3), warp);
    const fluxes = createSpace(mesh, 3, [part("RT", 0)]);
    const traces = createSpace(facetMesh(mesh), 1, [part("DG", 0)]);
    expect(listed(fluxes).map(String).sort()).toEqual(listed(traces).map(String).sort());
  });

  it("puts a broken part at the cell's centre", () => {
    const broken = createSpace(square, 1, [part("CR", 1, { broken: true })]);
    expect(listed(broken)).toEqual(listed(createSpace(square, 1, [part("DG", 1)])));
  });
});

describe("interpolate", () => {
  const smooth = ([x, y]) => [x ** 3 * y, x - y ** 4];
  const enriched = (mesh) =>
    createSpace(mesh, 2, [
      ...copies(2, [part("P", 1)]),
      part("FacetBubble", 2, { direction: "normal" }),
    ]);

  it("sets only the chosen component on the closure of the chosen facets", () => {
    const space = vectorSpace(square, part("P", 2));
    const target = new Float64Array(space.size).fill(-1);
    const onFacets = sampler(square, (_x, cell, facet) => [
      Number.NaN,
      middle[facets(square).ofCells[0][3 * cell + facet]],
    ]);
    const set = interpolate(space, onFacets, target, {
      degree: 0,
      facets: middle,
      components: [1],
    });
    const locations = dofLocations(space);
    const expected = [...target.keys()].filter((dof) => dof >= 81 && locations[2 * dof] === 0.5);
    expect(members(set)).toEqual(expected);
    expect([...target]).toEqual([...set].map((flag) => 2 * flag - 1));
  });

  it("samples each node once, in a few calls", () => {
    const counts = [];
    const counting = (cells, _points, pointCount) => {
      counts.push(cells.length * pointCount);
      return new Float64Array(cells.length * pointCount * 2);
    };
    interpolate(vectorSpace(square, part("P", 2)), counting, new Float64Array(162), { degree: 2 });
    expect(counts.length).toBeLessThanOrEqual(6);
    expect(counts.reduce((a, b) => a + b)).toBe(81);
  });

  it("matches every facet's flux with normal bubbles", () => {
    const mesh = scrambled(unitMesh("triangle", 2), warp);
    const space = enriched(mesh);
    const u = interpolant(space, smooth);
    for (let facet = 0; facet < facets(mesh).count; facet++) {
      const flux = facetIntegral(mesh, facet, (x, n) => dot(traceAt(mesh, space, u, facet, x), n));
      expect(flux).toBeCloseTo(
        facetIntegral(mesh, facet, (x, n) => dot(smooth(x), n)),
        13,
      );
    }
  });

  it("samples parts on different regions from their own cells", () => {
    const parts = [part("P", 2, { cells: left }), part("P", 1, { cells: right })];
    const space = createSpace(square, 1, parts);
    const jumping = ([x, y], cell) => [left[cell] ? x * y : 5 - y];
    expect(largestError(space, interpolant(space, jumping), jumping)).toBeLessThan(1e-13);
  });

  it("leaves the value to the part that lives everywhere", () => {
    const space = createSpace(square, 1, [part("P", 2, { cells: left }), part("P", 1)]);
    const linear = ([x, y]) => [1 + x - 2 * y];
    expect(largestError(space, interpolant(space, linear), linear)).toBeLessThan(1e-13);
  });

  it.each([1e-7, 1e7])("matches a redundant sum on cells of size %d", (size) => {
    const mesh = scrambled(unitMesh("tetrahedron", 1), (x) => skew(x).map((entry) => size * entry));
    const space = createSpace(mesh, 3, [...copies(3, [part("CR", 1)]), part("RT", 0)]);
    const linear = ([x, y, z]) => [y / size, 1 + z / size, (x - z) / size];
    expect(largestError(space, interpolant(space, linear), linear)).toBeLessThan(1e-12);
  });

  it("gives Real the mean over its cells", () => {
    const mesh = scrambled(unitMesh("mixed", 4), ([x, y]) => [x * (1 + y), y]);
    // The trapezium has area 3/2, and the integral of y over it is 5/6.
    const [mean] = interpolant(createSpace(mesh, 1, [part("Real", 0)]), ([, y]) => [y], 1);
    expect(mean).toBeCloseTo(5 / 9, 14);
  });

  it("is the L² projection for DG on a cell that is not affine", () => {
    const corners = [0, 1].flatMap((y) => [0, 1].map((x) => [x * (1 + y), y]));
    const mesh = meshFrom(corners, [[0, 1, 2, 3]]);
    const [mean] = interpolant(createSpace(mesh, 1, [part("DG", 0)]), ([, y]) => [y], 1);
    expect(mean).toBeCloseTo(5 / 9, 14);
  });

  it.each(["interval", "triangle", "hexahedron"])("works on the facets of %s cells", (shape) => {
    const mesh = facetMesh(scrambled(unitMesh(shape, 2), skew));
    const cubic = (x) => [dot(x, [1, 2, -1]) ** 3];
    for (const family of ["P", "DG"]) {
      const space = createSpace(mesh, 1, [part(family, 3)]);
      expect(largestError(space, interpolant(space, cubic, 3), cubic)).toBeLessThan(1e-12);
    }
  });

  it("names the point where the data are not finite", () => {
    const space = createSpace(square, 1, [part("P", 1)]);
    const run = () => interpolant(space, ([x, y]) => [1 / Math.hypot(x - 0.25, y - 1)]);
    expect(run).toThrow(InputError);
    expect(run).toThrow(
      "the value at (0.25, 1) is Infinity; " +
        "give the formula a finite value there, for example with conditional(...)",
    );
  });
});

describe("transfer", () => {
  const parentsIn = (coarse, fine) =>
    Int32Array.from({ length: fine.cellCount }, (_, k) => locate(coarse, centreOf(fine, k)).cell);

  it.each([
    ["P", 2, "triangle"],
    ["DG", 1, "triangle"],
    ["RT", 1, "triangle"],
    ["Nedelec", 0, "tetrahedron"],
    ["RT", 1, "quadrilateral"],
  ])("keeps a function of %s(%i) on %s cells", (family, degree, shape) => {
    const sizes = shape === "tetrahedron" ? [1, 2] : [2, 4];
    const move = shape === "quadrilateral" ? warp : skew;
    const [coarse, fine] = sizes.map((n) => scrambled(unitMesh(shape, n), move));
    const valueSize = family === "P" || family === "DG" ? 1 : coarse.dimension;
    const [from, to] = [coarse, fine].map((m) => createSpace(m, valueSize, [part(family, degree)]));
    const parents = parentsIn(coarse, fine);
    const old = randomNumbers(from.size);
    const moved = transfer(from, old, to, parents);
    expect(largestError(to, moved, (x, cell) => valueAt(from, old, parents[cell], x))).toBeLessThan(
      1e-11,
    );
  });

  it("keeps a sum of parts under local bisection", () => {
    const marked = cellsWhere(square, ([x, y]) => x + y < 0.7);
    const { mesh, parents } = bisect(square, marked);
    const [from, to] = [square, mesh].map((m) =>
      vectorSpace(m, part("P", 1), part("EdgeBubble", 2)),
    );
    const old = randomNumbers(from.size);
    const exact = (x, cell) => valueAt(from, old, parents[cell], x);
    expect(largestError(to, transfer(from, old, to, parents), exact)).toBeLessThan(1e-12);
  });

  it("gives zero where there was no function", () => {
    const from = createSpace(square, 1, [part("DG", 0, { cells: left })]);
    const to = createSpace(square, 1, [part("DG", 0)]);
    const [orphan] = members(left);
    const parents = Int32Array.from(left.keys()).with(orphan, -1);
    const moved = transfer(from, new Float64Array(from.size).fill(1), to, parents);
    const centre = quadrature("triangle", 0).points;
    for (const [cell, expected] of left.with(orphan, 0).entries()) {
      expect(evaluate(to, moved, cell, centre)[0]).toBeCloseTo(expected, 14);
    }
  });
});
