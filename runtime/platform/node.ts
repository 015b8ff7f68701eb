import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { setFlagsFromString } from "node:v8";
import { InputError } from "../errors.ts";
import type { Host } from "./host.ts";
import { runGmsh } from "./node-gmsh.ts";
import { startWorker } from "./node-worker.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file; check the path",
  EISDIR: "it is a folder; name a file",
  ENOTDIR: "a part of its path is not a folder; check the path",
  EEXIST: "a part of its path is not a folder; check the path",
  EACCES: "permission was denied; choose another place or change its permissions",
  ENOSPC: "the disk is full; free some space",
};

function reason(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return ("code" in error ? REASONS[String(error.code)] : undefined) ?? error.message;
}

function readFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${reason(error)}`);
  }
}

function writeFile(path: string, content: Uint8Array | string): void {
  const draft = `${path}.${process.pid}.partial`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${reason(error)}`);
  }
}

/** A custom section with no name and no content. */
const EMPTY_SECTION = [0, 1, 0];

function compileWasm(bytes: Uint8Array<ArrayBuffer>, optimise: boolean): WebAssembly.Module {
  if (!optimise) return new WebAssembly.Module(bytes);
  // Given bytes that it has seen, V8 hands back the module that it has, baseline code and all.
  const distinct = new Uint8Array(bytes.length + EMPTY_SECTION.length);
  distinct.set(bytes);
  distinct.set(EMPTY_SECTION, bytes.length);
  // V8 otherwise starts with baseline code, and never replaces it inside a running loop.
  const flags = ["liftoff", "wasm-lazy-compilation", "wasm-dynamic-tiering"];
  for (const flag of flags) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(distinct);
  } finally {
    for (const flag of flags) setFlagsFromString(`--${flag}`);
  }
}

/** More threads than this seldom help a factorisation that fits in 4 GB. */
const USUAL_THREADS = 8;

function usualThreads(): number {
  return Math.min(availableParallelism(), USUAL_THREADS);
}

export const host: Host = { readFile, writeFile, compileWasm, runGmsh, usualThreads, startWorker };
