/** Builds `dist/`, or the folder given: the grammar, then the command line and the library. */
import { cpSync, rmSync } from "node:fs";
import { bundleCli } from "./bundle/cli.ts";
import { bundleLibrary } from "./bundle/library.ts";
import { bundlePlayground } from "./bundle/playground.ts";
import { writeDeclarations } from "./declarations.ts";
import { compileGrammar } from "./grammar.ts";
import { writeNotices } from "./notices.ts";

const outdir = process.argv[2] ?? "dist";
compileGrammar();
if (outdir === "dist") rmSync(outdir, { recursive: true, force: true });
await Promise.all([
  writeDeclarations(outdir),
  bundleCli(outdir),
  bundleLibrary(outdir),
  bundlePlayground(outdir),
]);
cpSync("editors", `${outdir}/editors`, { recursive: true });
writeNotices(outdir);
