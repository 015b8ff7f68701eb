import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  createSystemSolver,
  multiply,
  multiplyAbsolute,
  restrict,
  SingularBlockError,
  SingularMatrixError,
  type SparseMatrix,
  type SystemStructure,
  violation,
} from "../../../runtime/linalg/index.ts";
import { randomVector } from "../../../runtime/linalg/vector.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { constrain, Entries, fromDense, thrownBy } from "../matrices.ts";

const heap = new Heap();

function solverFor(
  matrix: SparseMatrix,
  structure: Partial<SystemStructure>,
  method: "direct" | "cg" = "direct",
) {
  const whole = {
    constraints: constrain(matrix.rowCount),
    hints: { symmetric: false, borderCount: 0 },
    eliminations: [],
    ...structure,
  };
  const solver = createSystemSolver(matrix, whole, { heap, threads: 1, method });
  solver.update(matrix.values);
  return solver;
}

/** Solves for the right side of a chosen solution, and compares. */
function expectRecovery(solver: ReturnType<typeof solverFor>, matrix: SparseMatrix, digits = 10) {
  const expected = randomVector(matrix.rowCount, 7);
  const { values } = solver.solve(multiply(matrix, expected), new Float64Array(matrix.rowCount));
  for (const [i, value] of expected.entries()) expect(values[i]).toBeCloseTo(value, digits);
}

