/** Writes a vector as a combination of few candidates, by orthogonal least squares. */
import { dot } from "../basis/geometry.ts";

export interface Fit {
  /** The chosen candidates' indices, each with its coefficient. */
  readonly terms: readonly (readonly [number, number])[];
  /** What is left unexplained, as a share of the target's length. */
  readonly remainder: number;
}

/** Below this remainder a fit is exact. */
export const EXACT = 1e-6;

function without(vector: Float64Array, unit: Float64Array): Float64Array {
  const along = dot(vector, unit);
  return vector.map((value, index) => value - along * unit[index]);
}

/** Among candidates that do equally well, the first is chosen. */
export function sparseFit(
  target: Float64Array,
  candidates: readonly Float64Array[],
  most: number,
): Fit {
  const length = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));
  const floors = candidates.map((candidate) => 1e-6 * length(candidate));
  const chosen: { index: number; unit: Float64Array }[] = [];
  let open = [...candidates];
  let rest = target;
  while (chosen.length < most && length(rest) > EXACT * length(target)) {
    const gains = open.map((one, index) => {
      const size = length(one);
      return size > floors[index] && size > 1e-12 ? Math.abs(dot(one, rest)) / size : 0;
    });
    const best = Math.max(0, ...gains);
    if (best === 0) break;
    const index = gains.findIndex((gain) => gain >= best * (1 - 1e-13));
    const size = length(open[index]);
    const unit = open[index].map((value) => value / size);
    chosen.push({ index, unit });
    open = open.map((one) => without(one, unit));
    rest = without(rest, unit);
  }
  const terms: [number, number][] = [];
  let left = target;
  for (const { index, unit } of chosen.toReversed()) {
    const candidate = candidates[index];
    const coefficient = dot(left, unit) / dot(candidate, unit);
    left = left.map((value, entry) => value - coefficient * candidate[entry]);
    const matters = Math.abs(coefficient) * length(candidate) > EXACT * length(target);
    if (matters) terms.unshift([index, coefficient]);
  }
  return { terms, remainder: length(rest) / length(target) };
}
