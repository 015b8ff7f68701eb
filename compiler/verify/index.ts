/**
 * Verification: a form's compiled kernels against a plain interpreter, and against a reference.
 *
 *   basis        physical basis functions, by Taylor arithmetic
 *   interpreter  integrands, point by point in dual numbers
 *   cases        seeded random cells, states and numbers
 *   kernels      both backends against the interpreter; the Taylor test
 */
import type { CompiledForm } from "../pipeline.ts";
import { Random } from "./cases/random.ts";
import { settingOf } from "./cases/setting.ts";
import { checkKernels } from "./kernels/check.ts";
import type { Verification } from "./result.ts";

export interface VerifyOptions {
  /** Chooses the random cells and states. */
  readonly seed?: number;
}

export function verifyForm(form: CompiledForm, { seed = 1 }: VerifyOptions = {}): Verification {
  const kernels = checkKernels(settingOf(form, new Random(String(seed))));
  const passed = kernels.every(({ status }) => status === "passed");
  return { file: form.file, seed, passed, kernels };
}
