import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SolveError } from "../../../runtime/errors.ts";
import {
  dense,
  diffusion,
  distance,
  Entries,
  flow,
  multiply,
  randomNumbers,
  randomVector,
  recover,
  rescaled,
  solveOnce,
  withHints,
} from "./systems.ts";

describe("small systems", () => {
  test("no unknowns", () => {
    expect(solveOnce(dense([]), new Float64Array()).values).toHaveLength(0);
  });

  test("a symmetric matrix with a zero diagonal needs a 2×2 pivot", () => {
    const rows = [
      [0, 2],
      [2, 0],
    ];
    const result = solveOnce(dense(rows, true), Float64Array.of(6, 4));
    expect(distance(result.values, Float64Array.of(2, 3))).toBeLessThan(1e-15);
    expect(result.negativePivots).toBe(1);
  });

  test("a cyclic permutation needs row exchanges", () => {
    const rows = [
      [0, 1, 0],
      [0, 0, 1],
      [1, 0, 0],
    ];
    expect([...solveOnce(dense(rows), Float64Array.of(1, 2, 3)).values]).toEqual([3, 1, 2]);
  });

  test("Hilbert's matrix of order 10 is ill-conditioned, not singular", () => {
    const indices = [...Array(10).keys()];
    const rows = indices.map((i) => indices.map((j) => 1 / (i + j + 1)));
    for (const symmetric of [true, false]) {
      expect(recover(dense(rows, symmetric)).error).toBeLessThan(1e-2);
    }
  });

  test.each([1e-300, 1e300])("a right side of size %d", (size) => {
    const { values } = solveOnce(dense([[4]]), Float64Array.of(size));
    expect(values[0] / size).toBeCloseTo(0.25, 14);
  });

  test.each([Number.NaN, Number.POSITIVE_INFINITY])("%d is refused", (value) => {
    expect(() => solveOnce(dense([[value]]), Float64Array.of(1))).toThrow(/matrix has entries/);
    expect(() => solveOnce(dense([[1]]), Float64Array.of(value))).toThrow(SolveError);
  });
});

