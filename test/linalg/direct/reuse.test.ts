import { describe, expect, test } from "vitest";
import { createDirectSolver } from "../../../runtime/linalg/direct/index.ts";
import { SingularMatrixError } from "../../../runtime/linalg/solver.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { diffusion, distance, flow, heap, multiply, randomVector, recover } from "./systems.ts";

describe("new values on one pattern", () => {
  const first = flow(40, { wind: 1 });
  const exact = randomVector(first.matrix.rowCount);

  function solveAfterFirst({ matrix }: typeof first, tolerance?: number) {
    const solver = createDirectSolver(first.matrix, first.hints, { heap, threads: 1 });
    solver.update(first.matrix.values);
    solver.solve(exact);
    solver.update(matrix.values);
    const solution = solver.solve(multiply(matrix, exact), tolerance);
    solver.release();
    return { ...solution, ...solver.statistics, error: distance(solution.values, exact) };
  }

  test("a small change is solved with the old factors", () => {
    const result = solveAfterFirst(flow(40, { wind: 1.01 }), 1e-8);
    expect(result.factorisations).toBe(1);
    expect(result.residual).toBeLessThan(1e-8);
    expect(result.error).toBeLessThan(1e-5);
  });

  test("a large change is factorised", () => {
    const result = solveAfterFirst(flow(40, { wind: -30 }), 1e-8);
    expect(result.factorisations).toBe(2);
    expect(result.error).toBeLessThan(1e-8);
  });

  test("without a tolerance, any change is solved to round-off", () => {
    expect(solveAfterFirst(flow(40, { wind: 1.01 })).error).toBeLessThan(1e-11);
  });

  test("a tiny change is solved to round-off with the old factors", () => {
    const result = solveAfterFirst(flow(40, { wind: 1 + 1e-7 }));
    expect(result.factorisations).toBe(1);
    expect(result.error).toBeLessThan(1e-11);
  });

  test("a tiny change that makes the matrix singular is noticed", () => {
    const { matrix, hints } = diffusion(30, { grounded: false, shift: -1e-9 });
    const singular = diffusion(30, { grounded: false }).matrix;
    const consistent = multiply(singular, randomVector(900));
    const solver = createDirectSolver(matrix, hints, { heap, threads: 1 });
    solver.update(matrix.values);
    solver.solve(consistent);
    solver.update(singular.values);
    expect(() => solver.solve(consistent)).toThrow(SingularMatrixError);
    solver.release();
  });

  test.each([10, 170])("values may turn singular and back, on %i points a side", (n) => {
    const { matrix, hints } = diffusion(n);
    const singular = diffusion(n, { grounded: false }).matrix;
    const solution = randomVector(n * n);
    const solver = createDirectSolver(matrix, hints, { heap, threads: 1 });
    for (let round = 0; round < 2; round++) {
      solver.update(matrix.values);
      const { values } = solver.solve(multiply(matrix, solution));
      expect(distance(values, solution)).toBeLessThan(1e-11);
      solver.update(singular.values);
      expect(() => solver.solve(multiply(singular, solution))).toThrow(SingularMatrixError);
    }
    solver.release();
  });
});

describe("the heap", () => {
  const { matrix, hints } = flow(16, { wind: 2 });
  const exact = randomVector(matrix.rowCount);

  test("gets everything back, and may be used above 2 GB", () => {
    const own = new Heap();
    own.bytes(2 ** 31);
    const inside = { ...matrix, columns: own.copyInt32(matrix.columns) };
    const values = own.copyFloat64(matrix.values);
    const before = own.availableBytes;
    const solver = createDirectSolver(inside, hints, { heap: own, threads: 1 });
    solver.update(values);
    const solution = solver.solve(multiply(matrix, exact));
    solver.release();
    expect(own.availableBytes).toBe(before);
    own.bytes(2 ** 20).fill(255);
    expect(distance(solution.values, exact)).toBeLessThan(1e-12);
  });

  test("a factorisation that cannot fit is refused, naming the alternative", () => {
    const cube = diffusion(26, { dimension: 3 });
    const own = new Heap();
    own.bytes(own.availableBytes - 12 * 2 ** 20);
    const before = own.availableBytes;
    const solver = createDirectSolver(cube.matrix, cube.hints, { heap: own, threads: 1 });
    solver.update(cube.matrix.values);
    expect(() => solver.solve(randomVector(26 ** 3))).toThrow(/needs .* use an iterative solver/);
    solver.release();
    expect(own.availableBytes).toBe(before);
  });
});

test.each([0, 5])("threads change no bit of the result, with wind %i", (wind) => {
  const system = flow(160, { wind });
  const alone = recover(system, 1);
  expect(alone.error).toBeLessThan(1e-9);
  for (const threads of [2, 3]) {
    const { values, factorEntries } = recover(system, threads);
    expect(distance(values, alone.values)).toBe(0);
    expect(factorEntries).toBe(alone.factorEntries);
  }
});
