import { describe, expect, test } from "vitest";
import type { Operator } from "../../../compiler/symbolic/operators.ts";
import { erf } from "../../../runtime/special-functions.ts";
import {
  accumulate,
  apply,
  define,
  entry,
  input,
  kernelIr,
  loop,
  runOnColumns,
  seededRandom,
  store,
} from "./ir-builders.ts";

const random = seededRandom(1);
const between = (low: number, high: number) =>
  low + (high - low) * (random() + random() * 2 ** -31);
const sample = (count: number, draw: () => number) => Array.from({ length: count }, draw);
const bothSigns = (sizes: number[]) => sizes.flatMap((size) => [size, -size]);
const anySize = () => 2 ** between(-1074, 1024);

const SPECIAL = [
  Number.NaN,
  ...bothSigns([0, Number.MIN_VALUE, 1e-310, 2 ** -1022, 1e-200, 1e-17, 0.5, 1 - 2 ** -53, 1]),
  ...bothSigns([1 + 2 ** -52, 1.5, 2, 3, 709.78, 710, 710.47, 745.1, 746, 1074, 1e5, 2 ** 52 + 1]),
  ...bothSigns([2 ** 53, 1e22, 1e300, Number.MAX_VALUE, Infinity]),
];

/** The double that comes closest to a multiple of π/2, and ordinary near misses. */
const QUARTER_TURNS = [
  6381956970095103 * 2 ** 797,
  ...Array.from({ length: 70_000 }, (_, turns) => (turns * Math.PI) / 2),
];

const ARGUMENTS = [
  ...SPECIAL,
  ...bothSigns(sample(3000, anySize)),
  ...bothSigns(sample(3000, () => 2 ** between(-30, 30))),
  ...bothSigns(sample(1000, () => 1 + between(-1, 1) * 2 ** between(-52, 0))),
  ...[1, 7, 760].flatMap((limit) => sample(6000, () => between(-limit, limit))),
];

/** The distance in units in the last place. Zeros, infinities and NaN must agree exactly. */
function ulps(actual: number, expected: number): number {
  if (Object.is(actual, expected)) return 0;
  if (!Number.isFinite(actual) || !Number.isFinite(expected) || actual === expected)
    return Infinity;
  const unit = Math.max(2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52), Number.MIN_VALUE);
  return Math.abs(actual - expected) / unit;
}

function expectClose(
  operator: Operator,
  reference: (...operands: number[]) => number,
  cases: number[][],
  limit: number,
) {
  const names = ["x", "y"].slice(0, cases[0].length);
  const body = [store(entry("output"), apply(operator, ...names.map((name) => entry(name))))];
  const ir = kernelIr({ inputs: names.map((name) => input(name, 1)) }, body);
  const results = runOnColumns(
    ir,
    names.map((_, position) => cases.map((operands) => operands[position])),
  );
  const failures = cases
    .map((operands, index) => ({
      operands,
      actual: results[index],
      expected: reference(...operands),
    }))
    .filter(({ actual, expected }) => ulps(actual, expected) > limit);
  expect(failures.slice(0, 5)).toEqual([]);
}

describe("functions of one argument, over the whole range", () => {
  test.each<[Operator, (x: number) => number, number]>([
    ["negate", (x) => -x, 0],
    ["abs", Math.abs, 0],
    ["sign", Math.sign, 0],
    ["floor", Math.floor, 0],
    ["sqrt", Math.sqrt, 0],
    ["exp", Math.exp, 1],
    ["ln", Math.log, 1],
    ["sin", Math.sin, 2],
    ["cos", Math.cos, 2],
    ["tan", Math.tan, 4],
    ["asin", Math.asin, 3],
    ["acos", Math.acos, 3],
    ["atan", Math.atan, 2],
    ["sinh", Math.sinh, 3],
    ["cosh", Math.cosh, 3],
    ["tanh", Math.tanh, 3],
    ["erf", erf, 3],
  ])("%s", (operator, reference, limit) => {
    expectClose(
      operator,
      reference,
      ARGUMENTS.map((x) => [x]),
      limit,
    );
  });

  test.each(["sin", "cos"] as const)("%s keeps its relative accuracy near its zeros", (name) => {
    expectClose(
      name,
      Math[name],
      QUARTER_TURNS.map((x) => [x]),
      2,
    );
  });
});

