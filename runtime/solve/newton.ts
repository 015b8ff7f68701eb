/** Newton's method with a line search. A linear problem takes one step. */
import { calculate } from "../description.ts";
import { InputError, SolveError } from "../errors.ts";
import { combination, multiplyAbsolute, norm, restrict, violation } from "../linalg/index.ts";
import type { System } from "./system.ts";

const DEFAULT_TOLERANCE = 1e-10;
const DEFAULT_ITERATIONS = 50;
const MOST_HALVINGS = 10;
/** Below this share of its terms' sizes, a residual is round-off. */
const ROUND_OFF = 32 * Number.EPSILON;

export interface Convergence {
  /** Linear solves. */
  readonly iterations: number;
  /** The steps of a Krylov method, or of refinement, in all of them. */
  readonly linearIterations: number;
  /** The final residual, relative to the size of its terms. */
  readonly residual: number;
  /** The norm of the residual at the start, and after each Newton step. */
  readonly history: readonly number[];
}

interface Iterate {
  readonly values: Float64Array;
  readonly residual: Float64Array;
  /** Of each field's equations. They are measured apart, since their units differ. */
  readonly norms: readonly number[];
}

/** The arrays of one solve. They are used again and again, since fresh memory is slow. */
interface Room {
  readonly system: System;
  /** Where the next iterate goes. */
  next: Omit<Iterate, "norms">;
  readonly scratch: Float64Array;
}

function normsOf({ layout }: System, rows: Float64Array): number[] {
  return layout.stretches.map(({ first, end }) => norm(rows.subarray(first, end)));
}

/** The iterate whose values stand in `room.next`. */
function evaluate({ system, next, scratch }: Room): Iterate {
  system.store(next.values);
  system.residual(next.residual);
  const free = restrict(system.constraints(), next.residual, scratch);
  return { ...next, norms: normsOf(system, free) };
}

/** For each field's equations, how large their terms are: |Jacobian| |values| + |load|. */
function termSizes({ system, scratch }: Room, values: Float64Array): number[] {
  const sizes = multiplyAbsolute(system.jacobian(), values, scratch);
  system.cluster?.sum(sizes);
  const load = system.load();
  const { freeIndex } = system.constraints();
  for (let row = 0; row < sizes.length; row++) {
    sizes[row] = freeIndex[row] < 0 ? 0 : sizes[row] + Math.abs(load[row]);
  }
  return normsOf(system, sizes);
}

function ratios(norms: readonly number[], scales: readonly number[]): number[] {
  return norms.map((value, index) => (value === 0 ? 0 : value / scales[index]));
}

/** The first of the lengths 1, 1/2, 1/4, … that `accepts`; failing that, the longest that is finite. */
function search(
  room: Room,
  from: Iterate,
  step: Float64Array,
  accepts: (to: Iterate, length: number) => boolean,
): Iterate {
  function stepped(length: number): Iterate {
    combination(from.values, length, step, room.next.values);
    return evaluate(room);
  }
  let longestFinite: number | undefined;
  for (let length = 1; length >= 2 ** -MOST_HALVINGS; length /= 2) {
    const to = stepped(length);
    if (!to.norms.every(Number.isFinite)) continue;
    if (accepts(to, length)) return to;
    longestFinite ??= length;
  }
  return stepped(longestFinite ?? 1);
}

function failure(system: System, history: readonly number[]): SolveError {
  const listed = history.map((value) => value.toExponential(1)).join(", ");
  const cause = Number.isFinite(history.at(-1))
    ? `did not converge in ${history.length - 1} steps`
    : "left the range where the equation is finite";
  return new SolveError(
    `Newton's method ${cause}; the residual was ${listed}\n` +
      "Start nearer the solution with `set`, approach it by a `for` loop over a parameter, or raise `max_iterations`",
    system.problem.place,
  );
}

function settingsOf({ problem, discretisation }: System): { tolerance: number; limit: number } {
  const { numbers } = discretisation.surroundings;
  const tolerance = calculate(problem.options.tolerance ?? DEFAULT_TOLERANCE, numbers);
  const limit = calculate(problem.options.maxIterations ?? DEFAULT_ITERATIONS, numbers);
  if (tolerance > 0 && tolerance < 1 && limit >= 1) return { tolerance, limit };
  throw new InputError(
    `\`tolerance\` must lie between 0 and 1, and \`max_iterations\` be at least 1; they are ${tolerance} and ${limit}`,
  );
}

/** How exactly to solve the next linear system: well enough to keep the convergence quadratic. */
function forcing(relative: number, excess: number, stalled: boolean): number | undefined {
  if (stalled && relative < 1e-6) return undefined;
  return Math.min(1e-3, Math.max(relative, 0.05 / excess, 1e-10));
}

