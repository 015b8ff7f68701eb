/** Builds `dist/`: compiles the grammar, then bundles the command line. */
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { compileGrammar } from "./grammar.ts";

compileGrammar();
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { cli: "compiler/cli/main.ts" },
  outdir: "dist",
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
      'import { createRequire } from "node:module";',
      "const require = createRequire(import.meta.url);",
    ].join("\n"),
  },
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);
