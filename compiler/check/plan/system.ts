/** Checks an equation's use of test functions, and gathers the local problems that it rests on. */
import { InputError } from "../../../runtime/errors.ts";
import { dependenceOn, isTest } from "../../symbolic/analysis/linearity.ts";
import type { Field } from "../../symbolic/field.ts";
import { integrandsOf, type Term } from "../../symbolic/form.ts";
import type { Checker } from "../checker.ts";
import { type Definition, dependsOn, fieldsIn } from "./definition.ts";
import { globalProjectionError } from "./projection.ts";

/** Some unknowns, and the fields whose test functions give their equations. */
export interface Group {
  readonly kind: "field" | "local" | "multiplier";
  readonly columns: readonly Field[];
  readonly rows: readonly Field[];
}

export interface System {
  readonly terms: readonly Term[];
  readonly groups: readonly Group[];
  /** The locals whose equations and groups are among these. */
  readonly locals?: readonly Definition[];
}

export function ownGroup(kind: Group["kind"], field: Field): Group {
  return { kind, columns: [field], rows: [field] };
}

export function groupOf({ kind, field, tests }: Definition): Group {
  if (kind === "global") return ownGroup("field", field);
  if (kind === "local") return { kind: "local", columns: [field], rows: tests };
  return { kind: "local", columns: tests, rows: [field] };
}

const LINEARITY_FAULTS = {
  constant: "this term holds no test function; multiply it by",
  affine: "a part of this term holds no test function; check its brackets, or multiply it by",
  nonlinear:
    "this term is not linear in the test functions; it must hold exactly one factor such as",
} as const;

export function checkLinearity(
  checker: Checker,
  terms: readonly Term[],
  unknowns: readonly Field[],
): void {
  const dependence = dependenceOn(isTest);
  const tests = unknowns.map((field) => `\`${field.testLabel}\``).join(" or ");
  for (const { integrand, place } of terms) {
    const found = dependence(integrand);
    if (found === "linear" || found === "zero") continue;
    checker.report(new InputError(`${LINEARITY_FAULTS[found]} ${tests}`, place));
  }
}

/** Adds the equations of every local that holds an unknown or a test function. */
export function withLocals(checker: Checker, written: System): System {
  const { definitions } = checker;
  const unknowns = new Set(written.groups.flatMap((group) => group.columns));
  const terms = [...written.terms];
  const groups = [...written.groups];
  const locals: Definition[] = [];
  const reached = new Set(fieldsIn(integrandsOf(terms)));
  for (const field of reached) {
    const definition = definitions.get(field);
    if (definition === undefined || unknowns.has(field)) continue;
    const roots = integrandsOf(definition.terms);
    if (definition.kind !== "adjoint" && !dependsOn(definitions, roots, unknowns)) continue;
    if (definition.kind === "global") throw globalProjectionError(definition.place);
    terms.push(...definition.terms);
    locals.push(definition);
    groups.push(groupOf(definition));
    for (const next of fieldsIn(roots)) reached.add(next);
  }
  const last = groups.filter((group) => group.kind === "multiplier");
  return { terms, locals, groups: [...groups.filter((group) => !last.includes(group)), ...last] };
}

export function checkTests(checker: Checker, { terms, groups }: System): void {
  const rows = groups.flatMap((group) => group.rows);
  for (const { integrand, place } of terms) {
    for (const { description, testLabel } of fieldsIn([integrand], "test").filter(
      (one) => !rows.includes(one),
    )) {
      const message =
        `\`${testLabel}\` tests \`${description.label}\`, which this statement does not solve for; ` +
        `list \`${description.label}\` after \`for\`, or remove the term`;
      checker.report(new InputError(message, place));
    }
  }
  const [tested, used] = (["test", "value"] as const).map((role) =>
    fieldsIn(integrandsOf(terms), role),
  );
  for (const field of groups.flatMap((group) => (group.kind === "field" ? group.rows : []))) {
    const { label, parts } = field.description;
    if (parts.every((part) => part.element.degree < 0)) continue;
    if (!tested.includes(field)) {
      const remedy = `give it a test function, as in \`field ${label} in … test v\`, and use that`;
      checker.report(new InputError(`there is no equation for \`${label}\`; ${remedy}`));
    } else if (!used.includes(field)) {
      checker.report(
        new InputError(`the equation does not depend on \`${label}\`, so it cannot determine it`),
      );
    }
  }
}
