/** Runs kernels over batches of entities, on either backend. */
import type { Batch, Kernel } from "../../kernel.ts";
import type { Heap } from "../../platform/heap.ts";
import { bindTypescript } from "./typescript.ts";
import { bindWasm } from "./wasm.ts";

export { stopWorkers } from "./threaded.ts";

export type Backend = "wasm" | "ts";

export interface BoundKernel {
  /** Reads what the batch's arrays hold now, and adds to its targets or sets its values. */
  run(): void;
  /** Frees what binding took from the heap, but none of the batch's arrays. */
  release(): void;
}

const MODULE_HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** The sections of `(func (drop (i32x4.splat (i32.const 0))))`: its type, itself, its code. */
const SIMD_PROBE = [
  [1, 4, 1, 0x60, 0, 0],
  [3, 2, 1, 0],
  [10, 9, 1, 7, 0, 0x41, 0, 0xfd, 17, 0x1a, 0x0b],
];

export function defaultBackend(): Backend {
  const probe = new Uint8Array(MODULE_HEADER.concat(...SIMD_PROBE));
  return WebAssembly.validate(probe) ? "wasm" : "ts";
}

export function bindKernel(
  kernel: Kernel,
  batch: Batch,
  context: { readonly heap: Heap; readonly backend: Backend; readonly threads?: number },
): BoundKernel {
  const { name, inputs, blocks, result } = kernel.layout;
  // WebAssembly would take a missing array for address 0, and go on.
  const isComplete =
    batch.gathers.length === inputs.length &&
    batch.scatters.length === blocks.length &&
    (result !== "values" || batch.values !== undefined) &&
    (result !== "matrix" || batch.scatters.every(({ starts, places }) => starts && places));
  if (!isComplete) throw new Error(`a batch lacks arrays that the kernel ${name} needs`);
  if (context.backend === "ts") return bindTypescript(kernel, batch);
  return bindWasm(kernel, batch, context.heap, context.threads ?? 1);
}
