/**
 * Verification: a form's compiled kernels against a plain interpreter, and against a reference.
 *
 *   basis        physical basis functions, by Taylor arithmetic
 *   interpreter  integrands, point by point in dual numbers
 *   cases        seeded random cells, states and numbers
 *   kernels      both backends against the interpreter; the Taylor test; local operators
 *   reference    element vectors and matrices against the user's own routines
 *   explain      why such a routine disagrees
 */
import { InputError } from "../../runtime/errors.ts";
import type { CompiledForm } from "../pipeline.ts";
import { Random } from "./cases/random.ts";
import { settingOf } from "./cases/setting.ts";
import { checkKernels } from "./kernels/check.ts";
import { checkLocals, withPlainLocals } from "./kernels/locals.ts";
import { type ComparisonOptions, compareWithReference } from "./reference/compare.ts";
import type { Routines } from "./reference/contract.ts";
import { scaffold } from "./reference/scaffold.ts";
import type { Verification } from "./result.ts";

export interface VerifyOptions extends ComparisonOptions {
  /** Chooses the random cells and states. */
  readonly seed?: number;
  readonly against?: Routines;
}

export function verifyForm(form: CompiledForm, options: VerifyOptions = {}): Verification {
  const { seed = 1, against, tolerance } = options;
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`the tolerance must lie between 0 and 1, but is ${tolerance}`);
  }
  const setting = settingOf(withPlainLocals(form), new Random(String(seed)));
  const reference = against && compareWithReference(setting, against, options);
  const kernels = [...checkKernels(setting), ...checkLocals(setting, form)];
  const checks = [...kernels, ...(reference?.checks ?? [])];
  const passed = checks.every(({ status }) => status === "passed");
  return { file: form.file, seed, passed, kernels, ...(reference && { reference }) };
}

/** The source of a reference for one `solve`, whose routines still return zeros. */
export function scaffoldReference(form: CompiledForm, solve?: number): string {
  return scaffold(settingOf(withPlainLocals(form), new Random("")), solve);
}
