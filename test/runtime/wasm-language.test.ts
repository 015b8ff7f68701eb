import { expect, test } from "vitest";
import compile from "watr/compile";
import { WorkerPool } from "../../runtime/platform/pool.ts";
import { layout, Records } from "../../runtime/wasm/language/records.ts";
import { translate } from "../../runtime/wasm/language/translate.ts";
import { heap } from "../linalg/direct/systems.ts";

const POINT = layout("Point", { weight: "int", height: "real", next: "Point" });

function run(source: string, ...operands: number[]) {
  const module = new WebAssembly.Module(new Uint8Array(compile(translate(source, [POINT]))));
  const pool = WorkerPool.acquire(heap, 1);
  const result = pool.load(module).exported("main")(...operands);
  pool.release();
  return result;
}

test.each([
  ["1 + 2 * 3 - 4 - 1", 2],
  ["7 / 2 + 7 % 4 + 7 / 2.0", 9.5],
  ["1 << 2 + 1 | 1", 9],
  ["-3 < 2 && !(1 == 2) ? max(1, 2.5) : 0", 2.5],
  ["(2.9 as int) + min(-1, 4)", 1],
  ["bitCount((255 as long) << 40)", 8],
  ["lane1(3.0 * (2.0 as pair) - 1.0)", 5],
  ["0.1 as single", Math.fround(0.1)],
])("%s", (expression, expected) => {
  expect(run(`export function main(): real { return ${expression}; }`)).toBe(expected);
});

test("break and continue belong to the innermost loop, and names to their block", () => {
  const source = `export function main(): int {
    let sum = 0;
    for (let i = 0; i < 5; i++) {
      for (let i = 0; 1; i++) if (i == 3) break; else sum += 100;
      if (i == 1) continue;
      sum += i;
    }
    return sum;
  }`;
  expect(run(source)).toBe(1509);
});

test("records are shared with TypeScript", () => {
  const storage = heap.bytes(2 * POINT.bytes);
  const points = new Records(POINT, storage).set({ weight: 3, height: 0.5 }, 1);
  const source = `export function main(first: Point) {
    first.next = first + 1;
    first.height = first.next.weight * first.next.height;
  }`;
  run(source, points.byteOffset);
  expect(points.get("height")).toBe(1.5);
  heap.release(storage);
});

test.each([
  ["let i = 0; i = 0.5;", /expected int, found real/],
  ["const i = 0; i++;", /cannot be assigned/],
  ["{ let i = 0; } i++;", /i is not declared/],
  ["point.width = 1;", /Point has no such field/],
  ["main();", /no function main of 0 arguments/],
])("%s is refused", (body, message) => {
  expect(() => run(`export function main(point: Point) { ${body} }`)).toThrow(message);
});
