/**
 * The embedded sparse direct solver: nested dissection, then a multifrontal L D U factorisation
 * with threshold pivoting (L D Lᵀ if symmetric), then refinement against the true matrix.
 */
import type { Heap } from "../../platform/heap.ts";
import { WorkerPool } from "../../platform/pool.ts";
import { Kernels } from "../../wasm/kernels.ts";
import type { SparsePattern } from "../matrix.ts";
import type { LinearSolver, SystemHints } from "../solver.ts";
import { DirectSolver, type DirectStatistics } from "./solver.ts";

export interface DirectOptions {
  readonly heap: Heap;
  /** At most this many are used. The results do not depend on it. */
  readonly threads: number;
}

/** Entries of the matrix from which optimised code repays its compilation. */
const OPTIMISED_FROM = 600_000;
/** Entries of the matrix that repay the start of one more thread. */
const ENTRIES_PER_THREAD = 150_000;
const MOST_THREADS = 16;

/** What a solve is sure to need for each entry of the matrix: a copy, and factors no smaller. */
const BYTES_PER_ENTRY = 24;
/** More than this would not be touched before it is needed. */
const MOST_BYTES_AHEAD = 2 ** 28;

function usefulThreads(entries: number, threads: number): number {
  return Math.max(1, Math.min(threads, MOST_THREADS, Math.floor(entries / ENTRIES_PER_THREAD)));
}

/** Gets threads and memory ready for a matrix of about this size, while it is being assembled. */
export function prepareDirectSolver(entries: number, { heap, threads }: DirectOptions): WorkerPool {
  const pool = WorkerPool.acquire(heap, usefulThreads(entries, threads));
  pool.touchAhead(Math.min(BYTES_PER_ENTRY * entries, MOST_BYTES_AHEAD));
  return pool;
}

export function createDirectSolver(
  pattern: SparsePattern,
  hints: SystemHints,
  options: DirectOptions,
): LinearSolver & { readonly statistics: Readonly<DirectStatistics> } {
  const entries = pattern.rowStarts[pattern.rowCount];
  const threads = usefulThreads(entries, options.threads);
  const kernels = Kernels.start(options.heap, threads, entries >= OPTIMISED_FROM);
  return new DirectSolver(pattern, hints, options.heap, kernels);
}
