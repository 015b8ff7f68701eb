import { Worker } from "node:worker_threads";
import {
  CONTROL,
  SPINS,
  SYSTEM_PAGE_BYTES,
  TASK,
  type WorkerHandle,
  type WorkerSetup,
} from "./pool-protocol.ts";

/**
 * The whole of a worker. It is text, so that it is the same from source and from any bundle, and
 * starts without loading a file. It runs only WebAssembly and allocates nothing as it does, so a
 * fault reaches it as an exception, which it reports before it ends.
 */
const WORKER_SOURCE = `
const { parentPort, receiveMessageOnPort, workerData } = require("node:worker_threads");
const { memory, control, thread } = workerData;
const programs = [];

function receivePrograms() {
  for (let next; (next = receiveMessageOnPort(parentPort)); ) {
    const env = new Proxy({}, { get: (_, name) => (name === "memory" ? memory : mainOnly) });
    programs.push(Object.values(new WebAssembly.Instance(next.message, { env }).exports));
  }
}

function mainOnly() {
  throw new Error("a task called a function that only the main thread has");
}

function perform(left) {
  const id = control[${CONTROL.program}];
  if (id >= programs.length) receivePrograms();
  const task = control[${CONTROL.taskCount}] - left;
  programs[id][control[${CONTROL.entry}]](control[${CONTROL.context}], task, thread);
}

let words = new Int32Array(0);

function touchPage() {
  const end = Atomics.load(control, ${CONTROL.touchTo});
  const page = Atomics.load(control, ${CONTROL.touchFrom});
  if (thread !== 1 || page >= end) return false;
  const word = page * ${SYSTEM_PAGE_BYTES / Int32Array.BYTES_PER_ELEMENT};
  if (word >= words.length) {
    // Growing by nothing shows this thread how far another has grown the memory.
    memory.grow(0);
    words = new Int32Array(memory.buffer);
  }
  // An atomic write that changes nothing is safe beside the main thread's own.
  Atomics.add(words, word, 0);
  Atomics.compareExchange(control, ${CONTROL.touchFrom}, page, page + 1);
  return true;
}

function serve() {
  for (let idle = 0; ; idle++) {
    const offer = Atomics.load(control, ${CONTROL.offer});
    if (offer < ${TASK} || thread >= offer % ${TASK}) {
      if (!touchPage() && idle > ${SPINS}) Atomics.wait(control, ${CONTROL.offer}, offer);
      continue;
    }
    const found = Atomics.compareExchange(control, ${CONTROL.offer}, offer, offer - ${TASK});
    if (found !== offer) continue;
    try {
      perform(Math.floor(offer / ${TASK}));
    } catch {
      Atomics.store(control, ${CONTROL.failed}, 1);
      return;
    } finally {
      if (Atomics.sub(control, ${CONTROL.unfinished}, 1) === 1) {
        Atomics.notify(control, ${CONTROL.unfinished});
      }
    }
    idle = 0;
  }
}

serve();
`;

/** Gives nothing if the system refuses a thread; the main one then does the work. */
export function startWorker(setup: WorkerSetup): WorkerHandle | undefined {
  try {
    const worker = new Worker(WORKER_SOURCE, { eval: true, workerData: setup, execArgv: [] });
    worker.unref();
    // Only a failure to start ends up here, and such a worker never held a task.
    worker.on("error", () => worker.unref());
    return {
      send: (module) => worker.postMessage(module),
      stop: () => void worker.terminate(),
    };
  } catch {
    return undefined;
  }
}
