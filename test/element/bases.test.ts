import { expect, test } from "vitest";
import {
  type CellShape,
  createElement,
  entityPoints,
  type Family,
  lattice,
  referenceCell,
} from "../../runtime/element/index.ts";
import { InputError } from "../../runtime/errors.ts";
import { distance, interpolate, range, SHAPES, splitPoints } from "./support.ts";

const [x, y] = [0.2, 0.3];
const z = 1 - x - y;

const ON_PAPER: [Family, number, CellShape, number[]][] = [
  [
    "P",
    2,
    "triangle",
    [z * (2 * z - 1), x * (2 * x - 1), y * (2 * y - 1), 4 * x * y, 4 * z * y, 4 * z * x],
  ],
  ["DG", 0, "triangle", [1]],
  ["DG", 1, "quadrilateral", [(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y]],
  ["CR", 1, "triangle", [1 - 2 * z, 1 - 2 * x, 1 - 2 * y]],
  ["RT", 0, "triangle", [x, y, 1 - x, -y, x, y - 1]],
  ["RT", 0, "quadrilateral", [0, y - 1, 1 - x, 0, x, 0, 0, -y]],
  ["Nedelec", 0, "triangle", [-y, x, y, 1 - x, 1 - y, x]],
  ["Bubble", 3, "triangle", [x * y * z]],
  ["Bubble", 2, "quadrilateral", [x * (1 - x) * y * (1 - y)]],
  [
    "FacetBubble",
    3,
    "triangle",
    [x * x * y, x * y * y, z * z * y, z * y * y, z * z * x, z * x * x],
  ],
];

test.each(ON_PAPER)(
  "%s(%i) on a %s has the basis derived on paper",
  (family, degree, shape, values) => {
    const table = createElement({ family, degree }, shape).tabulate([x, y], 1, [0, 0]);
    expect(distance(table, values)).toBeLessThan(1e-15);
  },
);

test("moments are those derived on paper", () => {
  const dofs = (family: Family, degree: number, shape: CellShape) =>
    interpolate(createElement({ family, degree }, shape), ([t]) => [t ** 2], 2);
  // The projection of t² is t − 1/6; its mean along an edge is 1/3, and that of a bubble is 1/6.
  expect(distance(dofs("DG", 1, "interval"), [-1 / 6, 5 / 6])).toBeLessThan(1e-14);
  expect(distance(dofs("FacetBubble", 2, "triangle"), [2, 0, 2])).toBeLessThan(1e-14);
  expect(distance(dofs("CR", 1, "tetrahedron"), [1 / 6, 0, 1 / 6, 1 / 6])).toBeLessThan(1e-14);
  expect(distance(dofs("Real", 0, "triangle"), [1 / 6])).toBeLessThan(1e-14);
});

test.each<[Family, number]>([
  ["P", 3],
  ["RT", 2],
  ["BDM", 2],
  ["Nedelec", 2],
])("a derivative of %s(%i) that vanishes is a true zero", (family, degree) => {
  const element = createElement({ family, degree }, "tetrahedron");
  const point = [Math.SQRT2 / 9, Math.PI / 11, Math.E / 13];
  const sizes = [...element.tabulate(point, 1, [0, 1, 1])].map(Math.abs);
  expect(sizes).toContain(0);
  expect(sizes.filter((size) => size > 0 && size < 1e-9)).toEqual([]);
});

test.each(SHAPES)("the lattice on a %s lists the nodes of P and DG", (shape) => {
  const { pointCount, points } = lattice(shape, 5);
  const identity = range(pointCount ** 2).map((entry) => Number(entry % (pointCount + 1) === 0));
  for (const family of ["P", "DG"] as const) {
    const table = createElement({ family, degree: 5 }, shape).tabulate(points, pointCount, []);
    expect(distance(table, identity)).toBe(0);
  }
});

test.each(SHAPES)("quadratic nodes on a %s are the centres of its entities", (shape) => {
  const { entities, vertices, simplex, dimension } = referenceCell(shape);
  const centres = entities.map((list) =>
    list.map((corners) =>
      range(dimension).map(
        (i) => corners.reduce((sum, v) => sum + vertices[v][i], 0) / corners.length,
      ),
    ),
  );
  const { points, pointCount } = lattice(shape, 2);
  expect(splitPoints(points, pointCount)).toEqual(centres.slice(0, simplex ? 2 : 4).flat());
  expect([...lattice(shape, 0).points]).toEqual(centres[dimension][0]);
});

test("points of an entity follow its ascending vertices", () => {
  expect([...entityPoints("triangle", 1, 0, [0.25], 1)]).toEqual([0.75, 0.25]);
  expect([...entityPoints("tetrahedron", 2, 0, [0.25, 0.125], 1)]).toEqual([0.625, 0.25, 0.125]);
  expect([...entityPoints("hexahedron", 2, 3, [0.25, 0.5], 1)]).toEqual([1, 0.25, 0.5]);
  expect([...entityPoints("interval", 0, 1, [], 1)]).toEqual([1]);
});

test.each(SHAPES)("DG(-1) on a %s is empty", (shape) => {
  const element = createElement({ family: "DG", degree: -1 }, shape);
  expect([element.size, element.entityDofs]).toEqual([0, []]);
  expect(element.tabulate(lattice(shape, 0).points, 1, [])).toHaveLength(0);
});

test("an element is built once", () => {
  const build = () => createElement({ family: "RT", degree: 1 }, "triangle");
  expect(build()).toBe(build());
});

test.each<[Family, number, CellShape, string]>([
  ["BDM", 1, "hexahedron", "hexahedra; `BDM` is supported on triangles and tetrahedra"],
  ["P", 0, "triangle", "triangles; the degree must be a whole number from 1 to 16"],
  ["P", 1.5, "triangle", "triangles; the degree must be a whole number from 1 to 16"],
  ["P", 11, "tetrahedron", "tetrahedra; the degree must be a whole number from 1 to 10"],
  ["Bubble", 2, "triangle", "triangles; the degree must be a whole number from 3 to 10"],
  ["CR", 2, "triangle", "triangles; the degree must be 1"],
])("%s(%d) on a %s is refused", (family, degree, shape, ending) => {
  expect(() => createElement({ family, degree }, shape)).toThrow(
    new InputError(`\`${family}(${degree})\` is not available on ${ending}`),
  );
});
