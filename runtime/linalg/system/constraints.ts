import type { Constraints } from "../../space/constraints/constraints.ts";

/** Tᵀ v, in the full numbering, with zeros at the constrained unknowns. */
export function restrict(
  constraints: Constraints,
  vector: Float64Array,
  restricted: Float64Array = new Float64Array(constraints.size),
): Float64Array {
  const { size, freeIndex } = constraints;
  const { unknowns, starts, masters, weights } = constraints.ties;
  for (let unknown = 0; unknown < size; unknown++) {
    restricted[unknown] = freeIndex[unknown] >= 0 ? vector[unknown] : 0;
  }
  for (let tie = 0; tie < unknowns.length; tie++) {
    for (let term = starts[tie]; term < starts[tie + 1]; term++) {
      restricted[masters[term]] += weights[term] * vector[unknowns[tie]];
    }
  }
  return restricted;
}

/** What must be added to each constrained unknown of x to meet its constraint; zero elsewhere. */
export function violation(
  constraints: Constraints,
  x: Float64Array,
  missing: Float64Array = new Float64Array(constraints.size),
): Float64Array {
  const { size, freeIndex, shift } = constraints;
  for (let unknown = 0; unknown < size; unknown++) {
    missing[unknown] = freeIndex[unknown] < 0 ? shift[unknown] - x[unknown] : 0;
  }
  addTies(constraints, x, missing);
  return missing;
}

/** Adds to each tied unknown of `target` the weighted sum of its masters in x. */
export function addTies(constraints: Constraints, x: Float64Array, target: Float64Array): void {
  const { unknowns, starts, masters, weights } = constraints.ties;
  for (let tie = 0; tie < unknowns.length; tie++) {
    for (let term = starts[tie]; term < starts[tie + 1]; term++) {
      target[unknowns[tie]] += weights[term] * x[masters[term]];
    }
  }
}
