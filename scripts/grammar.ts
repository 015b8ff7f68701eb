/** Compiles compiler/syntax/grammar.ne to grammar.js. Run it, or call `compileGrammar`. */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../compiler/syntax/grammar.ne", import.meta.url));
const TARGET = SOURCE.replace(/\.ne$/, ".js");

export function compileGrammar(): void {
  const nearleyc = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
  const code = execFileSync(process.execPath, [nearleyc, SOURCE], { encoding: "utf8" });
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8") === code) return;
  // Renaming means that a test run which is importing the grammar never sees half of it.
  const partial = `${TARGET}.${process.pid}`;
  writeFileSync(partial, code);
  renameSync(partial, TARGET);
}

/** The name by which vitest calls a global setup. */
export const setup: () => void = compileGrammar;

if (process.argv[1] === fileURLToPath(import.meta.url)) compileGrammar();
