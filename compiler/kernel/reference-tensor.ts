/** Integrates at compile time the terms whose factors are constant on a cell. */
import { quadrature } from "../../runtime/element/index.ts";
import { groupBy } from "../group-by.ts";
import { constant, type Scalar } from "../symbolic/graph.ts";
import { multiply, sum } from "../symbolic/scalar.ts";
import { range } from "../symbolic/tensor.ts";
import type { BlockTerm, Tile } from "./blocks.ts";
import type { PullBack } from "./pull-back/index.ts";
import type { BasisSymbol } from "./pull-back/symbols.ts";

/**
 * Reference tensors are unrolled, one multiplication for each entry that is not zero. That beats
 * quadrature, but a kernel gets only this many, which keeps it within what V8 optimises.
 */
const KERNEL_BUDGET = 4000;

export interface ScheduledTile extends Tile {
  /** `[row][column]`: what the reference tensors give; `terms` holds only the rest. */
  readonly precomputed?: readonly Scalar[];
  /** Present if the whole block is a multiple of this one tensor. */
  readonly reference?: readonly number[];
}

function integrate({ rule, test, trial }: BlockTerm): number[] {
  if (rule === "sample") throw new Error("a sample has no reference tensor");
  const { pointCount, points, weights } = quadrature(test.column.span.element.shape, rule);
  function valuesOf(basis: BasisSymbol | undefined): (point: number, dof: number) => number {
    if (basis === undefined) return () => 1;
    const { span, component, orders } = basis.column;
    const { size, valueSize } = span.element;
    const table = span.element.tabulate(points, pointCount, orders);
    return (point, dof) => table[(point * size + span.first + dof) * valueSize + component];
  }
  const [testAt, trialAt] = [valuesOf(test), valuesOf(trial)];
  return range(test.column.span.count).flatMap((row) =>
    range(trial?.column.span.count ?? 1).map((column) =>
      weights.reduce((total, weight, q) => total + weight * testAt(q, row) * trialAt(q, column), 0),
    ),
  );
}

/** The exact entries are fractions with small denominators; this takes the round-off away. */
function exact(value: number, noise: number): number {
  let [numerator, denominator, earlierNumerator, earlierDenominator] = [1, 0, 0, 1];
  let rest = value;
  while (Math.abs(denominator) < 1e5) {
    const whole = Math.round(rest);
    [numerator, earlierNumerator] = [whole * numerator + earlierNumerator, numerator];
    [denominator, earlierDenominator] = [whole * denominator + earlierDenominator, denominator];
    if (Math.abs(numerator / denominator - value) <= noise) return numerator / denominator + 0;
    rest = 1 / (rest - whole);
  }
  return value;
}

/** The sum of the reference tensors of terms that share their factor. */
function referenceTensor(terms: readonly BlockTerm[]): number[] {
  const tensors = terms.map(integrate);
  const noise = 2e-14 * Math.max(...tensors.map((entries) => Math.max(...entries.map(Math.abs))));
  return tensors[0].map((_, index) => {
    const total = tensors.reduce((partial, entries) => partial + entries[index], 0);
    return exact(total, noise);
  });
}

export function precompute(tiles: readonly Tile[], pullBack: PullBack): ScheduledTile[] {
  const measure = pullBack.measureRatio();
  const { varies } = pullBack.symbols;
  if (pullBack.onFacet || varies(measure)) return [...tiles];
  let budget = KERNEL_BUDGET;
  return tiles.map((tile) => {
    const fixed = tile.terms.filter((term) => !varies(term.factor));
    const groups = groupBy(fixed, (term) => term.factor);
    const size = tile.rows.count * (tile.columns?.count ?? 1);
    if (groups.length === 0 || size * groups.length > 2 * budget) return tile;
    const tensors = groups.map(referenceTensor);
    const cost = tensors.flat().filter((entry) => entry !== 0).length;
    if (cost > budget) return tile;
    budget -= cost;
    const factors = groups.map(([{ factor }]) => {
      return pullBack.symbols.hint(multiply(measure, factor), "factor");
    });
    const precomputed = range(size).map((entry) =>
      sum(factors.map((factor, index) => multiply(constant(tensors[index][entry]), factor))),
    );
    const terms = tile.terms.filter((term) => varies(term.factor));
    const isWhole = terms.length === 0 && size === tile.block.rows * tile.block.columns;
    const reference = isWhole && tensors.length === 1 ? tensors[0] : undefined;
    return { ...tile, terms, precomputed, reference };
  });
}
