import type { Kernel } from "../../runtime/kernel.ts";
import type { KernelIr } from "../kernel/ir.ts";
import { instantiateKernel } from "./typescript/index.ts";
import { printWasm } from "./wasm/index.ts";

function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

/** Each backend's code is printed when it is first asked for. */
export function emitKernel(ir: KernelIr): Kernel {
  return {
    layout: ir.layout,
    typescript: once(() => instantiateKernel(ir)),
    wasm: once(() => printWasm(ir)),
  };
}
