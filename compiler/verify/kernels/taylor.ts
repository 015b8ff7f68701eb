/** The Taylor test: R(u + εδ) − R(u) − ε J δ must fall as ε², whoever derived J. */
import { dot, largest, range } from "../basis/geometry.ts";
import type { Random } from "../cases/random.ts";
import { remembered } from "../cases/states.ts";
import { Blocks } from "../interpreter/blocks.ts";
import { type Functions, functionsKey, type State } from "../interpreter/entity.ts";

const STEPS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
/** A remainder below this share of the terms' size is round-off. */
const FLOOR = 1e-12;
const LEAST_ORDER = 1.5;

export interface TaylorOutcome {
  readonly passed: boolean;
  /** Absent if the remainder is round-off from the start, as for a linear form. */
  readonly order?: number;
}

export interface TaylorSubject {
  readonly state: State;
  readonly unknowns: ReadonlySet<string>;
  readonly jacobian: Blocks;
  /** Of the terms of the residual and the Jacobian. */
  readonly size: number;
  readonly residuals: (states: readonly State[]) => Blocks[];
}

/** Undefined if the residual is not finite near the state. */
export function taylorTest(subject: TaylorSubject, random: Random): TaylorOutcome | undefined {
  const { state, unknowns, jacobian, size } = subject;
  const direction = (functions: Functions, count: number): number[] =>
    random.stream(functionsKey(functions)).list(count, -1, 1);
  const moved = (step: number): State => ({
    ...state,
    coefficients: remembered((functions, element) => {
      const start = state.coefficients(functions, element);
      if (!unknowns.has(functions.field)) return start;
      return direction(functions, element.size).map((change, dof) => start[dof] + step * change);
    }),
  });
  const [base, ...others] = subject.residuals([0, ...STEPS].map(moved));
  const remainders = others.map((residual, index) => {
    const remainder = new Blocks();
    for (const block of residual.all) remainder.add(block, block.values);
    for (const block of base.all) remainder.add(block, block.values, -1);
    for (const { test, trial, rows, columns, values } of jacobian.all) {
      const change = trial === undefined ? [] : direction(trial, columns);
      const slopes = range(rows).map((row) => dot(change, values.subarray(row * columns)));
      remainder.add({ test, rows, columns: 1 }, slopes, -STEPS[index]);
    }
    return largest(remainder.all.map(({ values }) => largest(values)));
  });
  if (!remainders.every(Number.isFinite)) return undefined;
  const floor = FLOOR * Math.max(size, ...base.all.map(({ values }) => largest(values)));
  const clear = remainders.filter((remainder) => remainder > floor);
  const orders = clear.slice(1).map((remainder, index) => Math.log10(clear[index] / remainder));
  // A long step may cross a kink, so only the shortest ones can convict.
  const order = orders.at(-1);
  const passed = clear.length < STEPS.length || (order ?? 0) >= LEAST_ORDER;
  return { passed, order: passed && order !== undefined ? Math.max(...orders) : order };
}
