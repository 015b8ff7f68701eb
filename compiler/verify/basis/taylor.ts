/** A Taylor series about a point: a coefficient for each of `TaylorAlgebra.exponents`. */
export type Series = readonly number[];

function exponentsUpTo(variables: number, order: number): number[][] {
  if (variables === 0) return [[]];
  const list: number[][] = [];
  for (let power = 0; power <= order; power++) {
    for (const rest of exponentsUpTo(variables - 1, order - power)) list.push([power, ...rest]);
  }
  return list;
}

function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

/** Arithmetic on series in several variables that are cut off after a total order. */
export class TaylorAlgebra {
  /** `[term][variable]`; the constant term comes first. */
  readonly exponents: readonly (readonly number[])[];
  private readonly order: number;
  /** `[term][term]`: the term that is their product, or -1 if it is cut off. */
  private readonly products: readonly (readonly number[])[];
  /** `[variable][term]`: the term with one more power of the variable, or -1. */
  private readonly raised: readonly (readonly number[])[];

  constructor(variables: number, order: number) {
    this.order = order;
    this.exponents = exponentsUpTo(variables, order);
    this.products = this.exponents.map((left) =>
      this.exponents.map((right) => this.termOf(left.map((power, i) => power + right[i]))),
    );
    this.raised = Array.from({ length: variables }, (_, variable) =>
      this.exponents.map((powers) => this.termOf(powers.with(variable, powers[variable] + 1))),
    );
  }

  constant(value: number): Series {
    return this.exponents.map((_, term) => (term === 0 ? value : 0));
  }

  /** The series of a function, given its derivative for each term's exponents. */
  fromDerivatives(derivative: (term: number) => number): Series {
    return this.exponents.map((powers, term) =>
      powers.reduce((value, power) => value / factorial(power), derivative(term)),
    );
  }

  scale(series: Series, factor: number): Series {
    return series.map((coefficient) => coefficient * factor);
  }

  multiply(left: Series, right: Series): Series {
    return this.dot([left], [right]);
  }

  /** The sum of left[i] × right[i]. */
  dot(left: readonly Series[], right: readonly Series[]): Series {
    const sum = this.exponents.map(() => 0);
    for (let index = 0; index < left.length; index++) {
      const series = left[index];
      for (let a = 0; a < sum.length; a++) {
        for (let b = 0; b < sum.length; b++) {
          const term = this.products[a][b];
          if (term >= 0) sum[term] += series[a] * right[index][b];
        }
      }
    }
    return sum;
  }

  /** The binomial series: (c + r)^p = c^p Σ (p choose k) (r / c)^k, where r has no constant term. */
  power(series: Series, exponent: number): Series {
    const ratio = this.scale(series, 1 / series[0]).with(0, 0);
    let summand = this.constant(series[0] ** exponent);
    let sum = summand;
    for (let k = 1; k <= this.order; k++) {
      summand = this.scale(this.multiply(summand, ratio), (exponent - k + 1) / k);
      sum = sum.map((coefficient, term) => coefficient + summand[term]);
    }
    return sum;
  }

  /** The result is right to one order fewer than its argument. */
  differentiate(series: Series, variable: number): Series {
    return this.exponents.map((powers, term) => {
      const source = this.raised[variable][term];
      return source < 0 ? 0 : (powers[variable] + 1) * series[source];
    });
  }

  private termOf(powers: readonly number[]): number {
    return this.exponents.findIndex((other) => other.every((power, i) => power === powers[i]));
  }
}

const algebras = new Map<string, TaylorAlgebra>();

export function taylorAlgebra(variables: number, order: number): TaylorAlgebra {
  const key = `${variables} ${order}`;
  const algebra = algebras.get(key) ?? new TaylorAlgebra(variables, order);
  algebras.set(key, algebra);
  return algebra;
}
