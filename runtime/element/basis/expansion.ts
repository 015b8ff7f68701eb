/*
 * Polynomials on a simplex, expanded in the barycentric monomials of one degree. Those are the
 * Bernstein basis up to scale, so sums of them lose few digits even at high degree.
 */
import type { CellShape } from "../cell.ts";
import { allPowers, type Powers, raised } from "./powers.ts";
import { monomialBasis, type Tabulator } from "./products.ts";
import { addProduct, type Rational, rational, ZERO } from "./rational.ts";

export interface Expansion {
  readonly shape: CellShape;
  readonly degree: number;
  /** `[polynomial][monomial]`, with the monomials of `allPowers`. */
  readonly coefficients: readonly (readonly Rational[])[];
}

/** Finds a monomial's place among those of its degree. */
export function monomialPlaces(shape: CellShape, degree: number): (powers: Powers) => number {
  const names = allPowers(shape, [degree]).map(String);
  return (powers) => names.indexOf(String(powers));
}

/** ∂/∂x_axis = ∂/∂λ_(axis + 1) − ∂/∂λ_0, taken exactly so that what cancels is a true zero. */
function differentiate({ shape, degree, coefficients }: Expansion, axis: number): Expansion {
  const placeOf = monomialPlaces(shape, degree);
  const sources = allPowers(shape, [degree - 1]).map((powers) => ({
    rising: placeOf(raised(powers, axis + 1)),
    gain: rational(powers[axis + 1] + 1),
    falling: placeOf(raised(powers, 0)),
    loss: rational(-powers[0] - 1),
  }));
  const derivatives = coefficients.map((row) =>
    sources.map(({ rising, gain, falling, loss }) =>
      addProduct(addProduct(ZERO, gain, row[rising]), loss, row[falling]),
    ),
  );
  return { shape, degree: degree - 1, coefficients: derivatives };
}

type Evaluator = (points: ArrayLike<number>, pointCount: number) => Float64Array;

function evaluator({ shape, degree, coefficients }: Expansion): Evaluator {
  const powers = allPowers(shape, [degree]);
  const monomials = monomialBasis(shape, degree, powers);
  const rounded = Float64Array.from(coefficients.flat(), (value) => value.valueOf());
  const count = coefficients.length;
  const width = powers.length;
  return (points, pointCount) => {
    const table = monomials(points, pointCount, []);
    const values = new Float64Array(pointCount * count);
    for (let point = 0; point < pointCount; point++) {
      for (let row = 0; row < count; row++) {
        let sum = 0;
        for (let term = 0; term < width; term++) {
          sum += rounded[row * width + term] * table[point * width + term];
        }
        values[point * count + row] = sum;
      }
    }
    return values;
  };
}

/** Tabulates as `[point][polynomial]`. The expansion is worked out when it is first needed. */
export function expandedBasis(expand: () => Expansion): Tabulator {
  let expansion: Expansion | undefined;
  const evaluators = new Map<string, Evaluator>();
  return (points, pointCount, orders) => {
    let evaluate = evaluators.get(String(orders));
    if (!evaluate) {
      expansion ??= expand();
      const axes = orders.flatMap((order, axis) => new Array<number>(order).fill(axis));
      evaluate = evaluator(axes.reduce(differentiate, expansion));
      evaluators.set(String(orders), evaluate);
    }
    return evaluate(points, pointCount);
  };
}
