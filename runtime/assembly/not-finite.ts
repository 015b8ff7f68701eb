import { SolveError } from "../errors.ts";
import type { OpenBatch } from "./batches.ts";

export function firstNotFinite(values: Float64Array): number {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) return index;
  }
  return -1;
}

/** `what` is "this term" or the like; `where` says "near (…)". */
export function notFiniteError(
  { kernel, integral }: OpenBatch,
  what: string,
  where: string,
): SolveError {
  const piecewise = kernel.layout.inputs.some(({ source }) => source.kind === "membership");
  const gap = piecewise ? "a region that `piecewise` does not list, " : "";
  return new SolveError(
    `${what} is not a finite number ${where}; look for ${gap}a division by zero, ` +
      "or a root or logarithm of a negative number",
    integral.place,
  );
}
