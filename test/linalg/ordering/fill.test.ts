import { expect, test } from "vitest";
import { diffusion, flow, recover, type System, withHints } from "../direct/systems.ts";

const n = 128;
const grid = diffusion(n);
/**
 * The leading term of the entries of L for nested dissection of an n × n grid: George, "Nested
 * dissection of a regular finite element mesh", 1973. A band would have n³, 2.4 times as many.
 */
const dissected = (31 / 4) * n * n * Math.log2(n);

function moved(map: (x: number, y: number) => [number, number]): System {
  const points = Array.from({ length: n * n }, (_, at) =>
    map((at % n) / n, Math.floor(at / n) / n),
  );
  return withHints(grid, { locations: Float64Array.from(points.flat()) });
}

test.each([
  ["regular", grid, 0.6],
  ["without locations", withHints(grid, { locations: undefined }), 0.65],
  ["graded", diffusion(n, { grading: (x) => Math.exp(-30 * x) }), 0.75],
  ["around a hole", moved((x, y) => [50 ** x * Math.cos(6 * y), 50 ** x * Math.sin(6 * y)]), 0.75],
  ["a thin curved layer", moved((x, y) => [x, 1e-3 * y + 0.2 * Math.sin(6 * x)]), 0.85],
])("the fill of a grid: %s", (_, system, share) => {
  expect(recover(system).factorEntries).toBeLessThan(share * dissected);
});

test("a cube takes a fraction of a band's work", () => {
  const side = 24;
  expect(recover(diffusion(side, { dimension: 3 })).flops).toBeLessThan(side ** 7 / 10);
});

test("a dense border costs about one more row", () => {
  const withMean = flow(48, { viscosity: 0, drag: () => 1 });
  const size = withMean.matrix.rowCount;
  expect(recover(withMean).factorEntries).toBeLessThan(25 * size);
});
