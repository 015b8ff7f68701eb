import { type Place, SolveError } from "../errors.ts";
import type { OpenBatch } from "./batches.ts";

export function firstNotFinite(values: Float64Array): number {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) return index;
  }
  return -1;
}

export function singularLocalError(where: string, place: Place | undefined): SolveError {
  return new SolveError(
    `this local problem is singular on the cell ${where}; ` +
      "its equations must determine every function of its space",
    place,
  );
}

/** `what` is "this term" or the like; `where` says "near (…)". */
export function notFiniteError(
  { kernel, integral, kept }: OpenBatch,
  what: string,
  where: string,
): SolveError {
  const [cause] = [...kept.values()].flatMap((output) => output.fault() ?? []);
  if (cause !== undefined) return cause;
  if (integral.solves) return singularLocalError(where, integral.place);
  const piecewise = kernel.layout.inputs.some(({ source }) => source.kind === "membership");
  const gap = piecewise ? "a region that `piecewise` does not list, " : "";
  return new SolveError(
    `${what} is not a finite number ${where}; look for ${gap}a division by zero, ` +
      "or a root or logarithm of a negative number",
    integral.place,
  );
}
