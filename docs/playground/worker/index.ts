/** A worker takes one job at a time. The page stops a job by ending its worker. */
import { predefined } from "../../../compiler/check/builtins/index.ts";
import { formatDiagnostic } from "../../../compiler/diagnostics.ts";
import { FormError } from "../../../compiler/pipeline.ts";
import { WeakformError } from "../../../runtime/errors.ts";
import type { Fault, Job, Reply } from "../protocol.ts";
import { provideFiles } from "./files.ts";
import { checkJob, runJob } from "./jobs.ts";

const PROGRESS_EVERY_MS = 80;
let toldAt = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function tell(text: string): void {
  if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
  toldAt = performance.now();
  reply({ kind: "progress", text });
}

function explanationOf(error: unknown): string {
  if (error instanceof WeakformError) return error.message;
  if (error instanceof RangeError && /allocat|array length|memory/i.test(error.message))
    return "out of memory; use a coarser mesh or a lower degree";
  return `weakform itself failed: ${String(error)}`;
}

function faultOf(error: unknown, { file, text }: Job): Fault {
  if (error instanceof FormError) return { message: error.message, diagnostics: error.diagnostics };
  const place = error instanceof WeakformError ? error.place : undefined;
  const diagnostic = { severity: "error", message: explanationOf(error), place } as const;
  return {
    message: formatDiagnostic(diagnostic, new Map([[file, text]])),
    diagnostics: [diagnostic],
  };
}

addEventListener("message", async ({ data: asked }: MessageEvent<Job>) => {
  try {
    const job = await provideFiles(asked);
    reply(job.kind === "check" ? checkJob(job) : await runJob(job, tell));
  } catch (error) {
    reply({ kind: "failed", ...faultOf(error, asked) });
  }
});

const names = [...predefined().values];
reply({
  kind: "ready",
  functions: names.filter(([, value]) => value.kind === "function").map(([name]) => name),
  values: names.filter(([, value]) => value.kind !== "function").map(([name]) => name),
});
