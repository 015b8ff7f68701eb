/* `weakform`: the compiler as a library. */
import { dirname } from "node:path";
import { type FormsOnMesh, type MeshOptions, onMesh } from "../runtime/api/library.ts";
import { prepare, type RunOptions, type RunResult, run } from "../runtime/api/run.ts";
import type { System } from "../runtime/api/system.ts";
import { InputError } from "../runtime/errors.ts";
import type { Kernel } from "../runtime/kernel.ts";
import type { Mesh } from "../runtime/mesh/index.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { requireRunnable } from "./files.ts";
import { compileForm, typedSettings } from "./pipeline.ts";
import { execute } from "./program/execute.ts";

export { FormError } from "./pipeline.ts";
export type { Diagnostic };

export type Params = Readonly<Record<string, number | string>>;

export interface CompileOptions {
  /** The form's path: messages name it, and its imports and meshes are found beside it. */
  readonly file?: string;
  /** As `--set` gives them: they fix the params that decide structure, and become defaults. */
  readonly params?: Params;
}

/** What a generated module exports, without its types. */
export interface Form {
  run(params?: Params, options?: RunOptions): Promise<RunResult>;
  prepare(params?: Params, options?: RunOptions): Promise<System>;
  /** For a UFL file, in place of `run` and `prepare`. */
  onMesh(mesh: Mesh, options?: MeshOptions): FormsOnMesh;
  readonly kernels: Readonly<Record<string, Kernel>>;
  readonly warnings: readonly Diagnostic[];
  /** The module that `weakform build` would write to `folder`, by default the form's own. */
  toModule(folder?: string): Promise<string>;
}

/** Throws a `FormError` that lists all that is wrong with the source. */
export function compile(source: string, options: CompileOptions = {}): Form {
  if (typeof source !== "string") {
    throw new InputError(
      '`compile` takes the text of a form; read a file with the encoding "utf8"',
    );
  }
  const form = compileForm(source, { file: options.file, settings: options.params });
  const { model, checked, settings, warnings } = form;
  const folder = dirname(form.file);

  async function runWith(params: Params = {}, runOptions?: RunOptions): Promise<RunResult> {
    requireRunnable(form.file);
    const given = Object.entries(params).filter(([, value]) => value !== undefined);
    const all = typedSettings(model, { ...settings, ...Object.fromEntries(given) });
    return run({ model, folder }, all, runOptions, (simulation) =>
      execute(simulation, checked.program),
    );
  }

  const kernels = Object.values(model.kernels).flat();
  return {
    run: runWith,
    prepare: (params, runOptions) => prepare(runWith, params, runOptions),
    onMesh(mesh: Mesh, meshOptions?: MeshOptions): FormsOnMesh {
      if (form.ufl) return onMesh({ model, library: form.ufl.library }, mesh, meshOptions);
      throw new InputError("`onMesh` is for UFL files, named by `file`; for this form call `run`");
    },
    kernels: Object.fromEntries(kernels.map((kernel) => [kernel.layout.name, kernel])),
    warnings,
    async toModule(target: string = folder): Promise<string> {
      const { emitModule } = await import("./emit/module/index.ts");
      return emitModule(form, target);
    },
  };
}
