/** Results go to standard output; progress, warnings and errors to standard error. */
import { host } from "#host";
import { InputError, type Place, WeakformError } from "../../runtime/errors.ts";
import { decodeText } from "../../runtime/io/text.ts";
import type { Progress } from "../../runtime/solve/simulation.ts";
import { type Diagnostic, formatDiagnostic } from "../diagnostics.ts";
import { FormError } from "../pipeline.ts";
import { progressLine } from "./results.ts";

export const EXIT = { success: 0, failure: 1, badInput: 2 } as const;

/** A quick run shows no progress at all. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

let drawnAt: number | undefined;

export function clearProgress(): void {
  if (drawnAt !== undefined) process.stderr.write(CLEAR_LINE);
  drawnAt = undefined;
}

/** Solves of this many unknowns may be long, so they are announced however early they come. */
const LARGE = 100_000;

export function showProgress(progress: Progress): void {
  const now = performance.now();
  const early = now < QUIET_MS || (drawnAt !== undefined && now - drawnAt < REDRAW_MS);
  if ((early && progress.unknowns < LARGE) || !process.stderr.isTTY) return;
  const line = progressLine(progress).slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(CLEAR_LINE + line);
  drawnAt = now;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function printError(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

/** The text of the file at a place, if it can still be read. */
function sourceAt(place: Place | undefined): Map<string, string> {
  try {
    return new Map(place ? [[place.file, decodeText(host.readFile(place.file), place.file)]] : []);
  } catch {
    return new Map();
  }
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  printError(formatDiagnostic(diagnostic, sourceAt(diagnostic.place)));
}

function explanation(error: unknown): string {
  if (error instanceof FormError) return error.message;
  if (error instanceof WeakformError) {
    const { message, place } = error;
    return formatDiagnostic({ severity: "error", message, place }, sourceAt(place));
  }
  if (error instanceof RangeError && /allocation|array length|memory/i.test(error.message)) {
    return "error: out of memory; use a coarser mesh or a lower degree";
  }
  const detail = error instanceof Error && process.env.WEAKFORM_DEBUG ? error.stack : String(error);
  return (
    `error: weakform itself failed: ${detail}\n` +
    "Please report this with the form file; WEAKFORM_DEBUG=1 shows where"
  );
}

export function describeError(error: unknown): { message: string; code: number } {
  return {
    message: explanation(error),
    code: error instanceof InputError ? EXIT.badInput : EXIT.failure,
  };
}

/** Explains an error, and gives the exit code for it. */
export function explainError(error: unknown): number {
  const { message, code } = describeError(error);
  printError(message);
  return code;
}
