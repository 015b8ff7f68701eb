/* `weakform/vitest`: importing it adds the matcher `toVerify`, which does what `weakform verify` does. */
import { expect } from "vitest";
import { InputError } from "../../runtime/errors.ts";
import { joinPath } from "../../runtime/io/path.ts";
import { hostFiles } from "../files.ts";
import { compileForm } from "../pipeline.ts";
import { verifyForm } from "./index.ts";
import type { Routines } from "./reference/contract.ts";
import { printVerification } from "./report.ts";

export type * from "./reference/contract.ts";

export interface VerifyOptions {
  /** Your element routines, usually a module imported with `import * as`. */
  readonly against?: Routines;
  /** As `--set` gives them. */
  readonly params?: Readonly<Record<string, number | string>>;
  readonly seed?: number;
  /** Which of the form's `solve` statements the routines are for, counted from 1. */
  readonly solve?: number;
  /** The largest difference from the routines, relative to the largest entry of a block. */
  readonly tolerance?: number;
}

declare module "vitest" {
  interface Matchers<T> {
    /** For the path of a form: its kernels agree with the interpreter, and with your routines. */
    toVerify(options?: VerifyOptions): T;
  }
}

expect.extend({
  toVerify(path: unknown, { params: settings, ...options }: VerifyOptions = {}) {
    if (typeof path !== "string") {
      throw new InputError(
        `\`toVerify\` needs the path of a form file, but was given ${typeof path}`,
      );
    }
    const [file, files] = [joinPath(path), hostFiles()];
    const result = verifyForm(
      compileForm(files.readText(file), { file, settings, files }),
      options,
    );
    return { pass: result.passed, message: (): string => printVerification(result) };
  },
});
