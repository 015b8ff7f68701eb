/** `weakform verify` */
import { InputError } from "../../../runtime/errors.ts";
import { verifyForm } from "../../verify/index.ts";
import { printVerification } from "../../verify/report.ts";
import { loadForm } from "../load.ts";
import { singleSettings } from "../settings.ts";
import { EXIT, print } from "../terminal.ts";

export interface VerifyFlags {
  readonly set?: readonly string[];
  readonly seed?: string;
  readonly json?: boolean;
}

function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${flag} needs a whole number, but was given ${text}`);
}

export async function verify(file: string, flags: VerifyFlags): Promise<void> {
  const seed = wholeNumber("--seed", flags.seed);
  const result = verifyForm(loadForm(file, singleSettings(flags.set)), { seed });
  print(flags.json ? JSON.stringify(result) : printVerification(result));
  if (!result.passed) process.exitCode = EXIT.failure;
}
