import type { Plugin } from "esbuild";
import { MODULE_NAMES, wasmBinary } from "../../runtime/wasm/binary.ts";

/** Assembles the runtime's own WebAssembly while bundling, which would take each run 0.2 s. */
export const wasmBinaries: Plugin = {
  name: "wasm-binaries",
  setup(build): void {
    build.onLoad({ filter: /runtime[\\/]wasm[\\/]binary\.ts$/ }, () => {
      const encoded = MODULE_NAMES.map((name) => [
        name,
        Buffer.from(wasmBinary(name)).toString("base64"),
      ]);
      const contents = `
        const BINARIES = ${JSON.stringify(Object.fromEntries(encoded))};
        export function wasmBinary(name) {
          const text = BINARIES[name];
          if (typeof Buffer === "function") return new Uint8Array(Buffer.from(text, "base64"));
          return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
        }`;
      return { contents };
    });
  },
};
