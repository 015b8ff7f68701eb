import { describe, expect, test } from "vitest";
import {
  type CellShape,
  MAXIMUM_QUADRATURE_DEGREE,
  quadrature,
  referenceCell,
} from "../../runtime/element/index.ts";
import { InputError } from "../../runtime/errors.ts";
import { exponents, monomial, SHAPES, splitPoints } from "./support.ts";

const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));

function exactIntegral(shape: CellShape, powers: number[]) {
  if (!referenceCell(shape).simplex) return powers.reduce((all, power) => all / (power + 1), 1);
  const total = powers.reduce((sum, power) => sum + power, powers.length);
  return powers.reduce((all, power) => all * factorial(power), 1) / factorial(total);
}

/** Every monomial while they are few; beyond, those made of the extreme and middle exponents. */
function monomialsToTry(shape: CellShape, degree: number) {
  const { dimension, simplex } = referenceCell(shape);
  if (dimension < 2 || (simplex && degree <= 30 / (dimension - 1))) return exponents(shape, degree);
  return exponents(shape, 2).map((powers) => powers.map((p) => Math.floor((p * degree) / 2)));
}

describe.each(SHAPES)("quadrature on a %s", (shape) => {
  const { dimension, simplex, volume, vertices } = referenceCell(shape);
  const consecutive = Array.from({ length: dimension === 3 ? 18 : 33 }, (_, degree) => degree);

  test.each([...consecutive, 41, MAXIMUM_QUADRATURE_DEGREE])("degree %i", (degree) => {
    const rule = quadrature(shape, degree);
    const points = splitPoints(rule.points, rule.pointCount);
    const margin = (x: number[]) =>
      Math.min(...x, 1 - (simplex ? x.reduce((a, b) => a + b, 0) : Math.max(...x)));
    expect(rule.weights.every((weight) => weight > 0)).toBe(true);
    expect(points.every((x) => margin(x) > 0)).toBe(true);
    let worst = 0;
    for (const powers of monomialsToTry(shape, degree)) {
      const sum = points.reduce((all, x, q) => all + rule.weights[q] * monomial(powers, x), 0);
      worst = Math.max(worst, Math.abs(sum / exactIntegral(shape, powers) - 1));
    }
    expect(worst).toBeLessThan(1e-13);
  });

  test("the vertex rule shares the volume equally", () => {
    const rule = quadrature(shape, "vertex");
    expect([...rule.points]).toEqual(vertices.flat());
    expect([...rule.weights]).toEqual(vertices.map(() => volume / vertices.length));
  });
});

test("rules have as few points as the published ones", () => {
  const counts = (shape: CellShape) =>
    [0, 1, 2, 4, 5, 8, 15].map((degree) => quadrature(shape, degree).pointCount);
  expect(counts("interval")).toEqual([1, 1, 2, 3, 3, 5, 8]);
  expect(counts("triangle")).toEqual([1, 1, 3, 6, 7, 16, 49]);
  expect(counts("tetrahedron")).toEqual([1, 1, 4, 11, 14, 44, 214]);
});

test("a rule is built once", () => {
  expect(quadrature("triangle", 7)).toBe(quadrature("triangle", 7));
});

test.each([-1, 2.5, 61, Number.NaN])("degree %d is refused", (degree) => {
  expect(() => quadrature("triangle", degree)).toThrow(
    new InputError(
      `there is no quadrature rule of degree ${degree}; choose a whole number from 0 to 60`,
    ),
  );
});
