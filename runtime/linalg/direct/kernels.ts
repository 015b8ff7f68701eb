import { host } from "#host";
import type { Heap } from "../../platform/heap.ts";
import { type Program, WorkerPool } from "../../platform/pool.ts";
import { solverBinary } from "./sources/binary.ts";

/** Arrays and records are passed as their addresses. */
type Operand = number | { readonly byteOffset: number };

let binary: Uint8Array<ArrayBuffer> | undefined;
const modules = new Map<boolean, WebAssembly.Module>();

function solverModule(optimise: boolean): WebAssembly.Module {
  binary ??= solverBinary();
  const module = modules.get(true) ?? modules.get(optimise) ?? host.compileWasm(binary, optimise);
  modules.set(optimise, module);
  return module;
}

function address(operand: Operand): number {
  return typeof operand === "number" ? operand : operand.byteOffset;
}

/** The solver's WebAssembly functions on one heap, and the threads that run them. */
export class Kernels {
  private readonly pool: WorkerPool;
  private readonly program: Program;

  constructor(heap: Heap, threads: number, optimise: boolean) {
    const module = solverModule(optimise);
    this.pool = WorkerPool.acquire(heap, threads);
    this.program = this.pool.load(module, {
      shareStrips: (work: number, count: number) => this.share("stripTask", work, count),
    });
  }

  get threads(): number {
    return this.pool.threads;
  }

  /** Gives the function's result, if it has one. */
  call(name: string, ...operands: readonly Operand[]): number {
    return this.program.exported(name)(...operands.map(address));
  }

  /** Calls `name(context, task, thread)` for each of `count` tasks, on all threads. */
  share(name: string, context: Operand, count: number): void {
    this.pool.run(this.program, name, address(context), count);
  }

  release(): void {
    this.pool.release();
  }
}
