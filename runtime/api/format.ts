import { InputError } from "../errors.ts";

/** The format of the modules that this release writes. It runs those of every earlier one too. */
export const FORMAT = 1;

export function requireFormat(format: number): void {
  if (Number.isInteger(format) && format >= 1 && format <= FORMAT) return;
  throw new InputError(
    `this module has format ${format}, but the installed weakform runs formats up to ${FORMAT}; ` +
      "update weakform, or build the form again with this one",
  );
}
