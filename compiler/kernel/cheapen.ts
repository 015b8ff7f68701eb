/** Replaces costly operations by cheaper ones, once derivatives no longer need them. */
import { ONE, type Scalar } from "../symbolic/graph.ts";
import type { Operator } from "../symbolic/operators.ts";
import { apply, divide, multiply } from "../symbolic/scalar.ts";

const LARGEST_EXPANDED_POWER = 32;

/** For an exponent that is a multiple of a half. */
function bySquaring(base: Scalar, exponent: number): Scalar {
  if (exponent < 0) return divide(ONE, bySquaring(base, -exponent));
  if (exponent === 0) return ONE;
  if (!Number.isInteger(exponent)) {
    return multiply(apply("sqrt", base), bySquaring(base, exponent - 0.5));
  }
  const half = bySquaring(base, Math.floor(exponent / 2));
  return multiply(multiply(half, half), exponent % 2 === 1 ? base : ONE);
}

export function cheapened(
  operator: Operator,
  operands: readonly Scalar[],
  varies: (node: Scalar) => boolean,
): Scalar {
  const [a, b] = operands;
  if (operator === "power" && b.kind === "constant" && Number.isInteger(2 * b.value)) {
    if (Math.abs(b.value) <= LARGEST_EXPANDED_POWER) return bySquaring(a, b.value);
  }
  // One reciprocal serves every point of the entity.
  if (operator === "divide" && varies(a) && !varies(b)) return multiply(a, divide(ONE, b));
  return apply(operator, ...operands);
}
