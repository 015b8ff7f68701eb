/**
 * The integers through which the main thread hands a job to its workers. It describes the job, and
 * then sets `offer`. Whoever lowers that by `TASK` owns a task, and may read the description,
 * which stands until `unfinished` is zero. So nobody ever waits for a worker that has no task.
 */
export const CONTROL = {
  /** `TASK` times the tasks not yet claimed, plus the number of threads that may claim them. */
  offer: 0,
  unfinished: 16,
  taskCount: 32,
  program: 33,
  /** The function's place among the module's exports. */
  entry: 34,
  context: 35,
  /** Set when a worker has died. */
  failed: 36,
  /** The system's pages of the heap, from and up to, that an idle worker is to touch. */
  touchFrom: 37,
  touchTo: 38,
  length: 48,
} as const;

export const SYSTEM_PAGE_BYTES = 4096;

/** One task in an offer, and so one more than the most threads. */
export const TASK = 128;

/** Looks at a counter this often before sleeping: waking takes longer than many a task. */
export const SPINS = 20_000;

export interface WorkerSetup {
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  /** From 1; the main thread is 0. */
  readonly thread: number;
}

export interface WorkerHandle {
  /** Gives the worker the next program. */
  send(module: WebAssembly.Module): void;
  stop(): void;
}
