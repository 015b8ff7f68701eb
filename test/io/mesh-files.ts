import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { InputError } from "../../runtime/errors.ts";
import { parseMesh } from "../../runtime/io/read-mesh.ts";
import type { Mesh } from "../../runtime/mesh/index.ts";

export function fixturePath(name: string): string {
  return fileURLToPath(new URL(`meshes/${name}`, import.meta.url));
}

export function fixture(name: string): Buffer {
  return readFileSync(fixturePath(name));
}

export function parse(content: string | Uint8Array): Mesh {
  return parseMesh(typeof content === "string" ? Buffer.from(content) : content, "file");
}

/** The message of the `InputError` that `action` throws, after its line and column if it has any. */
export function diagnostic(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.place
      ? `${error.place.line}:${error.place.column}: ${error.message}`
      : error.message;
  }
  return "no error";
}

export function near(values: readonly number[], digits = 9): unknown[] {
  return values.map((value) => expect.closeTo(value, digits));
}