describe("functions of two arguments", () => {
  const specialPairs = SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y]));
  const pairs = (draw: () => number[]) => Array.from({ length: 8000 }, draw);

  test.each(["min", "max"] as const)("%s propagates NaN and orders zeros", (name) => {
    expectClose(name, Math[name], specialPairs, 0);
  });

  test("atan2", () => {
    const ordinary = pairs(() => [between(-3, 3), between(-3, 3)]);
    const extreme = pairs(() => [anySize(), -anySize()]);
    expectClose("atan2", Math.atan2, [...specialPairs, ...ordinary, ...extreme], 3);
  });

  test("power, up to the edges of overflow and underflow", () => {
    const withLargeResult = (x: number) => [x, between(-745, 709) / Math.log(x)];
    const cases = [
      ...specialPairs,
      ...pairs(() => [between(0, 10), between(-5, 5)]),
      ...pairs(() => [between(-10, 0), Math.round(between(-40, 40))]),
      ...pairs(() => withLargeResult(anySize())),
      ...pairs(() => withLargeResult(between(0.5, 2))),
      ...pairs(() => withLargeResult(1 + (random() < 0.5 ? -1 : 1) * 2 ** between(-21, -1))),
    ];
    expectClose("power", Math.pow, cases, 2);
  });

  // Math.pow is hundreds of units off for exponents above 2^31, so these values are mpmath's.
  test.each([
    [0.9999999038189552, 5619150858.582059, 1.918743264981616e-235],
    [1 + 2 ** -52, 2 ** 61, 2.2844135865396268e222],
    [1 - 2 ** -40, -7e14, 3.104353791302798e276],
    [1.0000001, 6e9, 3.7729084337523737e260],
  ])("power of %d to the huge exponent %d", (x, y, expected) => {
    expectClose("power", () => expected, [[x, y]], 2);
  });
});

describe("functions within a kernel", () => {
  const x = entry("x");
  const layout = (outputSize: number) => ({ inputs: [input("x", 1)], outputSize });

  test("select takes nothing from the other branch", () => {
    const guarded = apply(
      "select",
      apply("less", 0, x),
      apply("ln", x),
      apply("sqrt", apply("negate", x)),
    );
    const ir = kernelIr(layout(1), [store(entry("output"), guarded)]);
    expect(runOnColumns(ir, [[-4, 1, 1, -9]])).toEqual([2, 0, 0, 3]);
  });

  test("a sine does not depend on the entity in the other lane", () => {
    const ir = kernelIr(layout(1), [store(entry("output"), apply("sin", x))]);
    const angles = sample(200, () => between(-100, 100));
    const beside = (other: number) =>
      runOnColumns(ir, [angles.flatMap((angle) => [angle, other])]).filter((_, at) => at % 2 === 0);
    expect(beside(1e200)).toEqual(beside(1));
  });

  test("an angle that changes is not shared with its earlier value", () => {
    const output = (index: number) => entry("output", index);
    const ir = kernelIr(layout(4), [
      define("angle", x, true),
      store(output(0), apply("sin", "angle")),
      accumulate("angle", 1),
      store(output(1), apply("cos", "angle")),
      loop("pass", 2, [store(output(2), apply("sin", "angle")), accumulate("angle", 1)]),
      store(output(3), "angle"),
      store(output(3), apply("sin", output(3))),
      store(output(3), apply("cos", output(3))),
    ]);
    const expected = [Math.sin(0.5), Math.cos(1.5), Math.sin(2.5), Math.cos(Math.sin(3.5))];
    expect(runOnColumns(ir, [[0.5]])).toEqual(expected.map((each) => expect.closeTo(each, 14)));
  });

  test("calls past the inlining budget give the same values", () => {
    const operators = ["sin", "cos", "exp", "ln", "atan"] as const;
    const terms = Array.from({ length: 100 }, (_, index) => operators[index % operators.length]);
    const body = terms.map((operator, index) =>
      store(entry("output", index), apply(operator, apply("multiply", x, (index + 1) / 64))),
    );
    const expected = terms.map((name, index) =>
      Math[name === "ln" ? "log" : name]((index + 1) / 128),
    );
    expect(runOnColumns(kernelIr(layout(100), body), [[0.5]])).toEqual(
      expected.map((each) => expect.closeTo(each, 14)),
    );
  });
});