describe("constraints", () => {
  const constraints = constrain(4, [0], {
    3: [
      [1, 2],
      [2, -1],
    ],
  });

  test("restrict adds tied rows to their masters", () => {
    expect([...restrict(constraints, Float64Array.of(1, 2, 3, 4))]).toEqual([0, 10, -1, 0]);
  });

  test("violation is what the constrained unknowns lack", () => {
    const shifted = { ...constraints, shift: Float64Array.of(5, 0, 0, 1) };
    expect([...violation(shifted, Float64Array.of(1, 2, 3, 4))]).toEqual([4, 0, 0, -2]);
  });

  test("multiplyAbsolute sums the sizes of the terms", () => {
    const matrix = fromDense("1 -2; 0 3");
    expect([...multiplyAbsolute(matrix, Float64Array.of(-1, 1))]).toEqual([3, 3]);
  });

  test("a solution meets its ties, and its residual vanishes on what they leave free", () => {
    const property = fc.property(fc.nat(1000), fc.boolean(), (seed, tied) => {
      const size = 12;
      const noise = randomVector(size * size, seed);
      const entries = new Entries(size);
      for (const [k, value] of noise.entries()) {
        if (Math.abs(value) > 0.6) entries.add(Math.floor(k / size), k % size, value);
      }
      for (let i = 0; i < size; i++) entries.add(i, i, 12);
      const matrix = entries.matrix();
      const ties: Parameters<typeof constrain>[2] = tied ? { 2: [[9, noise[0]]], 7: [[9, 1]] } : {};
      const bound = constrain(size, [0, 5], ties);
      const shift = randomVector(size, seed + 1).map((g, i) => (bound.freeIndex[i] < 0 ? g : 0));
      const load = randomVector(size, seed + 2);
      const { values } = solverFor(matrix, { constraints: bound }).solve(load, shift);
      const residual = multiply(matrix, values).map((value, i) => value - load[i]);
      for (const entry of [
        ...restrict(bound, residual),
        ...violation({ ...bound, shift }, values),
      ]) {
        expect(entry).toBeCloseTo(0, 12);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("release gives the heap back", () => {
    const before = heap.availableBytes;
    const solver = solverFor(fromDense("2 1; 1 2"), { constraints: constrain(2, [0]) });
    solver.solve(Float64Array.of(1, 1), new Float64Array(2));
    solver.release();
    expect(heap.availableBytes).toBe(before);
  });

  test("everything may be prescribed", () => {
    const solver = solverFor(fromDense("2 1; 1 2"), { constraints: constrain(2, [0, 1]) });
    expect([...solver.solve(new Float64Array(2), Float64Array.of(3, 4)).values]).toEqual([3, 4]);
    expect(solver.factorisedUnknowns).toBe(0);
  });

  test("row signs make a matrix symmetric, unless a tie joins rows of both signs", () => {
    const matrix = fromDense("4 1 2; 1 3 1; -2 -1 0");
    const signed = { hints: { symmetric: true, borderCount: 0 }, rowSigns: Int8Array.of(1, 1, -1) };
    expectRecovery(solverFor(matrix, signed), matrix);
    // With x₂ = x₁ the system is [4 3; -1 3] y = [7, 2].
    const tied = solverFor(matrix, { ...signed, constraints: constrain(3, [], { 2: [[1, 1]] }) });
    const { values } = tied.solve(Float64Array.of(7, 2, 0), new Float64Array(3));
    for (const value of values) expect(value).toBeCloseTo(1, 13);
  });

  test("a null vector comes back in the full numbering", () => {
    const matrix = fromDense("1 0 0 0; 0 1 -1 0; 0 -1 1 0; 0 0 0 0");
    const bound = constrain(4, [0], { 3: [[2, 2]] });
    const error = thrownBy(SingularMatrixError, () =>
      solverFor(matrix, { constraints: bound }).solve(randomVector(4, 0), new Float64Array(4)),
    );
    for (const [i, share] of [0, 1, 1, 2].entries()) {
      expect(error.nullVector[i] / error.nullVector[1]).toBeCloseTo(share, 6);
    }
  });
});

describe("auxiliary fields", () => {
  /** On a ring of cells: G = M⁻¹ B u reaches the neighbours, Mᵀ λ = K G, and u + Bᵀ λ = f. */
  function ring(cellCount: number, mass: (cell: number) => number[], skew = 0) {
    const entries = new Entries(5 * cellCount);
    const [g, lambda] = [cellCount, 3 * cellCount];
    for (let cell = 0; cell < cellCount; cell++) {
      entries.add(cell, cell, 1);
      for (let i = 0; i < 2; i++) {
        for (let j = 0; j < 2; j++) {
          entries.add(g + 2 * cell + i, g + 2 * cell + j, mass(cell)[2 * i + j]);
          entries.add(lambda + 2 * cell + j, lambda + 2 * cell + i, mass(cell)[2 * i + j]);
          entries.add(lambda + 2 * cell + i, g + 2 * cell + j, i === j ? -1 : skew * (i - j));
        }
        for (let offset = 0; offset < 3; offset++) {
          const neighbour = (cell + offset) % cellCount;
          entries.add(g + 2 * cell + i, neighbour, -Math.sin(cell + i + 3 * offset));
          entries.add(neighbour, lambda + 2 * cell + i, Math.sin(cell + i + 3 * offset));
        }
      }
    }
    const cells = new Int32Array(2 * cellCount).map((_, i) => i >> 1);
    const eliminations = [g, lambda].map((first) => ({ first, cells }));
    return { matrix: entries.matrix(), eliminations };
  }
  const needsPivoting = () => [0, 2, 1, 1];

  test("are eliminated exactly, in either order", () => {
    const { matrix, eliminations } = ring(9, needsPivoting);
    for (const order of [eliminations, eliminations.toReversed()]) {
      const solver = solverFor(matrix, { eliminations: order });
      expectRecovery(solver, matrix);
      expect(solver.factorisedUnknowns).toBe(9);
    }
  });

  test("leave a symmetry that is found, and given up when new values lack it", () => {
    const { matrix, eliminations } = ring(9, needsPivoting);
    const skewed = ring(9, needsPivoting, 0.3).matrix;
    const iterative = solverFor(matrix, { eliminations }, "cg");
    expectRecovery(iterative, matrix);
    expect(() => iterative.update(skewed.values)).toThrow("needs a symmetric matrix");
    const direct = solverFor(matrix, { eliminations });
    direct.update(skewed.values);
    expectRecovery(direct, skewed);
  });

  test("may leave fields of opposite signs", () => {
    const matrix = fromDense("2 1 1; -1 -3 0; -1 0 1");
    const hints = { symmetric: false, borderCount: 0, fields: Int32Array.of(0, 1, 2) };
    const eliminations = [{ first: 2, cells: Int32Array.of(0) }];
    expectRecovery(solverFor(matrix, { hints, eliminations }, "cg"), matrix);
  });

  test("may leave symmetric values on a pattern that is not", () => {
    const size = 300;
    const entries = new Entries(size + 1);
    for (let i = 0; i <= size; i++) entries.add(i, i, 4);
    for (let i = 1; i <= size; i++) entries.addBoth(i - 1, i, -1);
    for (let i = 0; i < size; i++) entries.add(i, (37 * i + 5) % size, 0);
    const matrix = entries.matrix();
    const eliminations = [{ first: size, cells: Int32Array.of(0) }];
    expectRecovery(solverFor(matrix, { eliminations }), matrix);
  });

  test("name the cell of a singular block", () => {
    const { matrix, eliminations } = ring(9, (cell) => [1, 2, 3, cell === 4 ? 6 : 5]);
    const error = thrownBy(SingularBlockError, () => solverFor(matrix, { eliminations }));
    expect([error.elimination, error.cell]).toEqual([0, 4]);
  });
});

describe("static condensation", () => {
  /** Hybridised mixed diffusion on an interval: two fluxes and a pressure a cell, and the traces. */
  function hybrid(cellCount: number, resistance: number) {
    const size = 4 * cellCount + 1;
    const entries = new Entries(size);
    for (let cell = 0; cell < cellCount; cell++) {
      for (const [side, normal] of [-1, 1].entries()) {
        const flux = 2 * cell + side;
        entries.add(flux, flux, resistance / 3 / cellCount);
        entries.add(flux, flux ^ 1, resistance / 6 / cellCount);
        entries.addBoth(flux, 2 * cellCount + cell, -normal);
        entries.addBoth(flux, 3 * cellCount + cell + side, normal);
      }
    }
    const interior = new Int32Array(size).fill(-1);
    for (let i = 0; i < 3 * cellCount; i++) {
      interior[i] = i < 2 * cellCount ? i >> 1 : i - 2 * cellCount;
    }
    const constraints = constrain(size, [3 * cellCount, size - 1]);
    return { matrix: entries.matrix(), interior, constraints };
  }

  test.each([1e-14, 1, 1e15])("leaves only the traces, at a resistance of %d", (resistance) => {
    const { matrix, ...structure } = hybrid(8, resistance);
    const solver = solverFor(matrix, { ...structure, hints: { symmetric: true, borderCount: 0 } });
    const prescribed = new Float64Array(33).fill(1, 24, 25);
    const { values } = solver.solve(new Float64Array(33), prescribed);
    expect(solver.factorisedUnknowns).toBe(7);
    for (let i = 0; i < 16; i++) expect(values[i] * resistance).toBeCloseTo(1, 11);
    for (let i = 0; i < 8; i++) expect(values[16 + i]).toBeCloseTo(1 - (i + 0.5) / 8, 12);
  });

  test.each([
    ["a zero diagonal", "2 0 1; 0 0 1; 1 1 3", [0, 0, -1], 2],
    ["a row of round-off", "2 1e-17 1; 1e-17 0 1; 1 1 3", [0, 0, -1], 2],
    ["dependent multipliers", "2 1 1 0; 1 0 0 1; 1 0 0 -1; 0 1 -1 3", [0, 0, 0, -1], 2],
    ["cells that touch", "2 1 0; 1 2 1; 0 1 2", [0, 1, -1], 3],
    ["nothing global", "2 1 0; 1 2 0; 0 0 2", [0, 0, 1], 0],
  ])("copes with %s", (_, text, interior, remaining) => {
    const matrix = fromDense(text);
    const solver = solverFor(matrix, { interior: Int32Array.from(interior) });
    expectRecovery(solver, matrix);
    expect(solver.factorisedUnknowns).toBe(remaining);
  });

  test("chooses again when a block turns singular", () => {
    const solver = solverFor(fromDense("2 1 1; 1 2 0; 1 0 3"), {
      interior: Int32Array.of(0, 0, -1),
    });
    const singularBlock = fromDense("1 1 1; 1 1 0; 1 0 3");
    solver.update(singularBlock.values);
    expectRecovery(solver, singularBlock);
  });

  test("falls back on the whole system if a tiny block ruins the complement", () => {
    const penalised = fromDense("2 1 1e8; 1 3 1e8; 1e8 1e8 -1e-3");
    const solver = solverFor(penalised, { interior: Int32Array.of(-1, -1, 0) });
    const { values } = solver.solve(Float64Array.of(1, -2, 0), new Float64Array(3));
    expect(values[0]).toBeCloseTo(1, 12);
    expect(values[1]).toBeCloseTo(-1, 12);
    expect(solver.factorisedUnknowns).toBe(3);
  });
});
