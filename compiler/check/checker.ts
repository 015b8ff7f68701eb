/** The state of one reading of a form: what has been declared, planned and found wrong. */
import type { MeshSignature } from "../../runtime/description.ts";
import { InputError, type Place, WeakformError } from "../../runtime/errors.ts";
import type { Mesh } from "../../runtime/mesh/index.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { KernelJob } from "../kernel/job.ts";
import { NamePool } from "../names.ts";
import type { Action, Step } from "../program/program.ts";
import type { Field } from "../symbolic/field.ts";
import { graphSize, leaf, type Scalar } from "../symbolic/graph.ts";
import type { StatementOf } from "../syntax/ast.ts";
import type { Dialect } from "./dialect.ts";
import { LIMITS } from "./limits.ts";
import { Meshes } from "./meshes.ts";
import { Params, type Settings } from "./params.ts";
import type { Definition } from "./plan/definition.ts";
import type { ProblemSummary } from "./plan/problem.ts";
import type { Origin, Scope } from "./scope.ts";
import type { LoopMemory } from "./statements/memory.ts";
import { Regions } from "./values/regions.ts";
import { deferred, type MeshValue, type Value } from "./values/value.ts";

/** How the checker reaches the files that a form names. */
export interface Files {
  readText(path: string): string;
  readMesh(path: string): Mesh;
}

export interface CheckOptions {
  readonly file: string;
  readonly settings: Settings;
  readonly files: Files;
  /** Keeps every local as unknowns of the system: the plain path that `verify` compares with. */
  readonly assemblesLocals?: boolean;
}

/** Thrown on meeting the result of a statement that was already reported. */
export class AlreadyReported extends Error {}

/** Thrown when there is no point in reading on. */
export class Abandoned extends Error {}

export const BROKEN: Value = deferred(() => {
  throw new AlreadyReported();
});

/** The block of a `solve`, `spectrum` or `local`, which takes equations. */
export interface EquationBlock {
  readonly unknowns: ReadonlySet<Field>;
  equation(statement: StatementOf<"equation">, scope: Scope): void;
  periodic?(field: Field, from: Value, to: Value): void;
  /** Takes each `name = value`, in a block where those are options. */
  option?(name: string, value: Value): void;
}

/** A call of a `def`. */
interface Expansion {
  readonly def: object;
  readonly name: string;
  readonly place: Place;
  /** How many loops and run-time `if`s enclose it. */
  readonly enclosing: number;
}

export class Checker {
  readonly options: CheckOptions;
  readonly params: Params;
  readonly meshes: Meshes;
  readonly regions = new Regions();
  readonly diagnostics: Diagnostic[] = [];
  readonly sources = new Map<string, string>();
  /** Each imported file's names; undefined while it is being read. */
  readonly modules = new Map<string, Scope | undefined>();
  readonly fields = new Map<string, Field>();
  readonly definitions = new Map<Field, Definition>();
  readonly jobs: KernelJob[] = [];
  readonly problems: ProblemSummary[] = [];
  readonly program: Step[] = [];
  readonly numberNames = new NamePool(["unknowns", "newton_steps"]);
  readonly kernelNames = new NamePool();
  /** The numbers that a loop changes. */
  readonly changingNumbers = new Set<string>();
  /** The step that computes each result. */
  readonly results = new Map<string, Step>();
  /** The places of the `for` loops whose variables the compiler must know. */
  readonly writtenOut: Set<string>;
  /** The author's names for scalars. */
  readonly names = new Map<Scalar, string>();
  /** The calls of `def`s that are being expanded, outermost first. */
  readonly calls: Expansion[] = [];
  /** The loops and run-time `if`s that enclose the present statement, outermost first. */
  readonly enclosing: ("loop" | "if")[] = [];
  /** The innermost loop of each kind or, after it, the latest. */
  readonly memories: { last?: LoopMemory; old?: LoopMemory } = {};
  /** Absent for a `.form` file. */
  dialect: Dialect | undefined;
  block: EquationBlock | undefined;
  /** The scope of that block's own lines, as opposed to those of a `def` that it calls. */
  blockScope: Scope | undefined;
  /** Where new steps go. */
  steps: Step[] = this.program;
  place: Place;
  meshPlace: Place;
  origin: Origin;
  /** The name that the present statement binds, from which its results take theirs. */
  subject: string | undefined;
  /** Counts errors, those that only follow from another too. */
  failures = 0;
  private evaluations = 0;
  private readonly fieldNames = new NamePool();

