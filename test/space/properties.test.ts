import { describe, expect, it } from "vitest";
import { facets } from "../../runtime/mesh/index.ts";
import { createSpace } from "../../runtime/space/index.ts";
import {
  centreOf,
  copies,
  dot,
  facetIntegral,
  interpolant,
  largestError,
  largestOn,
  members,
  minus,
  part,
  randomNumbers,
  scrambled,
  skew,
  tangentialPart,
  unitMesh,
  valueAt,
  warp,
} from "./support.ts";

const SIMPLICES = ["triangle", "tetrahedron"];
const ALL = ["interval", ...SIMPLICES, "quadrilateral", "hexahedron", "mixed"];
const dimensionOf = (shape) => (shape === "interval" ? 1 : shape.endsWith("hedron") ? 3 : 2);

/** `complete` is the degree of the polynomials that the space holds; `shared`, what is continuous. */
const single = (family, degree, complete, shared, shapes) => ({
  name: `${family}(${degree})`,
  vector: shared === "normal" || shared === "tangential",
  parts: () => [part(family, degree)],
  complete,
  shared,
  shapes,
});
const sum = (name, complete, shared, parts) => ({
  name,
  vector: true,
  parts,
  complete,
  shared,
  shapes: SIMPLICES,
});

const SPACES = [
  ...[1, 2, 3, 4].map((k) => single("P", k, k, "value", ALL)),
  ...[0, 1, 2].map((k) => single("DG", k, k, "nothing", ALL)),
  single("CR", 1, 1, "mean", ["interval", ...SIMPLICES]),
  ...[0, 1, 2].map((k) => single("RT", k, k, "normal", ALL.slice(1))),
  ...[1, 2].map((k) => single("BDM", k, k, "normal", SIMPLICES)),
  ...[0, 1, 2].map((k) => single("Nedelec", k, k, "tangential", SIMPLICES)),
  ...[1, 2, 3].map((k) => single("Nedelec2", k, k, "tangential", SIMPLICES)),
  sum("P(1) + Bubble", 1, "value", (d) => copies(d, [part("P", 1), part("Bubble", d + 1)])),
  sum("EdgeBubble + P(1)", 2, "value", (d) => copies(d, [part("EdgeBubble", 2), part("P", 1)])),
  sum("P(1) + DG(0)", 1, "nothing", (d) => copies(d, [part("P", 1), part("DG", 0)])),
  sum("P(1) + P(2)", 2, "value", (d) => copies(d, [part("P", 1), part("P", 2)])),
  sum("P(1) + Real", 1, "value", (d) => copies(d, [part("P", 1), part("Real", 0)])),
  sum("P(1) + broken(P(2))", 2, "nothing", (d) =>
    copies(d, [part("P", 1), part("P", 2, { broken: true })]),
  ),
  sum("broken(RT(1))", 1, "nothing", () => [part("RT", 1, { broken: true })]),
  sum("P(1) + RT(0)", 1, "normal", (d) => [...copies(d, [part("P", 1)]), part("RT", 0)]),
  sum("P(1) + normal(FacetBubble)", 1, "value", (d) => [
    ...copies(d, [part("P", 1)]),
    part("FacetBubble", d, { direction: "normal" }),
  ]),
  sum("P(2) + normal(FacetBubble(3))", 2, "value", (d) => [
    ...copies(d, [part("P", 2)]),
    part("FacetBubble", 3, { direction: "normal" }),
  ]),
  sum("P(1) + tangential(EdgeBubble)", 1, "value", (d) => [
    ...copies(d, [part("P", 1)]),
    part("EdgeBubble", 2, { direction: "tangential" }),
  ]),
];

const meshes = new Map();
function meshOf(shape, n, move) {
  const key = `${shape} ${n} ${move.name}`;
  if (!meshes.has(key)) meshes.set(key, scrambled(unitMesh(shape, n), move));
  return meshes.get(key);
}
const smallMesh = (shape, move) => meshOf(shape, shape === "tetrahedron" ? 1 : 2, move);

/** One function of a different linear form in each component. */
const ridge = (valueSize, profile) => (x) =>
  Array.from({ length: valueSize }, (_, k) =>
    profile(0.4 + dot(x, [0.5 + 0.2 * k, -0.6, 0.3 - k])),
  );

const CASES = SPACES.flatMap((space) => space.shapes.map((shape) => ({ ...space, shape })));

