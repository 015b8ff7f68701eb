/** The block of a `solve` or `spectrum`: essential conditions, global constraints and options. */
import type { ConditionDescription, Region, SolveOptions } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { SOLVER_NAMES } from "../../../runtime/linalg/index.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { fieldDegree } from "../../symbolic/analysis/degree.ts";
import { dependenceOn } from "../../symbolic/analysis/linearity.ts";
import { partial } from "../../symbolic/differentiate.ts";
import type { Field } from "../../symbolic/field.ts";
import { plainMeasure } from "../../symbolic/form.ts";
import { terminalsOf, ZERO } from "../../symbolic/graph.ts";
import { substitution, subtract } from "../../symbolic/scalar.ts";
import { combine, type Tensor, vector } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { StatementOf } from "../../syntax/ast.ts";
import type { Checker, EquationBlock } from "../checker.ts";
import { evaluate, evaluateAs } from "../expressions/evaluate.ts";
import { dependsOn, fieldsIn } from "../plan/definition.ts";
import { planFormula } from "../plan/integrals.ts";
import { hasDefiniteParity } from "../plan/placement.ts";
import type { Scope } from "../scope.ts";
import {
  componentsOfField,
  fieldTensor,
  toCalculation,
  toPlainText,
  toTensor,
  toTruth,
} from "../values/convert.ts";
import { isNothing, toRegion, toRegionOf } from "../values/regions.ts";
import type { Value } from "../values/value.ts";
import { planAssignment, readDegree, requireShape } from "./assignment.ts";
import { type GlobalConstraint, globalConstraints } from "./global-constraint.ts";

function oneOf<Choice extends string>(
  checker: Checker,
  value: Value,
  choices: readonly Choice[],
): Choice {
  const given = toPlainText(checker, value);
  const choice = choices.find((candidate) => candidate === given);
  if (choice !== undefined) return choice;
  const known = choices.map((candidate) => `"${candidate}"`).join(", ");
  throw new InputError(`"${given}" is none of ${known}${didYouMean(given, choices)}`);
}

const OPTIONS: Readonly<Record<string, (checker: Checker, value: Value) => SolveOptions>> = {
  tolerance: (_, value) => ({ tolerance: toCalculation(value) }),
  max_iterations: (_, value) => ({ maxIterations: toCalculation(value) }),
  criterion: (checker, value) => ({ criterion: oneOf(checker, value, ["residual", "increment"]) }),
  line_search: (checker, value) => ({ lineSearch: checker.params.decide(toTruth(value)) !== 0 }),
  solver: (checker, value) => ({ solver: oneOf(checker, value, SOLVER_NAMES) }),
};

export class ConditionBlock implements EquationBlock {
  readonly unknowns: ReadonlySet<Field>;
  readonly conditions: ConditionDescription[] = [];
  readonly constraints: GlobalConstraint[] = [];
  options: SolveOptions = {};
  private readonly checker: Checker;
  private readonly further: Readonly<Record<string, (value: Value) => void>>;

  /** `further` reads options that only this kind of block has. */
  constructor(
    checker: Checker,
    unknowns: readonly Field[],
    further: ConditionBlock["further"] = {},
  ) {
    this.checker = checker;
    this.unknowns = new Set(unknowns);
    this.further = further;
  }

  option(name: string, value: Value): void {
    if (Object.hasOwn(this.further, name)) {
      this.further[name](value);
    } else if (Object.hasOwn(OPTIONS, name)) {
      this.options = { ...this.options, ...OPTIONS[name](this.checker, value) };
    } else {
      const known = [...Object.keys(OPTIONS), ...Object.keys(this.further)];
      const isUnknown = [...this.unknowns].some((field) => field.description.label === name);
      const remedy = isUnknown
        ? `; a condition is written \`${name} == … on REGION\``
        : didYouMean(name, known) ||
          `; the options are ${known.join(", ")}, and formulas go above the block`;
      throw new InputError(`\`${name}\` is not an option of this block${remedy}`);
    }
  }

  periodic(field: Field, a: Value, b: Value): void {
    const { checker } = this;
    if (!this.unknowns.has(field)) throw this.withoutUnknown();
    const [from, to] = [a, b].map((side) => toRegionOf(checker, side, "facets"));
    this.conditions.push({ kind: "periodic", field: field.name, from, to, place: checker.place });
  }

