/** Bundles the entry points that programs import, into `lib/`. */
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { wasmBinaries } from "./wasm-binaries.ts";

export const ENTRY_POINTS: Readonly<Record<string, string>> = {
  index: "compiler/index.ts",
  runtime: "runtime/index.ts",
  vite: "compiler/plugin/vite.ts",
  vitest: "compiler/verify/vitest.ts",
};

const COMMON: BuildOptions = {
  bundle: true,
  format: "esm",
  external: [...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }), "koffi"],
  plugins: [wasmBinaries],
  logLevel: "warning",
};

export async function bundleLibrary(outdir: string): Promise<void> {
  await Promise.all([
    // The entry points share chunks, so that a process has one copy of each class.
    build({
      ...COMMON,
      entryPoints: ENTRY_POINTS,
      outdir: join(outdir, "lib"),
      splitting: true,
      platform: "node",
      target: "node20",
    }),
    build({
      ...COMMON,
      entryPoints: { "runtime.browser": ENTRY_POINTS.runtime },
      outdir: join(outdir, "lib"),
      chunkNames: "browser-[hash]",
      splitting: true,
      platform: "browser",
      target: "es2023",
    }),
  ]);
}