function converged(
  system: System,
  step: Float64Array,
  values: Float64Array,
  tolerance: number,
): boolean {
  const own = system.layout.stretches.filter(({ kind }) => kind === "field");
  const size = (vector: Float64Array): number =>
    Math.hypot(...own.map(({ first, end }) => norm(vector.subarray(first, end))));
  return size(step) <= tolerance * size(values);
}

/**
 * Where the solution is zero, the terms shrink with the residual and no relative test is ever met.
 * So once the values have all but vanished, zero itself is tried, and kept if it is exact.
 */
function settlesAtZero(room: Room, { values }: Iterate, startingSize: number): boolean {
  if (norm(values) > DEFAULT_TOLERANCE * startingSize) return false;
  const { system, next, scratch } = room;
  next.values.fill(0);
  const zero = evaluate(room);
  const gap = violation(system.constraints(), zero.values, scratch);
  if (zero.norms.every((value) => value === 0) && norm(gap) === 0) return true;
  system.store(values);
  return false;
}

/**
 * Yields the residual's norm after each step. By default it stops when each field's residual has
 * fallen by the tolerance, or is a thousand times smaller still beside its terms: no unit enters.
 */
export function* newton(system: System): Generator<number, Convergence> {
  const { options } = system.problem;
  const { tolerance, limit } = settingsOf(system);
  const byIncrement = options.criterion === "increment";
  const vector = (): Float64Array => new Float64Array(system.layout.columns.size);
  const room: Room = {
    system,
    next: { values: system.values(), residual: vector() },
    scratch: vector(),
  };
  const gapOf = ({ values }: Iterate): Float64Array =>
    violation(system.constraints(), values, room.scratch);
  let current = evaluate(room);
  room.next = { values: vector(), residual: vector() };
  const fault = system.residualFault();
  if (fault !== undefined) throw fault;
  const history = [Math.hypot(...current.norms)];
  const startingSize = norm(current.values);
  let peaks = current.norms;
  let excess = Number.POSITIVE_INFINITY;
  let accuracy: number | undefined = 1e-10;
  let linearIterations = 0;
  for (let iterations = 1; iterations <= limit; iterations++) {
    const from = current;
    const gap = gapOf(from);
    const installing = norm(gap) > ROUND_OFF * norm(from.values);
    if (!installing && history.at(-1) === 0)
      return { iterations: iterations - 1, linearIterations, residual: 0, history };
    const { values: step, iterations: taken } = system.step(from.residual, gap, accuracy);
    linearIterations += taken;
    const sizes = termSizes(room, combination(from.values, 1, step, room.next.values));
    const excessOf = ({ norms }: Iterate): number => {
      const allowed = sizes.map((size, index) =>
        Math.max(
          tolerance * Math.min(peaks[index], size),
          Math.max(tolerance / 1000, ROUND_OFF) * size,
        ),
      );
      return Math.max(...ratios(norms, allowed));
    };
    const scales = sizes.map((size, index) => size + from.norms[index]);
    const merit = ({ norms }: Iterate): number => Math.hypot(...ratios(norms, scales));
    // The step that installs the boundary values cannot be compared with its start.
    current = search(room, from, step, (to, length) => {
      return (
        installing ||
        options.lineSearch === false ||
        merit(to) <= (1 - 1e-4 * length) * merit(from) ||
        excessOf(to) <= 1
      );
    });
    room.next = from;
    history.push(Math.hypot(...current.norms));
    if (!current.norms.every(Number.isFinite)) break;
    const residual = Math.max(...ratios(current.norms, sizes));
    const earlierExcess = excess;
    excess = excessOf(current);
    const settled = norm(gapOf(current)) <= 1e-12 * norm(current.values);
    if (byIncrement ? converged(system, step, current.values, tolerance) : settled && excess <= 1) {
      return { iterations, linearIterations, residual, history };
    }
    if (settlesAtZero(room, current, startingSize)) {
      return { iterations, linearIterations, residual: 0, history };
    }
    peaks = peaks.map((peak, index) => Math.max(peak, current.norms[index]));
    accuracy = byIncrement ? 1e-10 : forcing(residual, excess, excess > earlierExcess / 2);
    yield history[iterations];
  }
  throw failure(system, history);
}

export function solveLinear(system: System): Convergence {
  const { tolerance } = system.problem.options;
  const accuracy = tolerance === undefined ? undefined : settingsOf(system).tolerance;
  const { values, residual, iterations } = system.step(
    system.load(),
    system.constraints().shift,
    accuracy,
  );
  system.store(values);
  return { iterations: 1, linearIterations: iterations, residual, history: [] };
}
