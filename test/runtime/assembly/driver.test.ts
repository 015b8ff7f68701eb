import { afterEach, describe, expect, test, vi } from "vitest";
import { host } from "#host";
import { emitKernel } from "../../../compiler/emit/kernel.ts";
import { bindKernel, defaultBackend } from "../../../runtime/assembly/driver/index.ts";
import type { Batch } from "../../../runtime/kernel.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { apply, define, entry, input, kernelIr, store } from "../../compiler/emit/ir-builders.ts";

const slot = { field: "u", part: 0, side: 0 };
const block = {
  test: slot,
  trial: slot,
  rows: 2,
  columns: 2,
  offset: 0,
  rowStride: 2,
  columnStride: 1,
};

/** The stiffness matrix of an interval, k/h [1 -1; -1 1]. */
const STIFFNESS = kernelIr(
  { result: "matrix", inputs: [input("x", 2)], outputSize: 4, blocks: [block] },
  [
    define(
      "scale",
      apply("divide", entry("numbers"), apply("subtract", entry("x", 1), entry("x", 0))),
    ),
    ...[1, -1, -1, 1].map((sign, index) =>
      store(entry("output", index), apply("multiply", sign, "scale")),
    ),
  ],
);

/** Cells of the mesh 0, 1, 1.5, 1.75, into a dense 4 × 4 matrix. */
function intervals(heap: Heap, cells: number[], target: Float64Array): Batch {
  const rows = heap.copyInt32(cells);
  const table = heap.copyInt32([0, 1, 1, 2, 2, 3]);
  const places = heap.copyInt32(cells.flatMap((cell) => [cell, cell + 1, cell, cell + 1]));
  return {
    entityCount: cells.length,
    numbers: heap.copyFloat64([1]),
    tables: heap.float64(0),
    gathers: [{ rows, table, values: heap.copyFloat64([0, 1, 1.5, 1.75]) }],
    scatters: [{ rows, table, target, starts: heap.copyInt32([0, 4, 8, 12]), places }],
  };
}

const ASSEMBLED = [
  [1, -1, 0, 0],
  [-1, 3, -2, 0],
  [0, -2, 6, -4],
  [0, 0, -4, 4],
].flat();

afterEach(() => vi.restoreAllMocks());

test("Node has SIMD", () => {
  expect(defaultBackend()).toBe("wasm");
});

describe.each(["wasm", "ts"] as const)("the %s backend", (backend) => {
  const kernel = emitKernel(STIFFNESS);

  test("assembles an odd number of cells, and reads the arrays anew in each run", () => {
    const heap = new Heap();
    const target = heap.float64(16);
    const batch = intervals(heap, [2, 1, 0], target);
    const bound = bindKernel(kernel, batch, { heap, backend });
    bound.run();
    expect([...target]).toEqual(ASSEMBLED);
    batch.numbers[0] = 2;
    bound.run();
    expect([...target]).toEqual(ASSEMBLED.map((sum) => 3 * sum));
  });

  test("works above 2 GB", () => {
    const heap = new Heap();
    heap.bytes(3 * 2 ** 30);
    const target = heap.float64(16);
    bindKernel(kernel, intervals(heap, [0, 1, 2], target), { heap, backend }).run();
    expect([...target]).toEqual(ASSEMBLED);
  });

  test("batches outlive each other, and give back all that they took", () => {
    const heap = new Heap();
    const target = heap.float64(16);
    const batches = [[0], [], [1], [2]].map((cells) => intervals(heap, cells, target));
    const available = heap.availableBytes;
    for (const bound of batches.map((batch) => bindKernel(kernel, batch, { heap, backend }))) {
      bound.run();
      bound.release();
    }
    expect([...target]).toEqual(ASSEMBLED);
    expect(heap.availableBytes).toBe(available);
  });

  test("refuses a batch that lacks a scatter", () => {
    const heap = new Heap();
    const batch = { ...intervals(heap, [0], heap.float64(16)), scatters: [] };
    expect(() => bindKernel(kernel, batch, { heap, backend })).toThrow("lacks arrays");
  });
});

test("WebAssembly refuses an array from outside the heap", () => {
  const heap = new Heap();
  const batch = intervals(heap, [0], new Float64Array(16));
  expect(() => bindKernel(emitKernel(STIFFNESS), batch, { heap, backend: "wasm" })).toThrow(
    "not in the heap",
  );
});

test("a kernel is compiled once, and once more, optimised, when it meets a large batch", () => {
  const compile = vi.spyOn(host, "compileWasm");
  const optimised = () => compile.mock.calls.map(([, optimise]) => optimise);
  const kernel = emitKernel(STIFFNESS);
  const heap = new Heap();
  const target = heap.float64(16);
  const bind = (cells: number[]) =>
    bindKernel(kernel, intervals(heap, cells, target), { heap, backend: "wasm" });

  const small = [0, 1, 2].map((cell) => bind([cell]));
  expect(optimised()).toEqual([false]);
  const many = new Array(50_000).fill(0);
  bind(many);
  bind(many);
  expect(optimised()).toEqual([false, true]);
  for (const bound of small) bound.run();
  expect([...target]).toEqual(ASSEMBLED);
});
