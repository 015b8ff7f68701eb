/** Runs a batch through a kernel's WebAssembly module. */
import { host } from "#host";
import type { Batch, Kernel } from "../../kernel.ts";
import type { Heap } from "../../platform/heap.ts";
import { writeArgumentBlock } from "./arguments.ts";
import type { BoundKernel } from "./index.ts";
import { bindThreaded } from "./threaded.ts";
import { wavesOf } from "./waves.ts";

/**
 * A heuristic: the optimising compiler is worth its time once a run executes this many
 * instructions for each byte of the module. Below that, the engine still optimises in the
 * background a kernel that runs often.
 */
const WORK_PER_BYTE = 400;
const WORK_PER_BYTE_ONCE = 4000;
/** Instructions in one run, about 20 ms of them, from which starting a worker pays. */
const THREADED_WORK = 2e8;

interface Compiled {
  module: WebAssembly.Module;
  isOptimised: boolean;
}

const compiledKernels = new WeakMap<Kernel, Compiled>();
const instancesByHeap = new WeakMap<Heap, WeakMap<Kernel, KernelInstance>>();

function exportedInteger(instance: WebAssembly.Instance, name: string): number {
  const global = instance.exports[name];
  if (global instanceof WebAssembly.Global) return global.value;
  throw new Error(`a kernel's module does not export "${name}"`);
}

function compile(kernel: Kernel, optimise: boolean): Compiled {
  const known = compiledKernels.get(kernel);
  if (known !== undefined && (known.isOptimised || !optimise)) return known;
  const compiled = { module: host.compileWasm(kernel.wasm(), optimise), isOptimised: optimise };
  compiledKernels.set(kernel, compiled);
  return compiled;
}

/** A kernel on one heap, shared by all its batches there. */
class KernelInstance {
  private readonly kernel: Kernel;
  private readonly heap: Heap;
  private readonly cost: number;
  private readonly scratchBytes: number;
  private isOptimised = false;
  private entry: CallableFunction;
  private scratch: Uint8Array | undefined;
  private batchCount = 0;
  private boundEntities = 0;

  constructor(kernel: Kernel, heap: Heap) {
    this.kernel = kernel;
    this.heap = heap;
    // Engines compile a function at its first call, so this costs little even if it is replaced.
    const instance = this.instantiate(false);
    this.entry = entryOf(instance);
    this.cost = exportedInteger(instance, "cost");
    this.scratchBytes = exportedInteger(instance, "scratchBytes");
  }

  bind(batch: Batch, threads: number): BoundKernel {
    const { entityCount } = batch;
    const block = writeArgumentBlock(batch, this.heap);
    const isLarge = entityCount * this.cost >= THREADED_WORK;
    const waves = isLarge ? wavesOf(this.kernel.layout, batch) : undefined;
    if (waves !== undefined) {
      const { module } = compile(this.kernel, true);
      const threaded = { module, argumentBlock: block, scratchBytes: this.scratchBytes, waves };
      return bindThreaded(threaded, this.heap, threads);
    }
    this.scratch ??= this.heap.bytes(this.scratchBytes);
    const [blockAddress, scratchAddress] = [block.byteOffset, this.scratch.byteOffset];
    this.batchCount++;
    this.boundEntities += entityCount;
    this.optimiseIfWorthwhile();
    let isReleased = false;
    return {
      run: (): void => {
        if (isReleased) throw new Error("ran a kernel after releasing it");
        this.entry(blockAddress, scratchAddress, 0, entityCount);
      },
      release: (): void => {
        if (!isReleased) this.unbind(block, entityCount);
        isReleased = true;
      },
    };
  }

  private unbind(block: Int32Array, entityCount: number): void {
    this.heap.release(block);
    this.boundEntities -= entityCount;
    if (--this.batchCount > 0 || this.scratch === undefined) return;
    this.heap.release(this.scratch);
    this.scratch = undefined;
  }

  private optimiseIfWorthwhile(): void {
    if (this.isOptimised) return;
    // Most reports run once, where a kernel of an equation runs in every step.
    const perByte = this.kernel.layout.result === "values" ? WORK_PER_BYTE_ONCE : WORK_PER_BYTE;
    if (this.boundEntities * this.cost < perByte * this.kernel.wasm().length) return;
    this.entry = entryOf(this.instantiate(true));
  }

  private instantiate(optimise: boolean): WebAssembly.Instance {
    const { module, isOptimised } = compile(this.kernel, optimise);
    this.isOptimised = isOptimised;
    return new WebAssembly.Instance(module, { env: { memory: this.heap.memory } });
  }
}

function entryOf(instance: WebAssembly.Instance): CallableFunction {
  const { run } = instance.exports;
  if (typeof run === "function") return run;
  throw new Error('a kernel\'s module does not export "run"');
}

export function bindWasm(kernel: Kernel, batch: Batch, heap: Heap, threads: number): BoundKernel {
  const instances = instancesByHeap.get(heap) ?? new WeakMap<Kernel, KernelInstance>();
  instancesByHeap.set(heap, instances);
  const instance = instances.get(kernel) ?? new KernelInstance(kernel, heap);
  instances.set(kernel, instance);
  return instance.bind(batch, threads);
}
