/**
 * The compiler, from text to kernels.
 *
 *   check   text → a program, and integrals differentiated and sorted by domain
 *   lower   each integral → the kernel IR
 *   emit    the IR → TypeScript and WebAssembly, each printed when first asked for
 */
import type { Model } from "../runtime/description.ts";
import { InputError } from "../runtime/errors.ts";
import { joinPath } from "../runtime/io/path.ts";
import { type RunOptions, Simulation } from "../runtime/solve/simulation.ts";
import {
  type CheckedForm,
  type CheckOptions,
  check,
  type Files,
  type Settings,
} from "./check/index.ts";
import { checkUfl, type UflForms } from "./check/ufl/index.ts";
import { type Diagnostic, formatDiagnostic } from "./diagnostics.ts";
import { emitKernel } from "./emit/kernel.ts";
import { hostFiles, isUflFile, requireRunnable } from "./files.ts";
import { lower } from "./kernel/index.ts";
import type { KernelIr } from "./kernel/ir.ts";
import { execute } from "./program/execute.ts";
import { parseSetting } from "./syntax/units.ts";

export interface CompileOptions {
  /** The form's path: messages name it, and its imports and meshes are found beside it. */
  readonly file?: string;
  /** Values for its params. A number may also be given as text, with a unit. */
  readonly settings?: Settings;
  readonly files?: Files;
  readonly assemblesLocals?: CheckOptions["assemblesLocals"];
}

export interface CompiledForm {
  readonly file: string;
  readonly checked: CheckedForm;
  /** Only for a UFL file. */
  readonly ufl?: UflForms;
  /** For each integral, the IR of each of its kernels. */
  readonly lowered: ReadonlyMap<string, readonly KernelIr[]>;
  readonly model: Model;
  readonly settings: Settings;
  readonly files: Files;
  readonly warnings: readonly Diagnostic[];
  readonly sources: ReadonlyMap<string, string>;
}

/** All that is wrong with a form. Its message shows each finding with its source line. */
export class FormError extends InputError {
  override readonly name: string = "FormError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[], sources: ReadonlyMap<string, string>) {
    super(
      diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, sources)).join("\n"),
      diagnostics[0]?.place,
    );
    this.diagnostics = diagnostics;
  }
}

export function compileForm(source: string, options: CompileOptions = {}): CompiledForm {
  const { file = "input.form", settings = {}, files = hostFiles(), assemblesLocals } = options;
  const read: typeof checkUfl = isUflFile(file) ? checkUfl : check;
  const checkOptions = { file, settings, files, assemblesLocals };
  const { form: checked, ufl, diagnostics, sources } = read(source, checkOptions);
  if (checked === undefined) throw new FormError(diagnostics, sources);
  const setting = { mesh: checked.model.signature, names: checked.names };
  const lowered = new Map<string, readonly KernelIr[]>();
  for (const job of checked.jobs) lowered.set(job.integral.name, lower(job, setting, lowered));
  const kernels = Object.fromEntries(
    [...lowered].map(([name, variants]) => [name, variants.map(emitKernel)]),
  );
  const model = { ...checked.model, kernels };
  return { file, checked, ufl, lowered, model, settings, files, warnings: diagnostics, sources };
}

/** Settings as a run takes them: text for a numeric param is read as a number, with its unit. */
export function typedSettings({ params }: Pick<Model, "params">, settings: Settings): Settings {
  const entries = Object.entries(settings).map(([name, value]) => {
    const isText = typeof params.find((param) => param.name === name)?.fallback === "string";
    return [name, isText ? String(value) : typeof value === "string" ? parseSetting(value) : value];
  });
  return Object.fromEntries(entries);
}

/** Runs the form's statements; `settings` replace those that it was compiled with. */
export async function runForm(
  form: CompiledForm,
  settings: Settings = form.settings,
  options: RunOptions = {},
): Promise<Simulation> {
  requireRunnable(form.file);
  const simulation = new Simulation(form.model, typedSettings(form.model, settings), {
    folder: joinPath(form.file, ".."),
    readMesh: form.files.readMesh,
    ...options,
  });
  try {
    await execute(simulation, form.checked.program);
  } finally {
    simulation.rest();
  }
  return simulation;
}
