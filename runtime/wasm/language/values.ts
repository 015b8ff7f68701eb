import type { Layout } from "./records.ts";

/** A typed expression, as WebAssembly text. */
export interface Value {
  readonly type: string;
  readonly code: string;
  /** Set for an integer literal. */
  readonly literal?: number;
  /** Set for what can be assigned to: gives the instruction that stores a new value. */
  readonly store?: (code: string) => string;
}

export interface Signature {
  readonly parameters: readonly string[];
  readonly result: string;
  readonly apply: (operands: readonly string[]) => string;
}

const NUMBERS = new Map([
  ["int", { machine: "i32", lanes: "i32", bytes: 4 }],
  ["short", { machine: "i32", lanes: "i32", bytes: 2 }],
  ["long", { machine: "i64", lanes: "i64", bytes: 8 }],
  ["real", { machine: "f64", lanes: "f64", bytes: 8 }],
  ["single", { machine: "f32", lanes: "f32", bytes: 4 }],
  ["quad", { machine: "v128", lanes: "f32x4", bytes: 16 }],
  ["pair", { machine: "v128", lanes: "f64x2", bytes: 16 }],
]);

export function isAddress(type: string): boolean {
  return !NUMBERS.has(type) && type !== "void";
}

export function machineType(type: string): string {
  return NUMBERS.get(type)?.machine ?? "i32";
}

/** The size of what an address of this type points at. */
export function stepBytes(type: string, layouts: ReadonlyMap<string, Layout>): number {
  return layouts.get(type)?.bytes ?? NUMBERS.get(type.slice(0, -2))?.bytes ?? 4;
}

export function inMemory(type: string, address: string, offset: number): Value {
  if (type === "short") {
    return {
      type: "int",
      code: `(i32.load16_s offset=${offset} ${address})`,
      store: (code) => `(i32.store16 offset=${offset} ${address} ${code})`,
    };
  }
  const machine = machineType(type);
  return {
    type,
    code: `(${machine}.load offset=${offset} ${address})`,
    store: (code) => `(${machine}.store offset=${offset} ${address} ${code})`,
  };
}

const INTEGER_OPERATIONS: Readonly<Record<string, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div_s",
  "%": "rem_s",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr_u",
};
const REAL_OPERATIONS: Readonly<Record<string, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
};
const ORDERINGS: Readonly<Record<string, string>> = {
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

/** The instruction for an operator between two values of one type, and its result's type. */
export function operation(operator: string, type: string): [string, string] | undefined {
  const prefix = NUMBERS.get(type)?.lanes ?? "i32";
  const floating = prefix.startsWith("f");
  const arithmetic = (floating ? REAL_OPERATIONS : INTEGER_OPERATIONS)[operator];
  if (arithmetic) return isAddress(type) ? undefined : [`${prefix}.${arithmetic}`, type];
  if (machineType(type) === "v128") return undefined;
  if (operator === "==") return [`${prefix}.eq`, "int"];
  if (operator === "!=") return [`${prefix}.ne`, "int"];
  if (!(operator in ORDERINGS)) return undefined;
  const signedness = isAddress(type) ? "_u" : "_s";
  return [`${prefix}.${ORDERINGS[operator]}${floating ? "" : signedness}`, "int"];
}

/** The instructions, in order, that turn one type into another wherever the other is needed. */
export const CONVERSIONS: Readonly<Record<string, readonly string[]>> = {
  "int long": ["i64.extend_i32_s"],
  "int single": ["f32.convert_i32_s"],
  "int real": ["f64.convert_i32_s"],
  "single real": ["f64.promote_f32"],
  "real single": ["f32.demote_f64"],
  "single quad": ["f32x4.splat"],
  "real quad": ["f32.demote_f64", "f32x4.splat"],
  "real pair": ["f64x2.splat"],
};

/** An operator on two types works in the later one. */
const WIDENING = ["int", "long", "single", "real", "quad", "pair"];

export function commonType(left: string, right: string): string {
  if (isAddress(left) || isAddress(right)) return isAddress(left) ? left : right;
  return WIDENING.indexOf(left) > WIDENING.indexOf(right) ? left : right;
}

function instruction(name: string, parameters: readonly string[], result: string): Signature {
  return { parameters, result, apply: (operands) => `(${name} ${operands.join(" ")})` };
}

function laneWise(name: string, arity: number): Signature[] {
  return [
    instruction(`f64x2.${name}`, Array(arity).fill("pair"), "pair"),
    instruction(`f32x4.${name}`, Array(arity).fill("quad"), "quad"),
  ];
}

function lane(index: number): [string, Signature[]] {
  const signatures = [instruction(`f32x4.extract_lane ${index}`, ["quad"], "single")];
  if (index < 2) signatures.push(instruction(`f64x2.extract_lane ${index}`, ["pair"], "real"));
  return [`lane${index}`, signatures];
}

function reinterpretation(from: string, to: string): Signature {
  return { parameters: [from], result: to, apply: ([address]) => address };
}

/** Built-in functions, besides `max` and `min`. The first argument's type picks the signature. */
export const INTRINSICS: ReadonlyMap<string, readonly Signature[]> = new Map([
  ["abs", [instruction("f64.abs", ["real"], "real"), ...laneWise("abs", 1)]],
  ["sqrt", [instruction("f64.sqrt", ["real"], "real")]],
  // These follow the processor, not IEEE, for NaN: one instruction in place of eight.
  ["larger", laneWise("pmax", 2)],
  ["smaller", laneWise("pmin", 2)],
  // zeroWhere(x, isBelow(a, b)) is zero in the lanes where a < b, and x in the others.
  ["isBelow", laneWise("lt", 2)],
  ["zeroWhere", ["pair", "quad"].map((type) => instruction("v128.andnot", [type, type], type))],
  ...[0, 1, 2, 3].map(lane),
  // truncate gives two integers in a register, for the next two functions to take out.
  ["truncate", [instruction("i32x4.trunc_sat_f64x2_s_zero", ["pair"], "pair")]],
  ["lowInteger", [instruction("i32x4.extract_lane 0", ["pair"], "int")]],
  ["highInteger", [instruction("i32x4.extract_lane 1", ["pair"], "int")]],
  ["lanesAt", [reinterpretation("real[]", "pair[]"), reinterpretation("single[]", "quad[]")]],
  [
    "bitCount",
    [
      {
        parameters: ["long"],
        result: "int",
        apply: ([bits]) => `(i32.wrap_i64 (i64.popcnt ${bits}))`,
      },
    ],
  ],
  ["atomicAdd", [instruction("i32.atomic.rmw.add", ["int[]", "int"], "int")]],
]);
