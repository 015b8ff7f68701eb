/**
 * The integers through which the main thread hands a job to its workers. It describes the job, and
 * then sets `unclaimed`. Whoever lowers that by one owns a task, and may read the description,
 * which stands until `unfinished` is zero. So nobody ever waits for a worker that has no task.
 */
export const CONTROL = {
  unclaimed: 0,
  unfinished: 16,
  taskCount: 32,
  program: 33,
  /** The function's place among the module's exports. */
  entry: 34,
  context: 35,
  /** Only threads with lower numbers take part. */
  threads: 36,
  /** Set when a worker has died. */
  failed: 37,
  length: 48,
} as const;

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
