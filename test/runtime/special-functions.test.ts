import { expect, test } from "vitest";
import { erf } from "../../runtime/special-functions.ts";

// From mpmath, at 50 digits.
test.each([
  [1e-300, 1.1283791670955126e-300],
  [1e-8, 1.1283791670955126e-8],
  [0.1, 0.1124629160182849],
  [0.5, 0.5204998778130465],
  [0.84375, 0.7672256612323416],
  [0.999, 0.8422852702064969],
  [1, 0.8427007929497149],
  [1.25, 0.9229001282564583],
  [2, 0.9953222650189527],
  [3, 0.9999779095030014],
  [4.5, 0.9999999998033839],
  [5.8, 0.9999999999999998],
])("erf(±%d)", (x, expected) => {
  expect(Math.abs(erf(x) - expected)).toBeLessThanOrEqual(Number.EPSILON * expected);
  expect(erf(-x)).toBe(-erf(x));
});

test("erf at zeros, infinities and NaN", () => {
  expect([0, -0, 6, Infinity, -Infinity, Number.NaN].map(erf)).toEqual([
    0,
    -0,
    1,
    1,
    -1,
    Number.NaN,
  ]);
});
