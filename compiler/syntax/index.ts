/**
 * Form text to syntax tree: lexer.ts makes tokens, layout/ joins them into logical lines, blocks.ts
 * nests the lines and reads each with grammar.ne, and messages/ explains what does not fit.
 */
import type { Diagnostic } from "../diagnostics.ts";
import type { Statement } from "./ast.ts";
import { readFile } from "./blocks.ts";
import { matchBrackets } from "./layout/brackets.ts";
import { logicalLines } from "./layout/lines.ts";
import { pythonLine, pythonTokens } from "./layout/python.ts";
import { tokenize } from "./lexer.ts";
import { MAX_CHARACTERS, MAX_ERRORS } from "./limits.ts";
import { errorAt } from "./token.ts";

export interface Parsed {
  /** Lines with an error are left out. */
  readonly statements: readonly Statement[];
  /** In the order of the file. */
  readonly diagnostics: readonly Diagnostic[];
}

function refusal(text: string): string | undefined {
  if (text.length > MAX_CHARACTERS) {
    return `this file has ${text.length} characters, and a form may have ${MAX_CHARACTERS}; keep bulk data in files for \`read_mesh\` or \`read_grid\``;
  }
  if (text.includes("\0")) return "this file is not text; give a form file, saved as UTF-8";
  if (/^\s*\$MeshFormat/.test(text)) {
    return "this file is a Gmsh mesh; give a form file that reads it with `read_mesh`";
  }
  return undefined;
}

export function parse(text: string, file: string, language: "form" | "python" = "form"): Parsed {
  const refused = refusal(text);
  if (refused !== undefined) {
    return { statements: [], diagnostics: [errorAt({ file, line: 1, column: 1 }, refused)] };
  }
  const tokens = tokenize(text, file);
  matchBrackets(tokens);
  const diagnostics: Diagnostic[] = [];
  const lines =
    language === "form" ? logicalLines(tokens) : logicalLines(pythonTokens(tokens)).map(pythonLine);
  const statements = readFile(lines, diagnostics);
  diagnostics.sort((a, b) => (a.place?.line ?? 0) - (b.place?.line ?? 0));
  if (diagnostics.length >= MAX_ERRORS) {
    const message = `stopped reading ${file} after ${diagnostics.length} errors; is it a form file?`;
    diagnostics.push({ severity: "error", message, place: undefined });
  }
  return { statements, diagnostics };
}
