/** Builds `dist/`, or the folder given: compiles the grammar, then bundles the command line. */
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { compileGrammar } from "./grammar.ts";
import { solverBinaries } from "./solver-binaries.ts";

const outdir = process.argv[2] ?? "dist";
compileGrammar();
if (outdir === "dist") rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: { cli: "compiler/cli/main.ts" },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["ts-morph"],
  banner: {
    // Bundled CommonJS packages still call `require` for Node's own modules.
    js: [
      "#!/usr/bin/env node",
      'import { createRequire as makeRequire } from "node:module";',
      "const require = makeRequire(import.meta.url);",
    ].join("\n"),
  },
  plugins: [solverBinaries],
  logLevel: "warning",
});
chmodSync(`${outdir}/cli.js`, 0o755);
