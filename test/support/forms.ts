import { readFileSync } from "node:fs";
import type { Settings } from "../../compiler/check/index.ts";
import { hostFiles } from "../../compiler/files.ts";
import { compileForm, FormError, runForm } from "../../compiler/pipeline.ts";
import type { RunOptions } from "../../runtime/solve/simulation.ts";

/** Runs form text. */
export async function runText(source: string, settings: Settings = {}, options: RunOptions = {}) {
  const form = compileForm(source, { file: "test.form", settings });
  return (await runForm(form, settings, options)).summary();
}

/** Runs a form file, given from the project's root. */
export async function runFile(file: string, settings: Settings = {}, options: RunOptions = {}) {
  const form = compileForm(readFileSync(file, "utf8"), { file, settings });
  return (await runForm(form, settings, { out: "out/test", ...options })).summary();
}

/** Each finding as "line:column: message". `others` are the files that the form may import. */
export function findings(source: string, others: Record<string, string> = {}) {
  const files = hostFiles();
  const readText = (path: string) => others[path] ?? files.readText(path);
  try {
    compileForm(source, { file: "test.form", files: { ...files, readText } });
    return [];
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    return error.diagnostics.map(
      ({ place, message }) => `${place?.line}:${place?.column}: ${message}`,
    );
  }
}

/** The p in error ∝ hᵖ, between two meshes of which the second is twice as fine. */
export function observedOrder(coarse: number, fine: number) {
  return Math.log2(coarse / fine);
}
