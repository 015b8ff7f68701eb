/*
 * What generated modules use, and nothing else should: this file, the descriptions and the methods
 * of `Simulation`. Modules of earlier releases depend on all three, so they may only gain optional
 * members. When modules start to need such a member, raise `FORMAT` in format.ts.
 */
import { inflateSync } from "fflate";
import type { Place } from "../errors.ts";
import type { ElementKernel, Kernel, KernelLayout } from "../kernel.ts";

export type * from "../description.ts";
export type { ElementName } from "../element/element.ts";
export { erf } from "../special-functions.ts";
export { requireFormat } from "./format.ts";
export { type LibraryForm, onMesh } from "./library.ts";
export { type Form, prepare, run } from "./run.ts";

export function placesIn(file: string): (line: number, column: number, length?: number) => Place {
  return (line, column, length) => ({ file, line, column, length });
}

/** `encoded` gives the kernel's WebAssembly, deflated and in base 64. */
export function kernel(
  layout: KernelLayout,
  compute: ElementKernel,
  encoded: () => string,
): Kernel {
  let bytes: Uint8Array<ArrayBuffer> | undefined;
  function decode(): Uint8Array<ArrayBuffer> {
    const text = atob(encoded());
    const deflated = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) deflated[index] = text.charCodeAt(index);
    return new Uint8Array(inflateSync(deflated));
  }
  return { layout, typescript: () => compute, wasm: () => (bytes ??= decode()) };
}

/** A folder given relative to a module. A module that is not a file has no folder but ".". */
export function folderBeside(moduleUrl: string, relative: string): string {
  if (!moduleUrl?.startsWith("file:")) return ".";
  const path = decodeURIComponent(new URL(".", moduleUrl).pathname);
  return path.replace(/^\/(?=[a-z]:\/)/i, "") + relative;
}
export type { Plot } from "../plot/plotter.ts";
