import { describe, expect, test } from "vitest";
import { SingularMatrixError } from "../../../runtime/linalg/solver.ts";
import {
  dense,
  diffusion,
  distance,
  Entries,
  flow,
  largest,
  multiply,
  randomVector,
  rescaled,
  type System,
  solveOnce,
  withHints,
} from "./systems.ts";

function nullVectorOf(system: System, rightSide = new Float64Array(system.matrix.rowCount)) {
  try {
    solveOnce(system, rightSide);
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.nullVector;
    throw error;
  }
  throw new Error("the singular system was solved");
}

function expectNullVector(system: System) {
  const vector = nullVectorOf(system);
  expect(largest(vector)).toBe(1);
  const scale = largest(system.matrix.values);
  expect(largest(multiply(system.matrix, vector))).toBeLessThanOrEqual(1e-11 * scale);
}

test.each([
  ["zero", "0"],
  ["an empty row", "1 2; 0 0"],
  ["an empty column", "1 0; 2 0"],
  ["nilpotent", "0 1 0; 0 0 1; 0 0 0"],
  ["nilpotent but for rounding", "0.3 0.9; -0.1 -0.3"],
  ["dependent rows", "1 2 3; 4 5 6; 7 8 9"],
  ["dependent but for rounding", "0.1 0.2 0.3; 0.4 0.5 0.6; 0.7 0.8 0.9"],
])("a small matrix: %s", (_, text) => {
  expectNullVector(dense(text.split("; ").map((row) => row.split(" ").map(Number))));
});

describe.each([3, 20, 130])("grids of %i points a side", (n) => {
  const conductivity = (x: number, y: number) => 1e-15 * Math.exp(3 * x * y);
  const floating = diffusion(n, { grounded: false, conductivity });

  test.each([true, false])("no boundary is held, symmetric: %s", (symmetric) => {
    const system = withHints(floating, { symmetric });
    const consistent = multiply(system.matrix, randomVector(n * n));
    const vector = nullVectorOf(system, consistent).map(Math.abs);
    expect(distance(vector, new Float64Array(n * n).fill(1))).toBeLessThan(1e-8);
  });

  test("some rows are zero", () => {
    const kept = (row: number) => Number(row % 3 !== 0);
    expectNullVector(rescaled(diffusion(n), kept, () => 1));
  });

  test("all stored entries are zero", () => {
    expectNullVector(rescaled(floating, () => 0));
  });
});

describe.each([4, 80])("enclosed flow on %i cells a side", (n) => {
  test.each([
    { viscosity: 1 },
    { viscosity: 1e-12, wind: 3e-12 },
    { viscosity: 0, drag: (x: number) => 1e15 * (1 + x) },
  ])("the pressure's mean is free: %j", (options) => {
    const system = flow(n, { ...options, mean: false });
    const vector = nullVectorOf(system, randomVector(system.matrix.rowCount)).map(Math.abs);
    const pressures = vector.subarray(-n * n);
    expect(distance(pressures, new Float64Array(n * n).fill(1))).toBeLessThan(1e-8);
  });
});

test.each([true, false])("more constraints than unknowns, symmetric: %s", (symmetric) => {
  const count = 300;
  const weights = randomVector(4 * count);
  const entries = new Entries(3 * count);
  for (let i = 0; i < count; i++) entries.link(i, i - 1, 1);
  for (let k = 0; k < 2 * count; k++) {
    entries.addBoth(count + k, k >> 1, weights[2 * k]);
    entries.addBoth(count + k, (k >> 1) - 1, weights[2 * k + 1]);
  }
  expectNullVector({ matrix: entries.matrix(), hints: { symmetric, borderCount: 0 } });
});
