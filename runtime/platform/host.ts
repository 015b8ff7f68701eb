import type { WorkerHandle, WorkerSetup } from "./pool-protocol.ts";

/**
 * All that the runtime needs from its surroundings. `import { host } from "#host"` gives the one
 * for Node, or the one for a browser when bundled for it.
 */
export interface Host {
  /** Throws an `InputError` that names the path when the file cannot be read. */
  readFile(path: string): Uint8Array;
  /** Writes the file whole or not at all, making its folder if need be. */
  writeFile(path: string, content: Uint8Array | string): void;
  /**
   * With `optimise`, the engine's optimising compiler runs at once where it can be told to.
   * That costs milliseconds, and pays when the code will run for longer than that.
   */
  compileWasm(bytes: Uint8Array<ArrayBuffer>, optimise: boolean): WebAssembly.Module;
  /** Meshes a `.geo` script and returns the MSH file. Absent where no program can be run. */
  runGmsh?(path: string): Uint8Array;
  /** How many threads a run takes unless it is told. */
  usualThreads(): number;
  /** Starts a thread for a `WorkerPool`, or gives nothing where there are no threads. */
  startWorker(setup: WorkerSetup): WorkerHandle | undefined;
}
