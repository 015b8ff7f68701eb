import { host } from "#host";
import type { Heap } from "../platform/heap.ts";
import { exportedFunction, type Program, WorkerPool } from "../platform/pool.ts";
import { type ModuleName, wasmBinary } from "./binary.ts";

/** Arrays and records are passed as their addresses. */
type Operand = number | { readonly byteOffset: number };

const compiled = new Map<ModuleName, { module: WebAssembly.Module; optimised: boolean }>();

function moduleNamed(name: ModuleName, optimise: boolean): WebAssembly.Module {
  const known = compiled.get(name);
  if (known !== undefined && (known.optimised || !optimise)) return known.module;
  const module = host.compileWasm(wasmBinary(name), optimise);
  compiled.set(name, { module, optimised: optimise });
  return module;
}

function address(operand: Operand): number {
  return typeof operand === "number" ? operand : operand.byteOffset;
}

/** Calls a module's function by its name. */
export type Call = (name: string, ...operands: readonly Operand[]) => number;

/** For a module whose work is never shared among threads. */
export function singleThreaded(name: ModuleName, heap: Heap, optimise: boolean): Call {
  const env = { memory: heap.memory };
  const { exports } = new WebAssembly.Instance(moduleNamed(name, optimise), { env });
  return (entry, ...operands) => exportedFunction(exports, entry)(...operands.map(address));
}

/** The functions of one of the runtime's modules on one heap, and the threads that run them. */
export class Kernels {
  private readonly pool: WorkerPool;
  private readonly optimise: boolean;
  private readonly program: Program;

  private constructor(pool: WorkerPool, name: ModuleName, optimise: boolean) {
    this.pool = pool;
    this.optimise = optimise;
    this.program = pool.load(moduleNamed(name, optimise), {
      shareStrips: (work: number, count: number) => this.share("stripTask", work, count),
    });
  }

  /** Starts the threads, and gives the general kernels. */
  static start(heap: Heap, threads: number, optimise: boolean): Kernels {
    return new Kernels(WorkerPool.acquire(heap, threads), "general", optimise);
  }

  get threads(): number {
    return this.pool.threads;
  }

  /** Another module on the same threads. */
  load(name: ModuleName): Kernels {
    return new Kernels(this.pool, name, this.optimise);
  }

  /** Gives the function's result, if it has one. */
  call(name: string, ...operands: readonly Operand[]): number {
    return this.program.exported(name)(...operands.map(address));
  }

  /** Calls `name(context, task, thread)` for each of `count` tasks, on all threads. */
  share(name: string, context: Operand, count: number): void {
    this.pool.run(this.program, name, address(context), count);
  }

  /** Gives up the threads, for every module loaded on them. */
  release(): void {
    this.pool.release();
  }
}
