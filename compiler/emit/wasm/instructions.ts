/** The scalar, memory and control instructions that kernels use. Operands come first in the code. */
import { type Code, signed, unsigned, type ValueType } from "./code.ts";

export interface Local {
  readonly type: ValueType;
  readonly index: number;
  readonly get: Code;
}

/** `offset` bytes past the value of `base`. It is never negative. */
export interface Address {
  readonly base: Code;
  readonly offset: number;
}

export function at(base: Code, offset: number = 0): Address {
  return { base, offset };
}

export function shifted(address: Address, bytes: number): Address {
  return { base: address.base, offset: address.offset + bytes };
}

export function integer(value: number): Code {
  return [0x41, signed(value)];
}

type IntegerOperation = (left: Code, right: Code | number) => Code;

function integerOperation(opcode: number): IntegerOperation {
  return (left, right) => [left, typeof right === "number" ? integer(right) : right, opcode];
}

export const i32 = {
  equal: integerOperation(0x46),
  less: integerOperation(0x48),
  atLeast: integerOperation(0x4e),
  add: integerOperation(0x6a),
  subtract: integerOperation(0x6b),
  multiply: integerOperation(0x6c),
  and: integerOperation(0x71),
  load: (address: Address): Code => [address.base, 0x28, 2, unsigned(address.offset)],
  loadShort: (address: Address): Code => [address.base, 0x2e, 1, unsigned(address.offset)],
};

export const f64 = {
  add: (left: Code, right: Code): Code => [left, right, 0xa0],
  fromInteger: (value: Code): Code => [value, 0xb7],
  zero: [integer(0), 0xb7],
  load: (address: Address): Code => [address.base, 0x2b, 3, unsigned(address.offset)],
  store: (to: Address, value: Code): Code => [to.base, value, 0x39, 3, unsigned(to.offset)],
};

/** The address of item `index` of an array. Sums wrap, so addresses above 2 GB need no care. */
export function itemAddress(array: Code, index: Code, itemBytes: number): Code {
  return i32.add(array, i32.multiply(index, itemBytes));
}

export function assign(local: Local, value: Code): Code {
  return [value, 0x21, unsigned(local.index)];
}

export function increase(local: Local, step: number): Code {
  return assign(local, i32.add(local.get, step));
}

export function choose(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  return [whenTrue, whenFalse, condition, 0x1b];
}

export function when(condition: Code, body: Code): Code {
  return [condition, 0x04, 0x40, body, 0x0b];
}

export function doWhile(body: Code, condition: Code): Code {
  return [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];
}

export function call(functionIndex: number, operands: readonly Code[]): Code {
  return [operands, 0x10, unsigned(functionIndex)];
}
