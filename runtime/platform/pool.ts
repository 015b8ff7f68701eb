import { host } from "#host";
import { SolveError } from "../errors.ts";
import type { Heap } from "./heap.ts";
import { CONTROL, SPINS, SYSTEM_PAGE_BYTES, TASK, type WorkerHandle } from "./pool-protocol.ts";

type Exported = (...operands: number[]) => number;

/** A module that every thread of a pool has on the pool's heap. */
export interface Program {
  readonly id: number;
  readonly names: readonly string[];
  /** The main thread's instance of a function. */
  exported(name: string): Exported;
}

/** The workers of one heap, shared by all who use it at the same time. */
interface Crew {
  readonly control: Int32Array;
  readonly workers: WorkerHandle[];
  readonly modules: WebAssembly.Module[];
  users: number;
}

const crews = new WeakMap<Heap, Crew>();

/**
 * Runs the tasks of a WebAssembly function on several threads, the main one among them. Workers
 * join in once they have started, and do not keep the process alive.
 */
export class WorkerPool {
  /** How many threads may take part: fewer than were asked for where the host has no workers. */
  readonly threads: number;
  private readonly heap: Heap;
  private readonly crew: Crew;

  private constructor(heap: Heap, crew: Crew, threads: number) {
    this.heap = heap;
    this.crew = crew;
    this.threads = threads;
  }

  /** Starts whatever workers the heap still lacks. They run until every user has released them. */
  static acquire(heap: Heap, threads: number): WorkerPool {
    const crew = crews.get(heap) ?? createCrew();
    crews.set(heap, crew);
    crew.users++;
    while (crew.workers.length + 1 < Math.min(threads, TASK - 1)) {
      const thread = crew.workers.length + 1;
      const worker = host.startWorker({ memory: heap.memory, control: crew.control, thread });
      if (worker === undefined) break;
      for (const module of crew.modules) worker.send(module);
      crew.workers.push(worker);
    }
    return new WorkerPool(heap, crew, Math.max(1, Math.min(threads, crew.workers.length + 1)));
  }

  /** The module imports `env.memory`. Any other `imports` can be called on the main thread only. */
  load(module: WebAssembly.Module, imports: WebAssembly.ModuleImports = {}): Program {
    const { modules, workers } = this.crew;
    if (!modules.includes(module)) {
      modules.push(module);
      for (const worker of workers) worker.send(module);
    }
    const env = { ...imports, memory: this.heap.memory };
    const { exports } = new WebAssembly.Instance(module, { env });
    return {
      id: modules.indexOf(module),
      names: Object.keys(exports),
      exported: (name) => exportedFunction(exports, name),
    };
  }

  /**
   * Calls `name(context, task, thread)` once for each task below `taskCount`, and returns when all
   * are done. Tasks start in ascending order. `thread` is below `threads`, to index scratch space.
   */
  run(program: Program, name: string, context: number, taskCount: number): void {
    const perform = program.exported(name);
    if (this.threads === 1 || taskCount <= 1 || TASK * taskCount >= 2 ** 31) {
      for (let task = 0; task < taskCount; task++) perform(context, task, 0);
      return;
    }
    const { control } = this.crew;
    control[CONTROL.taskCount] = taskCount;
    control[CONTROL.program] = program.id;
    control[CONTROL.entry] = program.names.indexOf(name);
    control[CONTROL.context] = context;
    Atomics.store(control, CONTROL.unfinished, taskCount);
    Atomics.store(control, CONTROL.offer, TASK * taskCount + this.threads);
    Atomics.notify(control, CONTROL.offer);
    try {
      takeTasks(control, (left) => perform(context, taskCount - left, 0));
    } finally {
      // After a fault, nobody may still be writing when the caller frees the job's arrays.
      const withdrawn = Math.floor(Atomics.exchange(control, CONTROL.offer, 0) / TASK);
      Atomics.sub(control, CONTROL.unfinished, withdrawn);
      awaitWorkers(control);
    }
    if (Atomics.load(control, CONTROL.failed) !== 0) {
      throw new SolveError("a worker thread died; run with one thread (--threads 1) to see why");
    }
  }

  /**
   * The first write to a page of memory costs as much as many passes over it, above all in a
   * virtual machine. This has an idle worker make those writes, up to an address.
   */
  touchAhead(end: number): void {
    if (this.threads === 1 || !this.heap.growTo(end)) return;
    const { control } = this.crew;
    Atomics.store(control, CONTROL.touchFrom, Math.ceil(this.heap.usedEnd / SYSTEM_PAGE_BYTES));
    Atomics.store(control, CONTROL.touchTo, Math.floor(end / SYSTEM_PAGE_BYTES));
    Atomics.notify(control, CONTROL.offer);
  }

  release(): void {
    this.crew.users--;
    if (this.crew.users > 0) return;
    for (const worker of this.crew.workers) worker.stop();
    crews.delete(this.heap);
  }
}

function createCrew(): Crew {
  // Browsers hide the SharedArrayBuffer constructor from most pages, but not shared memories.
  const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  return { control: new Int32Array(buffer, 0, CONTROL.length), workers: [], modules: [], users: 0 };
}

function isExported(value: unknown): value is Exported {
  return typeof value === "function";
}

export function exportedFunction(exports: WebAssembly.Exports, name: string): Exported {
  const found = exports[name];
  if (!isExported(found)) throw new Error(`the module exports no function ${name}`);
  return found;
}

function takeTasks(control: Int32Array, perform: (left: number) => void): void {
  for (;;) {
    const offer = Atomics.load(control, CONTROL.offer);
    if (offer < TASK) return;
    if (Atomics.compareExchange(control, CONTROL.offer, offer, offer - TASK) !== offer) continue;
    try {
      perform(Math.floor(offer / TASK));
    } finally {
      Atomics.sub(control, CONTROL.unfinished, 1);
    }
  }
}

function awaitWorkers(control: Int32Array): void {
  for (let spin = 0; ; spin++) {
    const unfinished = Atomics.load(control, CONTROL.unfinished);
    if (unfinished === 0) return;
    if (spin > SPINS) Atomics.wait(control, CONTROL.unfinished, unfinished);
  }
}
