import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "../../compiler/check/index.ts";
import { compileForm } from "../../compiler/pipeline.ts";
import { type VerifyOptions, verifyForm } from "../../compiler/verify/index.ts";
import { loadReference } from "../../compiler/verify/reference/load.ts";

export function referenceForm(name: string, settings: Settings = {}) {
  const file = `test/reference/forms/${name}.form`;
  return compileForm(readFileSync(file, "utf8"), { file, settings });
}

export function verifyText(source: string, options: VerifyOptions = {}) {
  return verifyForm(compileForm(source, { file: "test.form" }), options);
}

/** A file of `test/reference`, some of its text, and what replaces that everywhere. */
export type Edit = readonly [file: string, before: string, after: string];

/** Loads a reference from a copy of `test/reference` with these edits. */
export function editedReference(folder: string, name: string, edits: readonly Edit[]) {
  cpSync("test/reference", folder, { recursive: true });
  for (const [file, before, after] of edits) {
    const path = join(folder, `${file}.ts`);
    const text = readFileSync(path, "utf8");
    if (!text.includes(before)) throw new Error(`${file}.ts does not hold ${before}`);
    writeFileSync(path, text.replaceAll(before, after));
  }
  return loadReference(join(folder, `${name}.ts`));
}
