/** Writes a vector as a combination of few candidates, by orthogonal least squares. */

export interface Fit {
  /** The chosen candidates' indices, each with its coefficient. */
  readonly terms: readonly (readonly [number, number])[];
  /** What is left unexplained, as a share of the target's length. */
  readonly remainder: number;
}

/** Below this remainder a fit is exact. */
export const EXACT = 1e-6;

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** In place. */
function removeAlong(vector: Float64Array, unit: Float64Array): void {
  const along = inner(vector, unit);
  for (let index = 0; index < vector.length; index++) vector[index] -= along * unit[index];
}

/** Among candidates that do equally well, the first is chosen. */
export function sparseFit(
  target: Float64Array,
  candidates: readonly Float64Array[],
  most: number,
): Fit {
  const length = (vector: Float64Array): number => Math.sqrt(inner(vector, vector));
  const floors = candidates.map((candidate) => 1e-6 * length(candidate));
  const chosen: { index: number; unit: Float64Array }[] = [];
  const open = candidates.map((candidate) => candidate.slice());
  const rest = target.slice();
  while (chosen.length < most && length(rest) > EXACT * length(target)) {
    const gains = open.map((one, index) => {
      const size = length(one);
      return size > floors[index] && size > 1e-12 ? Math.abs(inner(one, rest)) / size : 0;
    });
    const best = Math.max(0, ...gains);
    if (best === 0) break;
    const index = gains.findIndex((gain) => gain >= best * (1 - 1e-13));
    const size = length(open[index]);
    const unit = open[index].map((value) => value / size);
    chosen.push({ index, unit });
    for (const one of [...open, rest]) removeAlong(one, unit);
  }
  const terms: [number, number][] = [];
  let left = target;
  for (const { index, unit } of chosen.toReversed()) {
    const candidate = candidates[index];
    const coefficient = inner(left, unit) / inner(candidate, unit);
    left = left.map((value, entry) => value - coefficient * candidate[entry]);
    const matters = Math.abs(coefficient) * length(candidate) > EXACT * length(target);
    if (matters) terms.unshift([index, coefficient]);
  }
  return { terms, remainder: length(rest) / length(target) };
}
