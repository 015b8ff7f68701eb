import { joinPath } from "../../runtime/io/path.ts";
import type { Files, Settings } from "../check/index.ts";
import { hostFiles } from "../files.ts";
import { type CompiledForm, compileForm } from "../pipeline.ts";
import { printDiagnostic } from "./terminal.ts";

/** Compiles a form file, showing its warnings. */
export function loadForm(
  path: string,
  settings: Settings,
  files: Files = hostFiles(),
): CompiledForm {
  const file = joinPath(path);
  const form = compileForm(files.readText(file), { file, settings, files });
  for (const warning of form.warnings) printDiagnostic(warning);
  return form;
}
