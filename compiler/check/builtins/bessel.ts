/**
 * Bessel functions of whole order, as formulas in elementary ones, so that the chain rule and both
 * printers need to know nothing of them. Each is a power series near 0, and its asymptotic form
 * times a polynomial in 1/x further out. The formulas are those of the DLMF, chapter 10.
 */
import { InputError } from "../../../runtime/errors.ts";
import { constant, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { add, apply, divide, multiply, power, select, subtract } from "../../symbolic/scalar.ts";
import { range, scalar } from "../../symbolic/tensor.ts";
import { toInteger, toScalar } from "../values/convert.ts";
import { type Builtins, builtin } from "./builtin.ts";

const HIGHEST_ORDER = 10;
/** Beyond this, the series of J, Y and K lose too many digits by cancellation. */
const NEAR = 4;
/** The series of I has positive terms, so it serves until the asymptotic one is exact. */
const NEAR_FOR_I = 40;
const EULER = 0.5772156649015329;

const factorial = (n: number): number => range(n).reduce((product, k) => product * (k + 1), 1);
const digamma = (n: number): number =>
  range(n - 1).reduce((total, k) => total + 1 / (k + 1), -EULER);
const times = (factor: number, value: Scalar): Scalar => multiply(constant(factor), value);
const byDistance = (x: Scalar, limit: number, near: Scalar, far: Scalar): Scalar =>
  select(apply("lessEqual", x, constant(limit)), near, far);

function polynomial(coefficients: readonly number[], x: Scalar): Scalar {
  return coefficients.reduceRight((rest, one) => add(constant(one), multiply(x, rest)), ZERO);
}

/** (x/2)ⁿ Σ weight(k) (±x²/4)ᵏ / (k! (n + k)!) */
function series(
  n: number,
  x: Scalar,
  sign: number,
  terms: number,
  weight = (_: number) => 1,
): Scalar {
  const coefficients = range(terms).map(
    (k) => (sign ** k * weight(k)) / (factorial(k) * factorial(n + k)),
  );
  const half = times(0.5, x);
  return multiply(power(half, constant(n)), polynomial(coefficients, multiply(half, half)));
}

/** With sign −1 this is −π Yₙ / 2, and with +1 it is Kₙ (10.8.1 and 10.31.1). */
function singularSeries(n: number, x: Scalar, sign: number): Scalar {
  const half = times(0.5, x);
  const poles = range(n).map((k) => ((-sign) ** k * factorial(n - k - 1)) / factorial(k) / 2);
  const mean = (k: number): number => (digamma(k + 1) + digamma(n + k + 1)) / 2;
  const regular = subtract(
    series(n, x, sign, 18, mean),
    multiply(apply("ln", half), series(n, x, sign, 18)),
  );
  const singular = divide(polynomial(poles, multiply(half, half)), power(half, constant(n)));
  return add(singular, times((-sign) ** n, regular));
}

/** The mean of `f(u/2x)` under the weight e⁻ᵘ uⁿ⁻¹ᐟ², by the trapezoidal rule in √u. */
function laplaceMean(n: number, x: number, f: (ratio: number) => number): number {
  let [total, weights] = [0, 0];
  for (const step of range(100)) {
    const u = (step / 10) ** 2;
    const weight = Math.exp(-u) * u ** n * (step === 0 ? 0.5 : 1);
    total += weight * f(u / (2 * x));
    weights += weight;
  }
  return total / weights;
}

/** That mean for x > NEAR, by Chebyshev interpolation in 1/x and Clenshaw's recurrence. */
function amplitude(n: number, x: Scalar, f: (ratio: number) => number): Scalar {
  const count = 24;
  const angles = range(count).map((node) => (Math.PI * (node + 0.5)) / count);
  const values = angles.map((angle) => laplaceMean(n, (2 * NEAR) / (1 + Math.cos(angle)), f));
  const t = subtract(divide(constant(2 * NEAR), x), ONE);
  let [next, afterNext] = [ZERO, ZERO];
  for (const k of range(count).reverse()) {
    const moment = values.reduce(
      (total, value, node) => total + value * Math.cos(k * angles[node]),
      0,
    );
    const doubling = k === 0 ? 1 : 2;
    const own = add(constant((doubling * moment) / count), times(doubling, multiply(t, next)));
    [next, afterNext] = [subtract(own, afterNext), next];
  }
  return next;
}

/** Jₙ + i Yₙ = √(2/πx) e^{i(x − nπ/2 − π/4)} × the mean of (1 + iu/2x)ⁿ⁻¹ᐟ² */
function hankel(n: number, x: Scalar): [Scalar, Scalar] {
  const [p, q] = [Math.cos, Math.sin].map((part) =>
    amplitude(
      n,
      x,
      (ratio) => Math.hypot(1, ratio) ** (n - 0.5) * part((n - 0.5) * Math.atan(ratio)),
    ),
  );
  const phase = subtract(x, constant((Math.PI * (2 * n + 1)) / 4));
  const size = apply("sqrt", divide(constant(2 / Math.PI), x));
  const [cos, sin] = [apply("cos", phase), apply("sin", phase)].map((one) => multiply(size, one));
  return [subtract(multiply(p, cos), multiply(q, sin)), add(multiply(p, sin), multiply(q, cos))];
}

/** J and I are even or odd, as their order is. */
function reflected(
  n: number,
  x: Scalar,
  limit: number,
  near: Scalar,
  far: (x: Scalar) => Scalar,
): Scalar {
  const distance = apply("abs", x);
  return byDistance(
    distance,
    limit,
    near,
    multiply(n % 2 === 0 ? ONE : apply("sign", x), far(distance)),
  );
}

function growing(n: number, x: Scalar): Scalar {
  const coefficients = [1];
  for (const k of range(22))
    coefficients.push((coefficients[k] * ((2 * k + 1) ** 2 - 4 * n * n)) / (8 * (k + 1)));
  const size = divide(apply("exp", x), apply("sqrt", times(2 * Math.PI, x)));
  return multiply(size, polynomial(coefficients, divide(ONE, x)));
}

function decaying(n: number, x: Scalar): Scalar {
  const size = multiply(
    apply("exp", times(-1, x)),
    apply("sqrt", divide(constant(Math.PI / 2), x)),
  );
  return multiply(
    size,
    amplitude(n, x, (ratio) => (1 + ratio) ** (n - 0.5)),
  );
}

const KINDS: Readonly<Record<string, (n: number, x: Scalar) => Scalar>> = {
  J: (n, x) => reflected(n, x, NEAR, series(n, x, -1, 18), (far) => hankel(n, far)[0]),
  Y: (n, x) => byDistance(x, NEAR, times(-2 / Math.PI, singularSeries(n, x, -1)), hankel(n, x)[1]),
  I: (n, x) => reflected(n, x, NEAR_FOR_I, series(n, x, 1, 56), (far) => growing(n, far)),
  K: (n, x) => byDistance(x, NEAR, singularSeries(n, x, 1), decaying(n, x)),
};

export const BESSEL: Builtins = Object.entries(KINDS).map(([kind, formula]) =>
  builtin(`bessel_${kind}(nu, f)`, ({ checker, get }) => {
    const order = toInteger(checker, get("nu"));
    if (order >= 0 && order <= HIGHEST_ORDER) return scalar(formula(order, toScalar(get("f"))));
    throw new InputError(
      `the order of a Bessel function runs from 0 to ${HIGHEST_ORDER}, not ${order}`,
    );
  }),
);
