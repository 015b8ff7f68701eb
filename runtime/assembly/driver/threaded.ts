/** Runs a large batch on a pool of workers. */
import type { Heap } from "../../platform/heap.ts";
import { type Program, WorkerPool } from "../../platform/pool.ts";
import { TASK_WORDS } from "./arguments.ts";
import type { BoundKernel } from "./index.ts";
import type { Chunk } from "./waves.ts";

/** Keeps the threads' scratch spaces on cache lines of their own. */
const CACHE_LINE = 64;

interface Crew {
  readonly pool: WorkerPool;
  readonly programs: Map<WebAssembly.Module, Program>;
}

const crews = new WeakMap<Heap, Crew>();

/** Stops the workers that assemble on this heap; the next large batch starts them again. */
export function stopWorkers(heap: Heap): void {
  crews.get(heap)?.pool.release();
  crews.delete(heap);
}

export interface ThreadedBatch {
  readonly module: WebAssembly.Module;
  readonly argumentBlock: Int32Array;
  readonly scratchBytes: number;
  readonly waves: readonly (readonly Chunk[])[];
}

export function bindThreaded(batch: ThreadedBatch, heap: Heap, threads: number): BoundKernel {
  const { module, argumentBlock, waves } = batch;
  const stride = CACHE_LINE * Math.ceil(batch.scratchBytes / CACHE_LINE);
  const scratch = heap.bytes(threads * stride);
  const recordOf = ({ first, end }: Chunk): number[] => [
    argumentBlock.byteOffset,
    scratch.byteOffset,
    stride,
    first,
    end,
  ];
  const tasks = waves.map((chunks) => heap.copyInt32(chunks.flatMap(recordOf)));
  function crew(): Crew & { readonly program: Program } {
    const known = crews.get(heap) ?? {
      pool: WorkerPool.acquire(heap, threads),
      programs: new Map(),
    };
    const program = known.programs.get(module) ?? known.pool.load(module);
    crews.set(heap, known);
    known.programs.set(module, program);
    return { ...known, program };
  }
  // Starting now lets the workers come up while the rest is being prepared.
  crew();
  return {
    run(): void {
      const { pool, program } = crew();
      for (const wave of tasks)
        pool.run(program, "task", wave.byteOffset, wave.length / TASK_WORDS);
    },
    release: () => heap.release(argumentBlock, scratch, ...tasks),
  };
}