describe.each(CASES)("$name on $shape cells", ({ shape, vector, parts, complete, shared }) => {
  const dimension = dimensionOf(shape);
  const valueSize = vector ? dimension : 1;
  const spaceOn = (mesh) => createSpace(mesh, valueSize, parts(dimension));

  it("reproduces polynomials", () => {
    const space = spaceOn(smallMesh(shape, skew));
    const polynomial = ridge(valueSize, (s) => s ** complete);
    const coefficients = interpolant(space, polynomial, complete);
    expect(largestError(space, coefficients, polynomial)).toBeLessThan(1e-11);
  });

  it(shared === "nothing" ? "can jump" : `has a continuous ${shared}`, () => {
    const mesh = smallMesh(shape, warp);
    const space = spaceOn(mesh);
    const coefficients = randomNumbers(space.size);
    const { cells, boundary } = facets(mesh);
    const interior = boundary.map((flag) => 1 - flag);
    const jump = (x, facet) =>
      minus(...[0, 1].map((side) => valueAt(space, coefficients, cells[2 * facet + side], x)));
    const largest = (project) =>
      largestOn(mesh, interior, (x, n, facet) => project(jump(x, facet), n));
    const means = () =>
      members(interior).map((facet) => facetIntegral(mesh, facet, (x) => jump(x, facet)[0], 1));
    if (shared === "nothing") expect(largest((v) => v)).toBeGreaterThan(0.01);
    else if (shared === "mean") expect(Math.hypot(...means())).toBeLessThan(1e-12);
    else {
      const project = { value: (v) => v, normal: dot, tangential: tangentialPart }[shared];
      expect(largest(project)).toBeLessThan(1e-9);
    }
  });

  it("interpolates at the order of its polynomials", () => {
    // Shrinking one mesh shows the order as well as refining it would, with fewer cells.
    const smooth = ridge(valueSize, Math.exp);
    const [coarse, fine] = [0.08, 0.04].map((size) => {
      const mesh = smallMesh(shape, skew);
      const space = spaceOn({ ...mesh, coordinates: mesh.coordinates.map((x) => size * x) });
      return largestError(space, interpolant(space, smooth, complete + 1), smooth);
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(complete + 0.8);
  });
});

describe("the commuting diagram", () => {
  /** `[axis][component]`, by a difference that is exact up to degree 4. */
  function gradient(space, coefficients, cell, x) {
    const step = 0.01;
    return x.map((_, axis) => {
      const at = (k) => valueAt(space, coefficients, cell, x.with(axis, x[axis] + k * step));
      const [near, far] = [1, 2].map((k) => minus(at(k), at(-k)));
      return near.map((value, component) => (8 * value - far[component]) / (12 * step));
    });
  }
  const divergence = (g) => [g.reduce((total, row, axis) => total + row[axis], 0)];
  const curl = (g) =>
    g.length === 2
      ? [g[0][1] - g[1][0]]
      : [g[1][2] - g[2][1], g[2][0] - g[0][2], g[0][1] - g[1][0]];

  const field = (x) => x.map((_, k) => (x[k] + 0.5 * x[(k + 1) % x.length]) ** 4);
  const fieldGradient = (x) =>
    x.map((_, axis) =>
      x.map((_, k) => {
        const next = (k + 1) % x.length;
        return 4 * (x[k] + 0.5 * x[next]) ** 3 * (axis === k ? 1 : axis === next ? 0.5 : 0);
      }),
    );

  function defect(shape, from, to, derivative) {
    const mesh = smallMesh(shape, skew);
    const space = createSpace(mesh, mesh.dimension, [from]);
    const coefficients = interpolant(space, field, 4);
    const exact = (x) => derivative(fieldGradient(x));
    const image = createSpace(mesh, exact(centreOf(mesh, 0)).length, [to]);
    return largestError(image, interpolant(image, exact, 3), (x, cell) =>
      derivative(gradient(space, coefficients, cell, x)),
    );
  }

  it.each(ALL.slice(1).flatMap((shape) => [0, 1].map((k) => [k, shape])))(
    "holds for the divergence of RT(%i) on %s cells",
    (k, shape) => {
      expect(defect(shape, part("RT", k), part("DG", k), divergence)).toBeLessThan(1e-9);
    },
  );

  const onSimplices = SIMPLICES.flatMap((shape) => [0, 1].map((k) => [k, shape]));

  it.each(onSimplices)("holds for the divergence of BDM(%i + 1) on %s cells", (k, shape) => {
    expect(defect(shape, part("BDM", k + 1), part("DG", k), divergence)).toBeLessThan(1e-9);
  });

  it.each(onSimplices)("holds for the curl of Nedelec(%i) on %s cells", (k, shape) => {
    const image = part(shape === "triangle" ? "DG" : "RT", k);
    expect(defect(shape, part("Nedelec", k), image, curl)).toBeLessThan(1e-9);
  });
});