  equation(statement: StatementOf<"equation">, scope: Scope): void {
    const { checker } = this;
    if (statement.test !== undefined) throw new InputError("`for … in SPACE` belongs in a `local`");
    const [left, right] = [statement.equation.left, statement.equation.right].map((side) =>
      evaluate(checker, side, scope),
    );
    const degree = readDegree(checker, statement.options, scope);
    const constraints = globalConstraints(checker, left, right);
    if (constraints !== undefined) {
      if (statement.region)
        throw new InputError("put the region inside, as in `mean(p, region) == 0`");
      this.constraints.push(...constraints);
      return;
    }
    const target = toTensor(left);
    const value = requireShape(toTensor(right), target);
    if (
      !dependsOn(checker.definitions, [...target.components, ...value.components], this.unknowns)
    ) {
      const computed =
        "; `at` and the norms are computed beforehand, so fix a constant by `mean(…) == 0`";
      throw this.withoutUnknown(statement.region === undefined ? computed : "");
    }
    if (statement.region === undefined) {
      throw new InputError(
        'this condition does not say where it holds; end it with `on boundary` or `on "name"`',
      );
    }
    const region = evaluateAs(checker, statement.region, scope, (one) =>
      toRegion(checker, one, { prefer: "facets" }),
    );
    if (!isNothing(region)) this.pointwise(target, value, region, degree);
  }

  private withoutUnknown(remedy = ""): InputError {
    const names = [...this.unknowns].map((field) => `\`${field.description.label}\``).join(", ");
    return new InputError(`this condition holds none of the unknowns, which are ${names}${remedy}`);
  }

  private pointwise(left: Tensor, right: Tensor, region: Region, degree: number | undefined): void {
    const { checker } = this;
    for (const [target, value] of [
      [left, right],
      [right, left],
    ]) {
      const found = componentsOfField(target);
      if (found === undefined || !this.unknowns.has(found.field)) continue;
      if (dependsOn(checker.definitions, value.components, this.unknowns)) continue;
      const assignment = planAssignment(checker, { ...found, value, region, degree });
      this.conditions.push({ kind: "value", ...assignment, place: checker.place });
      return;
    }
    this.relation(left, right, region, degree);
  }

  private relation(left: Tensor, right: Tensor, region: Region, degree: number | undefined): void {
    const { checker } = this;
    const equations = combine(left, right, subtract).components;
    const isUnknown = (one: Terminal): boolean =>
      one.kind === "function" && this.unknowns.has(one.field);
    const atZero = substitution((terminal) => (isUnknown(terminal) ? ZERO : undefined));
    const held = terminalsOf(equations).filter(isUnknown);
    const plain = held.every((one) => one.kind === "function" && one.axes.length === 0);
    if (plain && held.some((one) => one.kind === "function" && one.side)) {
      throw new InputError(
        "a condition cannot hold `jump`, `avg` or a side of an unknown; declare a field on each " +
          "side and tie the two, as in `dot(u - w, n) == 0`, or use a multiplier",
      );
    }
    const linear = equations.map(dependenceOn(isUnknown)).every((one) => one !== "nonlinear");
    const throughLocal = dependsOn(checker.definitions, equations.map(atZero), this.unknowns);
    if (!plain || !linear || throughLocal || region.of !== "facets") {
      throw new InputError(
        "a condition must be linear in the unknowns' own values, and hold on facets; " +
          "impose anything else, such as a flux, by a term in the equation",
      );
    }
    const fields = fieldsIn([...left.components, ...right.components]).filter((one) =>
      this.unknowns.has(one),
    );
    const variables = fields.flatMap((field) => fieldTensor(field, "value").components);
    const rows = equations.flatMap((row) => [
      ...variables.map((one) => partial(one)(row)),
      atZero(row),
    ]);
    const home = fields[0].support.cells;
    const measure = plainMeasure("facets", home === undefined ? [region] : [region, home]);
    const options = { degree, eitherSign: equations.every(hasDefiniteParity) };
    const formula = planFormula(
      checker,
      vector(rows),
      measure,
      `${fields[0].name}Relation`,
      options,
    );
    // The first field's moments are taken of the other fields too.
    const tied = Math.max(0, ...fields.slice(1).map((one) => fieldDegree(one, checker.signature)));
    this.conditions.push({
      kind: "relation",
      fields: fields.map((field) => field.name),
      region,
      rows: { ...formula, degree: degree ?? formula.degree + tied },
      place: checker.place,
    });
  }
}
