/** Instructions on vectors of two doubles. A comparison gives a mask: all ones in a true lane. */
import { type Code, unsigned } from "./code.ts";
import { type Address, i32, integer } from "./instructions.ts";

/** A number stands for itself in both lanes. */
export type Vector = Code | number;

export function vector(value: Vector): Code {
  return typeof value === "number" ? [{ constant: value }] : value;
}

const SIMD = 0xfd;

function unary(opcode: number): (operand: Code) => Code {
  const instruction = unsigned(opcode);
  return (operand) => [operand, SIMD, instruction];
}

function binary(opcode: number): (left: Vector, right: Vector) => Code {
  const instruction = unsigned(opcode);
  return (left, right) => [vector(left), vector(right), SIMD, instruction];
}

function shift(opcode: number): (operand: Code, bits: number) => Code {
  const instruction = unsigned(opcode);
  return (operand, bits) => [operand, integer(bits), SIMD, instruction];
}

export const splat = unary(20);
export const equal = binary(71);
export const less = binary(73);
export const lessEqual = binary(75);
export const not = unary(77);
export const and = binary(78);
/** The bits of the left operand that the right one lacks. */
export const andNot = binary(79);
export const or = binary(80);
export const xor = binary(81);
export const anyLane = unary(83);
export const floor = unary(117);
export const nearest = unary(148);
export const sqrt = unary(239);
export const add = binary(240);
export const subtract = binary(241);
export const multiply = binary(242);
export const divide = binary(243);
export const min = binary(244);
export const max = binary(245);
/** Cheaper than `min` and `max`, but only a NaN on the left comes through. */
export const atMost = binary(246);
export const atLeast = binary(247);

/** These read each lane as a 64-bit integer. */
export const i64 = {
  negate: unary(193),
  shiftLeft: shift(203),
  shiftRight: shift(205),
  add: binary(206),
  subtract: binary(209),
};

/** The double whose bits spell a whole number below 2^53. */
export function bitPattern(whole: number): number {
  return whole * Number.MIN_VALUE;
}

export function signBit(value: Code): Code {
  return and(value, -0);
}

export function abs(value: Code): Code {
  return andNot(value, -0);
}

export function negate(value: Code): Code {
  return xor(value, -0);
}

/** Takes bits, not products, so nothing of the other branch comes through. */
export function select(mask: Code, whenTrue: Vector, whenFalse: Vector): Code {
  return [vector(whenTrue), vector(whenFalse), mask, SIMD, 82];
}

/** For each lane, which of two vectors' 32 bytes make it up. */
const INTERLEAVINGS = [
  Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23),
  Uint8Array.of(8, 9, 10, 11, 12, 13, 14, 15, 24, 25, 26, 27, 28, 29, 30, 31),
];

/** Lane `lane` of each operand, side by side. */
export function interleave(first: Code, second: Code, lane: number): Code {
  return [first, second, SIMD, 13, INTERLEAVINGS[lane]];
}

export function load(address: Address): Code {
  return [address.base, SIMD, 0, 3, unsigned(address.offset)];
}

/**
 * One double, in both lanes. V8 would spend a register on each distinct offset of this instruction,
 * so the offset is added to the base instead.
 */
export function loadSplat({ base, offset }: Address): Code {
  return [offset === 0 ? base : i32.add(base, offset), SIMD, 10, 3, 0];
}

export function store(address: Address, value: Vector): Code {
  return [address.base, vector(value), SIMD, 11, 3, unsigned(address.offset)];
}
