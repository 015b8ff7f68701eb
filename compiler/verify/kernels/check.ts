/** Holds each kernel's TypeScript and WebAssembly to the interpreter. */
import type { Backend } from "../../../runtime/assembly/driver/index.ts";
import type { Problem } from "../../../runtime/description.ts";
import type { Kernel } from "../../../runtime/kernel.ts";
import type { KernelJob } from "../../kernel/job.ts";
import type { CompiledForm } from "../../pipeline.ts";
import type { Leaf } from "../../symbolic/graph.ts";
import { verticesOf } from "../cases/frames.ts";
import type { Setting } from "../cases/setting.ts";
import type { Blocks } from "../interpreter/blocks.ts";
import type { Functions, State } from "../interpreter/entity.ts";
import { interpret, type Task } from "../interpreter/interpret.ts";
import type { KernelCheck, KernelFault, WorstEntry } from "../result.ts";
import { runKernel } from "./run.ts";
import { type TaylorOutcome, taylorTest } from "./taylor.ts";
import { type Trial, trialBatches } from "./trials.ts";

/** As a share of the size of what an entry was made from. */
const ROUND_OFF = 1e-10;
const BACKENDS: readonly Backend[] = ["ts", "wasm"];

export function variesWith(unknowns: ReadonlySet<string>): (node: Leaf) => boolean {
  return ({ terminal }) => terminal.kind === "function" && unknowns.has(terminal.field.name);
}

function problemOf({ checked, model }: CompiledForm, { integral }: KernelJob): Problem | undefined {
  const defining = Object.values(model.fields).flatMap(({ definition }) => definition ?? []);
  return [...checked.problems.map(({ problem }) => problem), ...defining].find(
    ({ jacobian, residual = [] }) => jacobian.includes(integral) || residual.includes(integral),
  );
}

/** A form of a UFL file belongs to no problem. */
function trialFields({ terms }: KernelJob): string[] {
  const trials = terms.flatMap(({ products }) => products.flatMap(({ trial }) => trial ?? []));
  return trials.flatMap(({ terminal }) =>
    terminal.kind === "function" ? terminal.field.name : [],
  );
}

interface Difference {
  readonly error: number;
  readonly worst: WorstEntry;
  readonly block: string;
}

/** The entry that differs most, relative to the size of its block. */
function worstDifference(form: CompiledForm, expected: Blocks, actual: Blocks): Difference {
  const label = (functions: Functions | undefined, as: "test" | "value"): string[] => {
    const field = functions && form.checked.fields.get(functions.field);
    return field ? [as === "test" ? field.testLabel : field.description.label] : [];
  };
  let found = { error: 0, block: "", worst: { row: 0, column: 0, kernel: 0, expected: 0 } };
  for (const block of actual.all) expected.at(block);
  for (const block of expected.all) {
    for (const [index, kernel] of actual.at(block).values.entries()) {
      const gap = Math.abs(kernel - block.values[index]);
      const error = gap === 0 ? 0 : Number.isNaN(gap) ? Infinity : gap / block.size;
      if (error <= found.error) continue;
      const [row, column] = [Math.floor(index / block.columns), index % block.columns];
      const names = [...label(block.test, "test"), ...label(block.trial, "value")];
      const worst = { row, column, kernel, expected: block.values[index] };
      found = { error, worst, block: names.join(", ") };
    }
  }
  return found;
}

class KernelChecker {
  private readonly setting: Setting;
  private readonly job: KernelJob;
  private readonly kernel: Kernel;
  private readonly problem: Problem | undefined;
  private readonly unknowns: ReadonlySet<string>;
  private readonly task: Task;
  private readonly faults = new Map<KernelFault["subject"], KernelFault>();
  private readonly errors = { ts: 0, wasm: 0 };
  private readonly taylor: TaylorOutcome[] = [];
  private compared = 0;
  private skipped = 0;