describe("random patterns", () => {
  const cases = fc.record({
    size: fc.integer({ min: 1, max: 400 }),
    perRow: fc.integer({ min: 0, max: 6 }),
    borderCount: fc.integer({ min: 0, max: 3 }),
    symmetric: fc.boolean(),
    located: fc.boolean(),
    seed: fc.nat(),
  });

  test("with the large entries off the diagonal", () => {
    const property = fc.property(cases, ({ size, perRow, symmetric, located, seed, ...rest }) => {
      const random = randomNumbers(seed);
      const pick = () => Math.floor(random() * size);
      const keys = Array.from({ length: size }, random);
      const shuffled = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
      const entries = new Entries(size);
      const add = (symmetric ? entries.addBoth : entries.add).bind(entries);
      // One entry dominates each row and column, so the matrix is well conditioned.
      for (let i = 0; i < size; i++) {
        if (!symmetric) add(shuffled[i], i, 20);
        else if (i % 2 === 0) add(shuffled[i], shuffled[Math.min(i + 1, size - 1)], 20);
        for (let k = 0; k < perRow; k++) add(i, pick(), 2 * random() - 1);
      }
      const locations = Float64Array.from({ length: 2 * size }, () => Math.floor(12 * random()));
      const hints = {
        symmetric,
        borderCount: Math.min(size, rest.borderCount),
        ...(located ? { locations, dimension: 2 } : {}),
      };
      expect(recover({ matrix: entries.matrix(), hints }).error).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });

  test.each([true, false])("dense, symmetric: %s", (symmetric) => {
    const random = randomNumbers(3);
    const entries = new Entries(260);
    for (let i = 0; i < 260; i++) {
      for (let j = 0; j < i; j++) {
        entries.addBoth(i, j, random() - 0.5);
        if (!symmetric) entries.add(i, j, random() - 0.5);
      }
    }
    const result = recover({ matrix: entries.matrix(), hints: { symmetric, borderCount: 0 } });
    expect(result.error).toBeLessThan(1e-11);
    expect(result.factorisations).toBe(1);
  });
});

// The larger size is factorised in single precision first.
describe.each([12, 90])("grids of %i cells a side", (n) => {
  const stokes = flow(n);

  test.each([
    ["viscous", stokes],
    ["without locations or fields", withHints(stokes, { locations: undefined, fields: undefined })],
    ["convective", flow(n, { wind: 20 })],
    ["porous", flow(n, { viscosity: 0, drag: () => 1 })],
  ])("a saddle point: %s", (_, system) => {
    const result = recover(system);
    expect(result.error).toBeLessThan(1e-10);
    expect(result.residual).toBeLessThan(1e-14);
    expect(result.factorisations).toBe(1);
  });

  test("the pivots give the inertia", () => {
    const shift = 1.2345;
    const alongOneAxis = Array.from({ length: n }, (_, k) => {
      return 2 - 2 * Math.cos((Math.PI * (k + 1)) / (n + 1));
    });
    const eigenvalues = alongOneAxis.flatMap((a) => alongOneAxis.map((b) => a + b));
    const result = recover(diffusion(n, { shift }));
    expect(result.negativePivots).toBe(eigenvalues.filter((value) => value < shift).length);
    expect(result.error).toBeLessThan(1e-10);
    expect(recover(stokes).negativePivots).toBe(n * n);
  });

  test.each([
    { equations: undefined, unknowns: [1e-8, 1e8, 1] },
    { equations: undefined, unknowns: [1e12, 1e-20, 1e30] },
    { equations: [1e-15, 1e9, 1], unknowns: [1e3, 1e-12, 1e7] },
  ])("the units of the fields change nothing: %j", ({ equations, unknowns }) => {
    const field = (index: number) => stokes.hints.fields?.[index] ?? 0;
    const unit = (index: number) => unknowns[field(index)];
    const system = rescaled(stokes, equations ? (row) => equations[field(row)] : unit, unit);
    const exact = randomVector(system.matrix.rowCount);
    const inUnits = exact.map((value, index) => value / unit(index));
    const result = solveOnce(system, multiply(system.matrix, inUnits));
    const values = result.values.map((value, index) => value * unit(index));
    expect(distance(values, exact)).toBeLessThan(1e-10);
    expect(result.factorisations).toBe(1);
  });

  test("every row and column scaled at random", () => {
    const scales = randomVector(2 * n * n, 5).map((exponent) => 10 ** (6 * exponent));
    const plain = withHints(diffusion(n), { fields: undefined });
    const [rowScale, unit] = [(i: number) => scales[i], (i: number) => scales[n * n + i]];
    for (const system of [rescaled(plain, unit), rescaled(plain, rowScale, unit)]) {
      const exact = randomVector(n * n);
      const inUnits = exact.map((value, index) => value / unit(index));
      const { values } = solveOnce(system, multiply(system.matrix, inUnits));
      const recovered = values.map((value, index) => value * unit(index));
      expect(distance(recovered, exact)).toBeLessThan(1e-10);
    }
  });

  const inside = (x: number, y: number) => Math.hypot(x - 0.5, y - 0.5) < 0.3;

  test.each([1e-10, 1e10])("an inclusion that conducts %d times as well", (contrast) => {
    const system = diffusion(n, { conductivity: (x, y) => 1e-15 * (inside(x, y) ? contrast : 1) });
    // The level of a well-conducting island hangs on terms 1e-10 times its own.
    expect(recover(system).error).toBeLessThan(contrast > 1 ? 1e-3 : 1e-10);
  });

  test.each([1e-10, 1e10])("a lens with %d times the drag, in SI units", (contrast) => {
    const drag = (x: number, y: number) => 1e9 * (inside(x, y) ? contrast : 1);
    const system = flow(n, { viscosity: 0, drag });
    // A pressure that balances the force exactly leaves the fluid at rest.
    const velocities = 2 * n * (n - 1);
    const exact = randomVector(system.matrix.rowCount).fill(0, 0, velocities).fill(0, -1);
    const { values } = solveOnce(system, multiply(system.matrix, exact));
    expect(distance(values, exact)).toBeLessThan(1e-4);
  });
});
