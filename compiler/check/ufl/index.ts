/**
 * Reads a FEniCS form file, with no Python. The checker evaluates it as it does a `.form` file, with
 * UFL's names and a dialect. The result has no program, only forms for a caller to assemble.
 */
import type { Library } from "../../../runtime/description.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import type { Term } from "../../symbolic/form.ts";
import { forgetGraph } from "../../symbolic/graph.ts";
import type { Statement } from "../../syntax/ast.ts";
import { Abandoned, Checker, type CheckOptions } from "../checker.ts";
import { namesIn } from "../expressions/bind.ts";
import type { CheckedForm, CheckResult } from "../index.ts";
import { Scope } from "../scope.ts";
import { checkBlock } from "../statements/block.ts";
import { readStatements } from "../statements/definitions.ts";
import { Declarations } from "./declarations.ts";
import { ELLIPSIS, UflDialect } from "./dialect.ts";
import { fieldsOf, offeredForms, type PlannedForm, planForm, USUAL_NAMES } from "./exports.ts";
import { Names } from "./names.ts";
import { asElement } from "./objects.ts";

export interface UflForms {
  readonly library: Library;
  /** Of each form. */
  readonly terms: ReadonlyMap<string, readonly Term[]>;
}

interface Reading {
  readonly form: CheckedForm;
  readonly ufl: UflForms;
}

function assignments(statements: readonly Statement[]): [string, Place][] {
  return statements.flatMap((statement): [string, Place][] => {
    if (statement.kind === "if") return assignments([...statement.body, ...statement.otherwise]);
    if (statement.kind === "for") return assignments(statement.body);
    if (statement.kind !== "assign") return [];
    return statement.targets.flatMap(namesIn).map((name) => [name, statement.place]);
  });
}

/** As for FFCx, a file may declare elements alone. */
function noteAbsence(declared: Declarations, scope: Scope): void {
  const { checker } = declared;
  const values = [...scope.values];
  const [other] = values.findLast(([, value]) => value.kind === "form") ?? [];
  const element = values.map(([, value]) => asElement(value)).findLast((one) => one !== undefined);
  const usual = `name one ${USUAL_NAMES.slice(0, -1).join(", ")} or ${USUAL_NAMES.at(-1)}`;
  const message = `this file offers no form; ${usual}, or write \`forms = [${other ?? "…"}]\``;
  if (other !== undefined || element === undefined) throw new InputError(message);
  checker.warn(message, checker.place);
  declared.enter(declared.domain ?? declared.domainOf(element.cell));
}

function requireNoRun({ program, options }: Checker): void {
  if (program.length > 0) {
    const message = "a `Constant` has no value until assembly; use `conditional(…)`";
    throw new InputError(message, program[0].place);
  }
  const [setting] = Object.keys(options.settings);
  if (setting === undefined) return;
  throw new InputError(
    `a UFL file has no param \`${setting}\`; give its constants to \`assemble\``,
  );
}

function planAll(
  declared: Declarations,
  scope: Scope,
  statements: readonly Statement[],
): Map<string, PlannedForm> {
  const { checker } = declared;
  const places = new Map(assignments(statements));
  const planned = new Map<string, PlannedForm>();
  requireNoRun(checker);
  const forms = offeredForms(declared, scope, places);
  if (forms.size === 0 && checker.failures === 0) noteAbsence(declared, scope);
  if (forms.size > 0 && declared.domain === undefined) {
    throw new InputError("no form names a mesh; give one to a measure, as in `dx(mesh)`");
  }
  for (const [name, form] of forms) {
    checker.attempt(places.get(name) ?? places.get("forms") ?? checker.place, () => {
      planned.set(name, planForm(declared, name, form));
    });
  }
  const expressions = places.get("expressions");
  if (expressions) checker.warn("`expressions` are not supported, and are left out", expressions);
  return planned;
}

function mapValues<From, To>(
  map: ReadonlyMap<string, From>,
  rule: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries([...map].map(([name, value]) => [name, rule(value)]));
}

function describeAll(declared: Declarations, planned: ReadonlyMap<string, PlannedForm>): Reading {
  const { checker, coefficients, constants } = declared;
  const library = {
    coefficients: mapValues(coefficients, fieldsOf),
    constants: Object.fromEntries(constants),
    forms: mapValues(planned, ({ description }) => description),
  };
  const functions = Object.values(library.forms).flatMap(({ test = [], trial = [] }) => [
    test,
    trial,
  ]);
  const used = new Set([...Object.values(library.coefficients), ...functions].flat());
  const fields = new Map([...checker.fields].filter(([name]) => used.has(name)));
  const { signature, description: mesh } = checker.meshes.current;
  const form: CheckedForm = {
    model: {
      params: [],
      signature,
      fields: mapValues(fields, ({ description }) => description),
      regions: {},
    },
    // Verification takes its random cells from the extent of this mesh.
    program: [{ kind: "mesh", mesh, place: checker.place }],
    jobs: checker.jobs,
    problems: [],
    definitions: checker.definitions,
    fields,
    names: checker.names,
    regions: new Map(),
  };
  const terms = new Map([...planned].map(([name, one]) => [name, one.terms]));
  return { form, ufl: { library, terms } };
}

function read(checker: Checker, source: string): Reading {
  const { file } = checker.options;
  const declared = new Declarations(checker);
  const names = new Names(declared);
  names.scope.values.set("...", ELLIPSIS);
  checker.dialect = new UflDialect(declared, names);
  const statements = readStatements(checker, file, source);
  const scope = new Scope(names.scope, { file, folder: "." });
  checkBlock(checker, statements, scope);
  checker.stopIfFailedSince(0);
  const planned = planAll(declared, scope, statements);
  checker.stopIfFailedSince(0);
  return describeAll(declared, planned);
}

export function checkUfl(
  source: string,
  options: CheckOptions,
): CheckResult & { readonly ufl?: UflForms } {
  forgetGraph();
  const checker = new Checker(options);
  let reading: Reading | undefined;
  try {
    checker.attempt(checker.place, () => {
      reading = read(checker, source);
    });
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  return {
    form: reading?.form,
    ufl: reading?.ufl,
    diagnostics: checker.diagnostics,
    sources: checker.sources,
  };
}
