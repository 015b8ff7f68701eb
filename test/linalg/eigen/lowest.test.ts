import { expect, test } from "vitest";
import { InputError } from "../../../runtime/errors.ts";
import {
  lowestEigenvalues,
  type SparseMatrix,
  type SystemStructure,
} from "../../../runtime/linalg/index.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { Grid, poisson, stokes } from "../lagrange.ts";
import { constrain, Entries, fromDense } from "../matrices.ts";

const heap = new Heap();

function lowest(a: SparseMatrix, m: SparseMatrix, count: number, given?: Partial<SystemStructure>) {
  const hints = { symmetric: true, borderCount: 0 };
  const structure = { constraints: constrain(a.rowCount), hints, eliminations: [], ...given };
  return lowestEigenvalues(a, m, structure, count, { heap, threads: 1 });
}

function diagonal(values: number[]) {
  const entries = new Entries(values.length);
  for (const [i, value] of values.entries()) entries.add(i, i, value);
  return entries.matrix();
}

function expectValues(actual: number[], expected: number[], unit = 1) {
  expect(actual).toHaveLength(expected.length);
  for (const [i, value] of expected.entries()) expect(actual[i] / unit).toBeCloseTo(value, 10);
}

/** The five-point Laplacian's eigenvalues, 4 sin²(iπ/2n) + 4 sin²(jπ/2n). */
function fivePoint(n: number) {
  const line = Array.from(
    { length: n - 1 },
    (_, i) => 4 * Math.sin(((i + 1) * Math.PI) / 2 / n) ** 2,
  );
  return line.flatMap((x) => line.map((y) => x + y)).sort((x, y) => x - y);
}

test.each([1, 1e-13, 1e15])("double eigenvalues of the Laplacian, with a mass of %d", (mass) => {
  const { entries, structure } = poisson(new Grid(2, 20), 1);
  const m = diagonal(new Array(21 * 21).fill(mass));
  expectValues(lowest(entries.matrix(), m, 10, structure), fivePoint(20).slice(0, 10), 1 / mass);
});

test("negative eigenvalues come first, however distant", () => {
  const { entries, structure } = poisson(new Grid(2, 12), 1);
  for (let i = 0; i < 169; i++) entries.add(i, i, -3);
  const shifted = fivePoint(12).map((value) => value - 3);
  const ones = new Array(169).fill(1);
  expectValues(lowest(entries.matrix(), diagonal(ones), 5, structure), shifted.slice(0, 5));
  const outlier = diagonal(ones.map((_, i) => (i === 50 ? -500 : i)));
  expectValues(lowest(outlier, diagonal(ones), 3), [-500, 0, 1]);
});

test("dozens of zeros are all counted", () => {
  const values = Array.from({ length: 200 }, (_, i) => Math.max(0, i - 29));
  const ones = diagonal(values.map(() => 1));
  expectValues(lowest(diagonal(values), ones, 33), values.slice(0, 33));
  expectValues(lowest(diagonal(values), ones, 4), [0, 0, 0, 0]);
});

function infSup(n: number) {
  const grid = new Grid(2, n);
  const { entries, structure, firstPressure } = stokes(grid, { borderCount: 0 });
  const mass = new Entries(entries.rows.length);
  grid.form([1], [1], (i, j, value) => mass.add(firstPressure + i, firstPressure + j, -value));
  return { entries, mass, structure, firstPressure };
}

/** From SciPy's dense `eigh` on B A⁻¹ Bᵀ and the pressure mass matrix, at n = 6. */
const INF_SUP = [0, 0.1344302366131, 0.1361158593425, 0.2189422668455, 0.2267648778882];

test("the inf-sup values of Taylor–Hood", () => {
  const { entries, mass, structure } = infSup(6);
  expectValues(lowest(entries.matrix(), mass.matrix(), 5, structure), INF_SUP);
});

test("directions null in both forms are dropped", () => {
  const { entries, mass, structure, firstPressure } = infSup(6);
  const size = entries.rows.length;
  // Two more pressure functions, one a sum of others and one zero.
  const [a, m] = [entries, mass].map(({ rows }) => {
    const copies = (i: number) => (i >= firstPressure && i % 2 === 0 ? [i, size] : [i]);
    const larger = new Entries(size + 2);
    for (const [i, row] of rows.entries()) {
      for (const [j, value] of row) {
        for (const k of copies(i)) for (const l of copies(j)) larger.add(k, l, value);
      }
    }
    return larger.matrix();
  });
  const fixed = [...structure.constraints.freeIndex.keys()].filter(
    (i) => structure.constraints.freeIndex[i] < 0,
  );
  const constraints = constrain(size + 2, fixed);
  expectValues(lowest(a, m, 5, { constraints }), INF_SUP);
  expect(lowest(a, m, 60, { constraints })).toHaveLength(49);
});

test("there may be fewer finite eigenvalues than asked for", () => {
  expectValues(lowest(diagonal([3, 1, 2, 1]), diagonal([1, 1, 0, 1]), 10), [1, 1, 3]);
  expectValues(lowest(fromDense("2 0 1; 0 4 1; 1 1 0"), diagonal([1, 1, 0]), 10), [3]);
  expectValues(lowest(fromDense("2 1; 1 0"), diagonal([1, 0]), 10), []);
  expectValues(lowest(diagonal([1, 1]), diagonal([0, 0]), 10), []);
  expectValues(lowest(diagonal([0, 0]), diagonal([1, 2]), 10), [0, 0]);
});

test("the second form may take both signs if the first does not", () => {
  const weights = Array.from({ length: 100 }, (_, i) => (i % 3 === 0 ? -1 : 1) / (i + 1));
  expectValues(lowest(diagonal(weights.map(() => 1)), diagonal(weights), 3), [-100, -97, -94]);
  expect(() => lowest(fromDense("0 1; 1 0"), diagonal([1, -1]), 2)).toThrow("may be complex");
});

test("ties and auxiliary fields are taken out first", () => {
  // With x₂ = x₁ and the auxiliary x₃ = 2 x₀, a is diag(5, 4) and m is diag(1, 2).
  const a = fromDense("1 0 0 2; 0 1 0 0; 0 0 3 0; -2 0 0 1");
  const constraints = constrain(4, [], { 2: [[1, 1]] });
  const eliminations = [{ first: 3, cells: Int32Array.of(0) }];
  expectValues(lowest(a, diagonal([1, 1, 1, 0]), 5, { constraints, eliminations }), [2, 5]);
});

test("a form that is not symmetric is refused", () => {
  const refused = () => lowest(fromDense("2 1; -1 0"), diagonal([0, 1]), 1);
  expect(refused).toThrow(InputError);
  expect(refused).toThrow("the first form of the spectrum is not symmetric");
});