  constructor(setting: Setting, job: KernelJob, kernel: Kernel) {
    this.setting = setting;
    this.job = job;
    this.kernel = kernel;
    this.problem = problemOf(setting.form, job);
    this.unknowns = new Set(
      this.problem?.groups.flatMap((group) => group.columns) ?? trialFields(job),
    );
    this.task = { ...job, varies: variesWith(this.unknowns) };
  }

  check(): KernelCheck {
    const { setting, job, kernel } = this;
    for (const batch of trialBatches(setting, job, kernel.layout, this.unknowns)) this.try(batch);
    const orders = this.taylor.flatMap(({ order }) => order ?? []).sort((a, b) => a - b);
    const taylor = {
      cases: this.taylor.length,
      order: orders.length > 0 ? orders[Math.floor(orders.length / 2)] : null,
    };
    return {
      kernel: kernel.layout.name,
      place: job.integral.place,
      status: this.faults.size > 0 ? "failed" : this.compared > 0 ? "passed" : "skipped",
      compared: this.compared,
      skipped: this.skipped,
      errors: this.errors,
      ...(job.kind === "matrix" && { taylor }),
      faults: [...this.faults.values()],
    };
  }

  private try(batch: readonly Trial[]): void {
    const { form } = this.setting;
    const outputs = BACKENDS.map((backend) => runKernel(form.model, this.kernel, batch, backend));
    for (const [lane, trial] of batch.entries()) {
      const expected = interpret(this.task, trial.entity, trial.state);
      if (!expected.isFinite) {
        this.skipped++;
        continue;
      }
      this.compared++;
      for (const [index, backend] of BACKENDS.entries()) {
        const { error, ...where } = worstDifference(form, expected, outputs[index][lane]);
        this.errors[backend] = Math.max(this.errors[backend], error);
        if (error > ROUND_OFF) this.record(trial, { subject: backend, ...where });
      }
      // At rest, many a residual has a derivative in each direction but no second one.
      if (this.job.kind !== "matrix" || trial.stateKind === "zero") continue;
      const size = Math.max(0, ...expected.all.map((block) => block.size));
      this.testSlope(trial, outputs[1][lane], size);
    }
  }

  private testSlope(trial: Trial, jacobian: Blocks, size: number): void {
    const { state } = trial;
    const residuals = (states: readonly State[]): Blocks[] => this.residuals(trial, states);
    const subject = { state, unknowns: this.unknowns, jacobian, size, residuals };
    const outcome = taylorTest(subject, this.setting.random.stream("direction"));
    if (outcome === undefined) return;
    this.taylor.push(outcome);
    if (!outcome.passed) this.record(trial, { subject: "taylor", order: outcome.order });
  }

  /** By the residual's own kernel. A linear problem has none, so the interpreter stands in. */
  private residuals({ entity }: Trial, states: readonly State[]): Blocks[] {
    const { model } = this.setting.form;
    const { domain, sides } = this.job.integral;
    const twin = this.problem?.residual?.find(
      (one) => one.domain === domain && one.sides.every((side, index) => side === sides[index]),
    );
    const variant = model.kernels[this.job.integral.name].indexOf(this.kernel);
    if (twin === undefined || twin.sides.length !== sides.length) {
      return states.map((state) => interpret({ ...this.task, kind: "vector" }, entity, state));
    }
    const cases = states.map((state) => ({ entity, state }));
    return runKernel(model, model.kernels[twin.name][variant], cases, "wasm");
  }

  private record(trial: Trial, fault: Omit<KernelFault, "cell" | "state">): void {
    if (this.faults.has(fault.subject)) return;
    const { views, localFacet } = trial.entity;
    const cell = { kind: trial.cellKind, vertices: verticesOf(views[0].cell), facet: localFacet };
    this.faults.set(fault.subject, { ...fault, cell, state: trial.stateKind });
  }
}

export function checkKernels(setting: Setting): KernelCheck[] {
  const { checked, model } = setting.form;
  return checked.jobs.flatMap((job) =>
    model.kernels[job.integral.name].map((kernel) =>
      new KernelChecker(setting, job, kernel).check(),
    ),
  );
}
