/** Pulls test and trial functions out of an integrand. */
import { partial } from "../differentiate.ts";
import { type Leaf, leavesOf, type Scalar, ZERO } from "../graph.ts";
import { type Terminal, terminalKey } from "../terminal.ts";
import { isTest } from "./linearity.ts";

/** `factor` times a test terminal and, in a matrix, times the variation of a value terminal. */
export interface Product {
  readonly test: Leaf;
  readonly trial?: Leaf;
  readonly factor: Scalar;
}

function variablesOf(
  roots: readonly Scalar[],
  isVariable: (terminal: Terminal) => boolean,
): Leaf[] {
  return leavesOf(roots)
    .filter((node) => isVariable(node.terminal))
    .sort((a, b) => (terminalKey(a.terminal) < terminalKey(b.terminal) ? -1 : 1));
}

/** An integrand that is linear in the test functions, as Σ factor × test. */
export function factorOutTests(integrand: Scalar): Product[] {
  return variablesOf([integrand], isTest)
    .map((test) => ({ test, factor: partial(test)(integrand) }))
    .filter((product) => product.factor !== ZERO);
}

/**
 * The Gateaux derivative of Σ factor × test. An unknown enters through its value and derivatives
 * alone, each linear in it, so the derivative is Σ ∂factor/∂terminal × test × δterminal.
 */
export function gateaux(
  products: readonly Product[],
  isUnknown: (terminal: Terminal) => boolean,
): Product[] {
  const factors = products.map((product) => product.factor);
  return variablesOf(factors, isUnknown)
    .flatMap((trial) => {
      const byTrial = partial(trial);
      return products.map(({ test, factor }) => ({ test, trial, factor: byTrial(factor) }));
    })
    .filter((product) => product.factor !== ZERO);
}
