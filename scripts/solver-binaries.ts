import type { Plugin } from "esbuild";
import { MODULE_NAMES, solverBinary } from "../runtime/linalg/direct/sources/binary.ts";

/** Assembles the direct solver's WebAssembly while bundling, which would take each run 0.2 s. */
export const solverBinaries: Plugin = {
  name: "solver-binaries",
  setup(build): void {
    build.onLoad({ filter: /direct[\\/]sources[\\/]binary\.ts$/ }, () => {
      const encoded = MODULE_NAMES.map((name) => [
        name,
        Buffer.from(solverBinary(name)).toString("base64"),
      ]);
      const contents = `
        const BINARIES = ${JSON.stringify(Object.fromEntries(encoded))};
        export function solverBinary(name) {
          const text = BINARIES[name];
          if (typeof Buffer === "function") return new Uint8Array(Buffer.from(text, "base64"));
          return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
        }`;
      return { contents };
    });
  },
};
