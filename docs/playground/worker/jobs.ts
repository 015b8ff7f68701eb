/** Checks and runs forms, with the compiler and the kernels that the command line uses. */
import type { Settings } from "../../../compiler/check/index.ts";
import { progressLine, type Run, summaryLine } from "../../../compiler/cli/results.ts";
import { sweepOf } from "../../../compiler/cli/settings.ts";
import { printKernelFunction } from "../../../compiler/emit/typescript/index.ts";
import type { KernelIr } from "../../../compiler/kernel/ir.ts";
import { type CompiledForm, compileForm, runForm } from "../../../compiler/pipeline.ts";
import { computesNothing } from "../../../compiler/program/program.ts";
import { picturesOf, resultsOf } from "../../../compiler/report/contents.ts";
import { typesetProblems } from "../../../compiler/report/latex/problems.ts";
import { html } from "../../../compiler/report/page/html.ts";
import {
  chartsHtml,
  picturesHtml,
  problemsHtml,
  resultsHtml,
} from "../../../compiler/report/page/sections.ts";
import { files } from "../../../runtime/platform/browser.ts";
import { ParamValues } from "../../../runtime/solve/params.ts";
import type { Progress } from "../../../runtime/solve/simulation.ts";
import type { Checked, Job, Param, Solved } from "../protocol.ts";

const DEFINITIONS_ONLY: Solved = {
  kind: "solved",
  summary: "Nothing to solve",
  picturesHtml:
    html`<p>Give this form a mesh and a <code>solve</code>, or open one that imports it.</p>`
      .source,
  resultsHtml: "",
  files: [],
};

function sweepFor({ settings }: Job): Settings[] {
  return sweepOf(Object.entries(settings).map(([name, value]) => `${name}=${value}`));
}

function kernelSource(ir: KernelIr): string {
  const { name, docs, parameters, statements, scratch } = printKernelFunction(ir);
  return [
    ...docs.flatMap((text) => text.split("\n")).map((line) => `// ${line}`),
    ...scratch.map((array) => `const ${array.name} = ${array.initializer};`),
    `function ${name}(${parameters.map((parameter) => parameter.name).join(", ")}) {`,
    ...statements.map((line) => `  ${line}`),
    "}",
  ].join("\n");
}

function paramsOf({ model }: CompiledForm): Param[] {
  const free = model.params.map((param) => ({ ...param, fixed: undefined }));
  const { values } = new ParamValues(free, {}, ".");
  return model.params.map(({ name, fixed }) => {
    return { name, value: values[name], structural: fixed !== undefined };
  });
}

export function checkJob(job: Job): Checked {
  const form = compileForm(job.text, { file: job.file, settings: sweepFor(job)[0] });
  const kernels = [...form.lowered.values()].flat();
  return {
    kind: "checked",
    diagnostics: form.warnings,
    params: paramsOf(form),
    problemsHtml: problemsHtml(typesetProblems(form.checked)).source,
    kernels: kernels.map((ir) => ({ name: ir.layout.name, source: kernelSource(ir) })),
  };
}

export async function runJob(job: Job, tell: (text: string) => void): Promise<Solved> {
  const sweep = sweepFor(job);
  const swept = Object.keys(sweep[0]).filter((name) =>
    sweep.some((one) => one[name] !== sweep[0][name]),
  );
  const runs: Run[] = [];
  let pictures = "";
  for (const settings of sweep) {
    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    const form = compileForm(job.text, { file: job.file, settings });
    if (computesNothing(form.checked.program)) return DEFINITIONS_ONLY;
    const compile = elapsed();
    const onProgress = (progress: Progress): void => tell(progressLine(progress));
    const simulation = await runForm(form, settings, { threads: 1, onProgress });
    const summary = simulation.summary();
    const seconds = { compile, ...summary.seconds, total: elapsed() };
    runs.push({ ...summary, dimension: form.model.signature.dimension, seconds });
    if (runs.length === sweep.length)
      pictures = picturesHtml(picturesOf(simulation, job.edges)).source;
  }
  const last = runs[runs.length - 1];
  const results = resultsOf(runs, swept);
  return {
    kind: "solved",
    summary: summaryLine(last),
    picturesHtml: pictures,
    resultsHtml: html`${resultsHtml(results)}${chartsHtml(results.newton)}`.source,
    files: [...files]
      .filter(([path]) => last.files.includes(path) && !path.endsWith(".pvd"))
      .map(([path, content]) => ({ name: path.slice(path.lastIndexOf("/") + 1), content })),
  };
}
