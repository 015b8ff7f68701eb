/**
 * The checker reads a form from top to bottom, evaluating all that can be known beforehand.
 * What remains is a program of steps, and the integrals for which kernels are wanted.
 */
import type { FieldDescription, Model, Region } from "../../runtime/description.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { KernelJob } from "../kernel/job.ts";
import { computesNothing, type Step } from "../program/program.ts";
import type { Field } from "../symbolic/field.ts";
import { forgetGraph, type Scalar } from "../symbolic/graph.ts";
import type { Statement } from "../syntax/ast.ts";
import { predefined } from "./builtins/index.ts";
import { Abandoned, Checker, type CheckOptions } from "./checker.ts";
import { standInMesh } from "./meshes.ts";
import { type Definition, type Definitions, fieldsIn } from "./plan/definition.ts";
import { hasFixedStencil, planValues } from "./plan/operators.ts";
import { type ProblemSummary, planProblem } from "./plan/problem.ts";
import { groupOf } from "./plan/system.ts";
import { Scope } from "./scope.ts";
import { checkBlock } from "./statements/block.ts";
import { readStatements } from "./statements/definitions.ts";
import type { MeshValue } from "./values/value.ts";

export type { CheckOptions, Files } from "./checker.ts";
export type { Settings } from "./params.ts";

export interface CheckedForm {
  readonly model: Omit<Model, "kernels">;
  readonly program: readonly Step[];
  readonly jobs: readonly KernelJob[];
  readonly problems: readonly ProblemSummary[];
  readonly fields: ReadonlyMap<string, Field>;
  readonly definitions: Definitions;
  /** The author's names for scalars. */
  readonly names: ReadonlyMap<Scalar, string>;
  /** The regions that the main file gives a name. */
  readonly regions: ReadonlyMap<string, Region>;
}

export interface CheckResult {
  /** Undefined if there is an error among the diagnostics. */
  readonly form: CheckedForm | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The text of each file that was read. */
  readonly sources: ReadonlyMap<string, string>;
}

function planDefinition(
  checker: Checker,
  found: Definition,
): Pick<FieldDescription, "computed" | "definition"> {
  if (hasFixedStencil(checker, found)) return { computed: planValues(checker, found) };
  const request = { ...found, groups: [groupOf(found)], conditions: [], options: {} };
  return { definition: planProblem(checker, request) };
}

/** Every field that a kernel reads, with the problem that gives its values if it has one. */
function describeFields(checker: Checker): Record<string, FieldDescription> {
  const described = new Map<string, FieldDescription>();
  const declared = [...checker.fields.values()].filter(
    ({ description }) => description.role !== "derived",
  );
  for (const { name, description } of declared) described.set(name, description);
  // Planning a definition adds jobs, which this loop then reaches too.
  for (const job of checker.jobs) {
    for (const field of fieldsIn(job.terms.map((term) => term.integrand))) {
      if (described.has(field.name)) continue;
      const found = checker.definitions.get(field);
      described.set(field.name, field.description);
      for (const test of found?.tests ?? [])
        described.set(test.name, described.get(test.name) ?? test.description);
      if (found === undefined || found.kind === "adjoint") continue;
      checker.attempt(found.place, () => {
        described.set(field.name, { ...field.description, ...planDefinition(checker, found) });
      });
    }
  }
  return Object.fromEntries(described);
}

function read(checker: Checker, source: string): CheckedForm | undefined {
  const { file } = checker.options;
  let statements: readonly Statement[] = [];
  checker.attempt(checker.place, () => {
    statements = readStatements(checker, file, source);
  });
  checker.modules.set(file, undefined);
  const scope = new Scope(predefined(), { file, folder: "." });
  checkBlock(checker, statements, scope);
  if (checker.failures > 0) return undefined;
  for (const { message } of checker.params.strays()) {
    checker.diagnostics.push({ severity: "error", message, place: undefined });
  }
  const signature = checker.meshes.assigned ? checker.meshes.settle().signature : undefined;
  const problems = [...checker.problems];
  const fields = describeFields(checker);
  const model = {
    params: checker.params.describe(),
    signature: signature ?? { dimension: 0, shapes: [], geometryDegree: 1 },
    fields,
    regions: Object.fromEntries(checker.regions.asked),
  };
  const { program, jobs, names, definitions } = checker;
  const regions = new Map(
    [...scope.values].flatMap(([name, value]) =>
      value.kind === "region" ? [[name, value.region] as const] : [],
    ),
  );
  return { model, program, jobs, problems, names, regions, definitions, fields: checker.fields };
}

function checkOnce(
  source: string,
  options: CheckOptions,
  mesh?: MeshValue,
  writtenOut: ReadonlySet<string> = new Set(),
): CheckResult {
  forgetGraph();
  const checker = new Checker(options, mesh, writtenOut);
  let form: CheckedForm | undefined;
  try {
    form = read(checker, source);
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  if (mesh === undefined && checker.meshes.wasGuessed) {
    return checkOnce(source, options, checker.meshes.assigned, writtenOut);
  }
  if (checker.meshes.wasMissed) {
    const shared = checkDefinitions(source, options);
    if (shared !== undefined) return shared;
  }
  if (checker.writtenOut.size > writtenOut.size) {
    return checkOnce(source, options, mesh, checker.writtenOut);
  }
  const { diagnostics, sources } = checker;
  const failed = diagnostics.some(({ severity }) => severity === "error");
  return { form: failed ? undefined : form, diagnostics, sources };
}

/** A file that is only there to be imported has no mesh, and must suit one in 2D or in 3D. */
function checkDefinitions(source: string, options: CheckOptions): CheckResult | undefined {
  for (const shape of ["triangle", "tetrahedron"] as const) {
    const result = checkOnce(source, options, standInMesh(shape));
    if (result.form !== undefined && computesNothing(result.form.program)) return result;
  }
  return undefined;
}

export function check(source: string, options: CheckOptions): CheckResult {
  return checkOnce(source, options);
}
