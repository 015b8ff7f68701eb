import { describe, expect, test } from "vitest";
import { SolveError } from "../../../runtime/errors.ts";
import {
  createSystemSolver,
  multiply,
  SingularMatrixError,
  type SolverName,
  type SystemStructure,
} from "../../../runtime/linalg/index.ts";
import { randomVector } from "../../../runtime/linalg/vector.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { Grid, poisson, stokes } from "../lagrange.ts";
import { type Entries, thrownBy } from "../matrices.ts";

const heap = new Heap();

/** Recovers a chosen solution from its right side. */
function solve(problem: { entries: Entries; structure: SystemStructure }, method: SolverName) {
  const { entries, structure } = problem;
  const matrix = entries.matrix();
  const solver = createSystemSolver(matrix, structure, { heap, threads: 1, method });
  const expected = randomVector(matrix.rowCount, 3).map((value) => 1 + value);
  const prescribed = expected.map((g, i) => (structure.constraints.freeIndex[i] < 0 ? g : 0));
  solver.update(matrix.values);
  const { values, iterations, residual } = solver.solve(multiply(matrix, expected), prescribed);
  expect(residual).toBeLessThanOrEqual(1e-10);
  const error = values.reduce((worst, x, i) => Math.max(worst, Math.abs(x - expected[i])), 0);
  return { iterations, error };
}

function scaled<Problem extends { entries: Entries }>(problem: Problem, factor: number) {
  for (const row of problem.entries.rows) for (const [j, value] of row) row.set(j, factor * value);
  return problem;
}

describe("iteration counts stay flat", () => {
  test.each([
    [2, 1, 16, 96],
    [3, 1, 8, 20],
    [3, 2, 4, 9],
  ])("for Poisson in %iD at degree %i", (dimension, degree, ...sizes) => {
    for (const n of sizes) {
      const { iterations, error } = solve(poisson(new Grid(dimension, n), degree), "cg");
      expect(iterations).toBeLessThanOrEqual(16);
      expect(error).toBeLessThan(1e-7);
    }
  });

  test.each([
    ["minres", 110],
    ["gmres", 60],
  ] as const)("for Stokes with %s", (method, most) => {
    for (const grid of [new Grid(2, 8), new Grid(2, 32), new Grid(3, 4)]) {
      const { iterations, error } = solve(stokes(grid), method);
      expect(iterations).toBeLessThanOrEqual(most);
      expect(error).toBeLessThan(1e-4);
    }
  });

  test.each([
    [1e-9, 0],
    [1, 1e3],
    [1e-3, 1e9],
  ])("at viscosity %d and drag %d", (viscosity, drag) => {
    const { iterations } = solve(stokes(new Grid(2, 24), { viscosity, drag }), "minres");
    expect(iterations).toBeLessThanOrEqual(110);
  });
});

test.each(["cg", "minres", "gmres"] as const)("%s takes a negative definite matrix", (method) => {
  const { error } = solve(scaled(poisson(new Grid(2, 20), 1), -1e-12), method);
  expect(error).toBeLessThan(1e-7);
});

test("gmres takes convection, which the others refuse", () => {
  const grid = new Grid(2, 24);
  const { entries, structure } = poisson(grid, 1);
  grid.form([1], [1, 0], (i, j, value) => entries.add(i, j, 200 * value));
  const hints = { symmetric: false, borderCount: 0 };
  const problem = { entries, structure: { ...structure, hints } };
  expect(solve(problem, "gmres").error).toBeLessThan(1e-7);
  expect(() => solve(problem, "minres")).toThrow(
    'solver = "minres" needs a symmetric matrix, and this one is not; use solver = "gmres"',
  );
});

test("cg refuses a saddle point", () => {
  expect(() => solve(stokes(new Grid(2, 4)), "cg")).toThrow('use solver = "minres"');
});

test("values that are not finite are named as the cause", () => {
  expect(() => solve(scaled(poisson(new Grid(2, 4), 1), Number.NaN), "cg")).toThrow("not a number");
});

test("a free constant is reported", () => {
  const problem = stokes(new Grid(2, 4), { borderCount: 0 });
  const { nullVector } = thrownBy(SingularMatrixError, () => solve(problem, "minres"));
  expect([...nullVector]).toEqual([...nullVector.keys()].map((i) => +(i >= problem.firstPressure)));
});

test.each(["cg", "minres", "gmres"] as const)("%s fails openly on a wave problem", (method) => {
  const grid = new Grid(2, 48);
  const problem = poisson(grid, 1);
  grid.form([1], [1], (i, j, value) => problem.entries.add(i, j, -12_000 * value));
  expect(thrownBy(SolveError, () => solve(problem, method)).message).toMatch(/use solver = "\w+"$/);
});