  constructor(options: CheckOptions, foreseenMesh?: MeshValue, writtenOut: Iterable<string> = []) {
    this.options = options;
    this.writtenOut = new Set(writtenOut);
    this.params = new Params(options.settings);
    this.place = { file: options.file, line: 1, column: 1 };
    this.meshes = new Meshes(foreseenMesh, ({ description }) => {
      this.program.push({ kind: "mesh", mesh: description, place: this.meshPlace });
    });
    this.meshPlace = this.place;
    this.origin = { file: options.file, folder: "." };
  }

  get signature(): MeshSignature {
    return this.meshes.current.signature;
  }

  get dimension(): number {
    return this.signature.dimension;
  }

  emit(action: Action): void {
    const step = { ...action, place: this.place };
    this.steps.push(step);
    if (step.kind === "at") for (const name of step.names) this.results.set(name, step);
    else if ("of" in step || step.kind === "integrate") this.results.set(step.name, step);
  }

  /** The steps that `work` emits. */
  collect(work: () => void): Step[] {
    const outer = this.steps;
    const steps: Step[] = [];
    this.steps = steps;
    try {
      work();
    } finally {
      this.steps = outer;
    }
    return steps;
  }

  newNumber(wish: string): { readonly name: string; readonly value: Scalar } {
    const name = this.numberNames.claim(wish);
    if (this.enclosing.includes("loop")) this.changingNumbers.add(name);
    return { name, value: leaf({ kind: "number", name }) };
  }

  addField(field: Omit<Field, "name">, wish: string = field.description.label): Field {
    const named = { ...field, name: this.fieldNames.claim(wish) };
    this.fields.set(named.name, named);
    return named;
  }

  countEvaluation(): void {
    if (++this.evaluations <= LIMITS.evaluations && graphSize() <= LIMITS.graphNodes) return;
    this.report(new InputError("the form expands to millions of operations; shorten its loops"));
    throw new Abandoned();
  }

  /** The source text at a place, in backticks. */
  quote({ file, line, column, length = 1 }: Place): string {
    const source = (this.sources.get(file) ?? "").replace(/^\ufeff/, "");
    const text = (source.split(/\r\n?|\n/, line)[line - 1] ?? "").slice(column - 1);
    return `\`${length > 40 ? `${text.slice(0, 39)}…` : text.slice(0, length)}\``;
  }

  warn(message: string, place: Place): void {
    this.add({ severity: "warning", message, place });
  }

  /** Runs `work`, noting its error instead of stopping. Says whether it succeeded. */
  attempt(place: Place, work: () => void): boolean {
    const outer = this.place;
    this.place = place;
    try {
      work();
      return true;
    } catch (error) {
      this.report(error);
      return false;
    } finally {
      this.place = outer;
    }
  }

  /** Gives up the present statement, if something since `failures` was read has gone wrong. */
  stopIfFailedSince(failures: number): void {
    if (this.failures > failures) throw new AlreadyReported();
  }

  report(error: unknown): void {
    this.failures++;
    if (error instanceof AlreadyReported) return;
    const overflow = error instanceof RangeError && /call stack/.test(error.message);
    const fault = overflow ? new InputError("this is nested too deeply; split it up") : error;
    if (!(fault instanceof WeakformError)) throw error;
    const notes = this.calls
      .map(({ name, place }) => ({ message: `in \`${name}\`, called here`, place }))
      .reverse();
    this.add({
      severity: "error",
      message: fault.message,
      place: fault.place ?? this.place,
      notes,
    });
    if (this.diagnostics.length >= LIMITS.errors) throw new Abandoned();
  }

  private add(diagnostic: Diagnostic): void {
    const key = ({ message, place }: Diagnostic): string => JSON.stringify([message, place]);
    if (this.diagnostics.some((known) => key(known) === key(diagnostic))) return;
    this.diagnostics.push(diagnostic);
  }
}
