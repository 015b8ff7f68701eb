import { expect, test } from "vitest";
import { emitKernel } from "../../../compiler/emit/kernel.ts";
import { printWasm } from "../../../compiler/emit/wasm/index.ts";
import { type Backend, bindKernel } from "../../../runtime/assembly/driver/index.ts";
import { apply, define, entry, heap, input, kernelIr, runOnColumns, store } from "./ir-builders.ts";
import { RandomKernel } from "./random-kernel.ts";

function runRandomKernel(seed: number, backend: Backend): number[] {
  const random = new RandomKernel(seed);
  const batch = random.batch(heap, seed % 8);
  const bound = bindKernel(emitKernel(random.ir), batch, { heap, backend });
  bound.run();
  bound.release();
  return [...(batch.scatters.at(0)?.target ?? batch.values ?? [])];
}

test("both backends give the same bits for random kernels", () => {
  let informative = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const expected = runRandomKernel(seed, "ts");
    expect(runRandomKernel(seed, "wasm"), `seed ${seed}`).toEqual(expected);
    if (expected.every(Number.isFinite) && expected.some((sum) => sum !== 0)) informative++;
  }
  expect(informative).toBeGreaterThan(200);
});

test("the same kernel gives the same bytes", () => {
  expect(printWasm(new RandomKernel(5).ir)).toEqual(printWasm(new RandomKernel(5).ir));
});

test("a kernel may have more variables than a WebAssembly function has locals", () => {
  const count = 51_000;
  const chain = Array.from({ length: count }, (_, step) =>
    define(`sum${step + 1}`, apply("add", `sum${step}`, 1)),
  );
  const body = [define("sum0", entry("x")), ...chain, store(entry("output"), `sum${count}`)];
  expect(runOnColumns(kernelIr({ inputs: [input("x", 1)] }, body), [[7]])).toEqual([count + 7]);
});

test("a kernel prints each backend's code once", () => {
  const kernel = emitKernel(new RandomKernel(1).ir);
  expect(kernel.wasm()).toBe(kernel.wasm());
  expect(kernel.typescript()).toBe(kernel.typescript());
});
