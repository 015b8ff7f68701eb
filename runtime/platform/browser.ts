import { InputError } from "../errors.ts";
import type { Host } from "./host.ts";

/** A page has no disk, so files are read from and written to this map, by path. */
export const files: Map<string, Uint8Array> = new Map();

export const host: Host = {
  readFile(path: string): Uint8Array {
    const content = files.get(path);
    if (content !== undefined) return content;
    throw new InputError(`cannot read ${path}: the page was given no such file`);
  },
  writeFile(path: string, content: Uint8Array | string): void {
    files.set(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
  },
  compileWasm(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
    return new WebAssembly.Module(bytes);
  },
  usualThreads(): number {
    return 1;
  },
  startWorker(): undefined {
    return undefined;
  },
};
