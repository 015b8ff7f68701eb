/**
 * Recognises scalars that are equal as rational functions, however they are arranged, by
 * evaluating them at pseudo-random points modulo a prime. The arithmetic is exact, so a term of
 * 1e-15 is never lost; two different scalars agree with a chance of about 1e-17.
 */
import { folding, type Scalar } from "../graph.ts";

const PRIME = 2n ** 62n - 57n;

function reduced(value: bigint): bigint {
  const remainder = value % PRIME;
  return remainder < 0n ? remainder + PRIME : remainder;
}

function raised(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (let square = base, rest = exponent; rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = (result * square) % PRIME;
    square = (square * square) % PRIME;
  }
  return result;
}

/** SplitMix64's mixing function. */
function arbitrary(seed: number): bigint {
  let bits = BigInt.asUintN(64, BigInt(seed + 1) * 0x9e3779b97f4a7c15n);
  bits = BigInt.asUintN(64, (bits ^ (bits >> 30n)) * 0xbf58476d1ce4e5b9n);
  bits = BigInt.asUintN(64, (bits ^ (bits >> 27n)) * 0x94d049bb133111ebn);
  return reduced(bits ^ (bits >> 31n));
}

/** A finite double is a whole number over a power of two. */
function ofNumber(value: number): bigint {
  let whole = value;
  let halvings = 0n;
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  return reduced(BigInt(whole) * raised((PRIME + 1n) / 2n, halvings));
}

export function opposite(print: bigint): bigint {
  return reduced(-print);
}

/** Other operations count as terminals. A `select` blends its branches, so that both count. */
export function fingerprinting(): (root: Scalar) => bigint {
  return folding<bigint>((node, [a, b, c]) => {
    if (node.kind === "constant" && Number.isFinite(node.value)) return ofNumber(node.value);
    if (node.kind !== "operation") return arbitrary(node.id);
    switch (node.operator) {
      case "add":
        return reduced(a + b);
      case "subtract":
        return reduced(a - b);
      case "negate":
        return opposite(a);
      case "multiply":
        return reduced(a * b);
      case "divide":
        return reduced(a * raised(b, PRIME - 2n));
      case "select":
        return reduced(a * b + (1n - a) * c);
      default:
        return arbitrary(node.id);
    }
  });
}
