/** Builds `dist/`, or the folder given: compiles the grammar, then bundles the command line. */
import { rmSync } from "node:fs";
import { bundleCli } from "./bundle-cli.ts";
import { compileGrammar } from "./grammar.ts";

const outdir = process.argv[2] ?? "dist";
compileGrammar();
if (outdir === "dist") rmSync(outdir, { recursive: true, force: true });
await bundleCli(outdir);
