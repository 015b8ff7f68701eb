import { expect, test } from "vitest";
import compile from "watr/compile";
import { SolveError } from "../../runtime/errors.ts";
import { Heap } from "../../runtime/platform/heap.ts";
import { WorkerPool } from "../../runtime/platform/pool.ts";
import { translate } from "../../runtime/wasm/language/translate.ts";

const SOURCE = `
export function count(counts: int[], task: int, thread: int) {
  atomicAdd(counts + task, 1);
}

/** Neither of two tasks ends before the other has started, so each has a thread of its own. */
export function meet(state: int[], task: int, thread: int) {
  atomicAdd(state, 1);
  while (atomicAdd(state, 0) < 2) {}
  state[1 + thread] = 1;
}

export function failOnWorker(state: int[], task: int, thread: int) {
  meet(state, task, thread);
  state[3] = 1 / (1 - thread);
}

export function failOnMain(state: int[], task: int, thread: int) {
  meet(state, task, thread);
  state[3] = 1 / thread;
}
`;
const module = new WebAssembly.Module(new Uint8Array(compile(translate(SOURCE, []))));
const heap = new Heap();

function withPool(
  threads: number,
  use: (run: (name: string, tasks: number) => Int32Array) => void,
) {
  const pool = WorkerPool.acquire(heap, threads);
  const program = pool.load(module);
  try {
    use((name, tasks) => {
      const state = heap.int32(Math.max(tasks, 4));
      pool.run(program, name, state.byteOffset, tasks);
      return state;
    });
  } finally {
    pool.release();
  }
}

test("a worker takes part, also in memory that grew after it started", () => {
  withPool(2, (run) => {
    expect([...run("meet", 2)]).toEqual([2, 1, 1, 0]);
    heap.bytes(2 ** 31);
    expect([...run("meet", 2)]).toEqual([2, 1, 1, 0]);
  });
});

test.each([1, 3])("%i threads run every task once", (threads) => {
  withPool(threads, (run) => {
    if (threads > 1) run("meet", 2);
    for (let tasks = 4; tasks < 300; tasks++) {
      expect(run("count", tasks).every((count) => count === 1)).toBe(true);
    }
  });
});

test("a user that asked for fewer threads never sees the others", () => {
  withPool(4, () => {
    withPool(2, (run) => {
      for (let round = 0; round < 20; round++) expect([...run("meet", 2)]).toEqual([2, 1, 1, 0]);
    });
  });
});

test("a worker that dies is an error", () => {
  withPool(2, (run) => expect(() => run("failOnWorker", 2)).toThrow(SolveError));
});

test("a fault on the main thread leaves the pool usable", () => {
  withPool(2, (run) => {
    expect(() => run("failOnMain", 2)).toThrow(WebAssembly.RuntimeError);
    expect([...run("meet", 2)]).toEqual([2, 1, 1, 0]);
  });
});
