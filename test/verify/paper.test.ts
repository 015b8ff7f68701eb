/** Element matrices that follow on paper from ∫ λ₀ᵃ λ₁ᵇ … = |K| d! a! b! … / (d + a + b + …)!. */
import { expect, test } from "vitest";
import { elementOf, gap } from "./support.ts";

/** A matrix or a list of points: rows are parted by semicolons. */
function rows(text: string, factor = 1) {
  return text.split(";").map((row) =>
    row
      .trim()
      .split(/\s+/)
      .map((entry) => factor * Number(entry)),
  );
}

const UNIT = "0 0; 1 0; 0 1";
/** Clockwise, with the area 3 and the gradients (−1/2, −1/6), (0, 1/3), (1/2, −1/6). */
const MIRRORED = "1 1; 2 4; 3 1";
const TETRAHEDRON = "0 0 0; 2 0 0; 0 2 0; 0 0 2";
const MASS = "u*v*dx";
const STIFFNESS = "dot(grad(u), grad(v))*dx";
const SQUARES = 'unit_square(1, cell="quadrilateral")';

const CASES = [
  {
    name: "P2 stiffness on an interval",
    mesh: "unit_interval(1)",
    space: "P(2)",
    form: STIFFNESS,
    cell: "1; 3",
    matrix: rows("7 1 -8; 1 7 -8; -8 -8 16", 1 / 6),
  },
  {
    name: "P1 mass",
    space: "P(1)",
    form: MASS,
    cell: MIRRORED,
    matrix: rows("2 1 1; 1 2 1; 1 1 2", 3 / 12),
  },
  {
    name: "P1 stiffness",
    space: "P(1)",
    form: STIFFNESS,
    cell: MIRRORED,
    matrix: rows("5 -1 -4; -1 2 -1; -4 -1 5", 1 / 6),
  },
  {
    name: "P1 advection, whose rows belong to the test functions",
    space: "P(1)",
    form: "u.dx(1)*v*dx",
    cell: MIRRORED,
    matrix: rows("-1 2 -1; -1 2 -1; -1 2 -1", 1 / 6),
  },
  {
    name: "P1 mass weighted by x",
    space: "P(1)",
    form: `x*${MASS}`,
    cell: UNIT,
    matrix: rows("2 2 1; 2 6 2; 1 2 2", 1 / 120),
  },
  {
    name: "P2 mass",
    space: "P(2)",
    form: MASS,
    cell: MIRRORED,
    matrix: rows(
      `6 -1 -1 -4 0 0; -1 6 -1 0 -4 0; -1 -1 6 0 0 -4;
       -4 0 0 32 16 16; 0 -4 0 16 32 16; 0 0 -4 16 16 32`,
      3 / 180,
    ),
  },
  {
    name: "P2 stiffness",
    space: "P(2)",
    form: STIFFNESS,
    cell: UNIT,
    matrix: rows(
      `6 1 1 0 -4 -4; 1 3 0 0 0 -4; 1 0 3 0 -4 0;
       0 0 0 16 -8 -8; -4 0 -4 -8 16 0; -4 -4 0 -8 0 16`,
      1 / 6,
    ),
  },
  {
    name: "Crouzeix–Raviart mass",
    space: "CR(1)",
    form: MASS,
    cell: MIRRORED,
    matrix: rows("1 0 0; 0 1 0; 0 0 1"),
  },
  {
    name: "RT0 mass, for the functions (x, y), (1 − x, −y) and (x, y − 1)",
    space: "RT(0)",
    form: "dot(u, v)*dx",
    cell: UNIT,
    matrix: rows("1 0 0; 0 2 1; 0 1 2", 1 / 6),
  },
  {
    name: "Q1 stiffness",
    mesh: SQUARES,
    space: "P(1)",
    form: STIFFNESS,
    cell: "0 0; 3 0; 0 3",
    matrix: rows("4 -1 -1 -2; -1 4 -2 -1; -1 -2 4 -1; -2 -1 -1 4", 1 / 6),
  },
  {
    name: "P1 stiffness on a tetrahedron",
    mesh: "unit_cube(1)",
    space: "P(1)",
    form: STIFFNESS,
    cell: TETRAHEDRON,
    matrix: rows("3 -1 -1 -1; -1 1 0 0; -1 0 1 0; -1 0 0 1", 1 / 3),
  },
  {
    name: "P1 mass on the edge of length 5",
    space: "P(1)",
    form: "u*v*ds",
    cell: "0 0; 3 0; 0 4",
    facet: 0,
    matrix: rows("0 0 0; 0 2 1; 0 1 2", 5 / 6),
  },
  {
    name: "the outward derivative on the bottom edge of a clockwise cell",
    space: "P(1)",
    form: "dot(grad(u), n)*v*ds",
    cell: MIRRORED,
    facet: 1,
    matrix: rows("1 -2 1; 0 0 0; 1 -2 1", 1 / 6),
  },
];

test.each(CASES)("$name", ({ mesh = "unit_square(1)", space, form, cell, facet, matrix }) => {
  const source = `mesh = ${mesh}\nfield u in ${space} test v\nsolve ${form} == 0 for u`;
  expect(gap(elementOf(source, rows(cell), facet)().jacobian, matrix)).toBeLessThan(1e-14);
});

test("the drag |u|u at the constant velocity (3, 4), and at rest", () => {
  const element = elementOf(
    "mesh = unit_square(1)\nfield u in vector(DG(0)) test v\nsolve norm(u)*dot(u, v)*dx == 0 for u",
    rows(MIRRORED),
  );
  const { residual, jacobian } = element([3, 4]);
  expect(gap(residual, [45, 60])).toBeLessThan(1e-14);
  expect(gap(jacobian, rows("34 12; 12 41", 3 / 5))).toBeLessThan(1e-14);
  expect(gap(element([0, 0]).jacobian, rows("0 0; 0 0"))).toBe(0);
});
