import type { Powers } from "./powers.ts";
import { type Rational, rational } from "./rational.ts";

const factorials = [1n];

function factorial(n: number): bigint {
  while (factorials.length <= n) {
    factorials.push(factorials[factorials.length - 1] * BigInt(factorials.length));
  }
  return factorials[n];
}

/** Multiplies polynomials that are listed by ascending power. */
function multiply(left: readonly bigint[], right: readonly bigint[]): bigint[] {
  const product = new Array<bigint>(left.length + right.length - 1).fill(0n);
  for (let i = 0; i < left.length; i++) {
    for (let j = 0; j < right.length; j++) product[i + j] += left[i] * right[j];
  }
  return product;
}

/**
 * The integral over a reference simplex of a monomial times a node's Lagrange function, which is
 * the product of the binomial coefficients (degree λ_i choose node_i). In dimension d,
 * ∫ λ^γ = γ! / (|γ| + d)!, so terms need only be kept apart by their total degree.
 */
export function nodalMoment(monomial: Powers, node: Powers, degree: number): Rational {
  let byDegree = [1n];
  let denominator = 1n;
  let lowest = monomial.length - 1;
  for (const [index, power] of monomial.entries()) {
    let factor = [1n];
    for (let root = 0; root < node[index]; root++) {
      factor = multiply(factor, [BigInt(-root), BigInt(degree)]);
    }
    const weighted = factor.map((coefficient, extra) => coefficient * factorial(power + extra));
    byDegree = multiply(byDegree, weighted);
    denominator *= factorial(node[index]);
    lowest += power;
  }
  const common = factorial(lowest + degree);
  let numerator = 0n;
  for (const [extra, coefficient] of byDegree.entries()) {
    numerator += coefficient * (common / factorial(lowest + extra));
  }
  return rational(numerator, denominator * common);
}
