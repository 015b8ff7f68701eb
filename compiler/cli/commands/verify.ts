/** `weakform verify` */
import { existsSync } from "node:fs";
import { host } from "#host";
import { InputError } from "../../../runtime/errors.ts";
import { scaffoldReference, verifyForm } from "../../verify/index.ts";
import { loadReference } from "../../verify/reference/load.ts";
import { printVerification } from "../../verify/report.ts";
import { loadForm } from "../load.ts";
import { singleSettings } from "../settings.ts";
import { EXIT, print } from "../terminal.ts";

export interface VerifyFlags {
  readonly against?: string;
  /** The file to write, or true for the usual one. */
  readonly scaffold?: string | true;
  readonly solve?: string;
  readonly tolerance?: string;
  readonly set?: readonly string[];
  readonly seed?: string;
  readonly json?: boolean;
}

function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${flag} needs a whole number, but was given ${text}`);
}

function toleranceOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  throw new InputError(`--tolerance needs a number such as 1e-6, but was given ${text}`);
}

function writeScaffold(file: string, flags: VerifyFlags): void {
  const usual = flags.against ?? `${file.replace(/\.form$/, "")}.reference.ts`;
  const target = typeof flags.scaffold === "string" ? flags.scaffold : usual;
  if (existsSync(target)) {
    throw new InputError(`${target} exists already; name another, as in --scaffold other.ts`);
  }
  const form = loadForm(file, singleSettings(flags.set));
  host.writeFile(target, scaffoldReference(form, wholeNumber("--solve", flags.solve)));
  const advice = `wrote ${target}; fill it in, then verify with --against ${target}`;
  print(flags.json ? JSON.stringify({ file: form.file, scaffold: target }) : advice);
}

export async function verify(file: string, flags: VerifyFlags): Promise<void> {
  if (flags.scaffold !== undefined) return writeScaffold(file, flags);
  if (flags.against === undefined && (flags.solve ?? flags.tolerance) !== undefined) {
    throw new InputError("--solve and --tolerance apply to a reference; name one with --against");
  }
  const options = {
    seed: wholeNumber("--seed", flags.seed),
    solve: wholeNumber("--solve", flags.solve),
    tolerance: toleranceOf(flags.tolerance),
  };
  const form = loadForm(file, singleSettings(flags.set));
  const against = flags.against === undefined ? undefined : await loadReference(flags.against);
  const result = verifyForm(form, { ...options, against });
  print(flags.json ? JSON.stringify(result) : printVerification(result));
  if (!result.passed) process.exitCode = EXIT.failure;
}
