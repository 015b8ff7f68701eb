/** The loops of a run, and the reports that their passes leave. */
import { InputError, type Place, SolveError, WeakformError } from "../errors.ts";

export type Row = Record<string, number>;

interface Pass {
  variables: () => Row;
  readonly reports: Row;
}

/** How many of a failed loop's first and last passes its message lists. */
const SHOWN_PASSES = 5;
const MOST_STEPS = 100_000_000;

function abridged(lines: readonly string[]): readonly string[] {
  if (lines.length <= 2 * SHOWN_PASSES) return lines;
  return [...lines.slice(0, SHOWN_PASSES), "  …", ...lines.slice(-SHOWN_PASSES)];
}

function printRow(row: Row): string {
  const entries = Object.entries(row);
  return entries.map(([name, value]) => `${name} = ${Number(value.toPrecision(7))}`).join(", ");
}

export function stepCount(start: number, end: number, size: number): number {
  const exact = (end - start) / size;
  const whole = Math.round(exact);
  if (whole >= 1 && whole <= MOST_STEPS && Math.abs(exact - whole) <= 1e-9 * whole) return whole;
  const nearest = whole >= 1 && whole <= MOST_STEPS ? `, such as ${(end - start) / whole}` : "";
  throw new InputError(
    `a step of ${size} fits ${exact} times between ${start} and ${end}; ` +
      `choose one that fits a whole number of times, from 1 to ${MOST_STEPS}${nearest}`,
  );
}

export class History {
  /** The latest value of each report. */
  readonly reports: Row = Object.create(null);
  readonly rows: Row[] = [];
  private readonly passes: Pass[] = [];
  /** For each open loop with an `until`, what it compared in each pass. */
  private readonly tests: (readonly number[])[][] = [];
  private readonly located = new WeakSet<Error>();

  get inLoop(): boolean {
    return this.passes.length > 0;
  }

  /** Of all the open loops. */
  get variables(): Row {
    return Object.assign({}, ...this.passes.map((pass) => pass.variables()));
  }

  report(name: string, value: number): void {
    if (!Number.isFinite(value)) {
      throw new SolveError(
        `\`${name}\` came out as ${value}; look for a division by zero, or a root of a negative number`,
      );
    }
    this.reports[name] = value;
    const pass = this.passes.at(-1);
    if (pass !== undefined) pass.reports[name] = value;
  }

  /** Yields `value` once; when the caller is done with the pass, its reports become a row. */
  *pass(value: number, variables: () => Row): Generator<number> {
    const reports: Row = Object.create(null);
    this.passes.push({ variables, reports });
    try {
      yield value;
    } finally {
      if (Object.keys(reports).length > 0) this.rows.push({ ...this.variables, ...reports });
      this.passes.pop();
    }
  }

  /** Passes numbered from 1 until the caller leaves. It is an error to reach the limit. */
  *passesUntil(
    limit: number,
    place: Place | undefined,
    pass: (count: number) => Generator<number>,
  ): Generator<number> {
    const tests: (readonly number[])[] = [];
    this.tests.push(tests);
    try {
      for (let count = 1; count <= limit; count++) yield* pass(count);
    } finally {
      this.tests.pop();
    }
    const lines = tests.map(
      (values, index) =>
        `  ${index + 1}: ${values.map((value) => value.toPrecision(3)).join("  ")}`,
    );
    throw new SolveError(
      `this loop's \`until\` did not hold within ${limit} passes. It compared\n${abridged(lines).join("\n")}\n` +
        "If these are still falling, raise `, limit=`; if not, damp the iteration or start nearer the solution",
      place,
    );
  }

  /** Adds to a failure inside a loop which pass it was, and what the passes before reported. */
  locate(error: unknown): void {
    if (!(error instanceof WeakformError) || !this.inLoop || this.located.has(error)) return;
    this.located.add(error);
    const rows = abridged(this.rows.map((row) => `  ${printRow(row)}`));
    const earlier = rows.length > 0 ? `, after\n${rows.join("\n")}` : "";
    error.message += `\nThis was in the pass with ${printRow(this.variables)}${earlier}`;
  }

  noteTest(compared: readonly number[]): void {
    this.tests.at(-1)?.push(compared);
  }

  /** Keeps the innermost pass's variables as they are now, before a refinement changes them. */
  fixVariables(): void {
    const pass = this.passes.at(-1);
    if (pass === undefined) return;
    const row = pass.variables();
    pass.variables = () => row;
  }
}
