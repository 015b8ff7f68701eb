/** `local`: a formula defined by a small linear problem on each cell. */
import { InputError } from "../../../runtime/errors.ts";
import type { Field } from "../../symbolic/field.ts";
import { integrandsOf, type Term } from "../../symbolic/form.ts";
import type { Expression, Name, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { evaluate, evaluateAs } from "../expressions/evaluate.ts";
import { defineLocal, inferredSupport, mapFunctions } from "../plan/definition.ts";
import type { Scope } from "../scope.ts";
import { fieldTensor } from "../values/convert.ts";
import { declareField, type FieldRequest, localSpace, spaceOn, toSpace } from "../values/spaces.ts";
import type { SpaceValue } from "../values/value.ts";
import { readOptions } from "./assignment.ts";
import { checkEquations, readEquation } from "./solve.ts";

/** The local's fields. Their region is known only once their equations have been read. */
class LocalFields {
  private readonly requests = new Map<Field, FieldRequest>();
  private readonly checker: Checker;

  constructor(checker: Checker) {
    this.checker = checker;
  }

  declare(space: SpaceValue, name: Name, test: Name | undefined): Field {
    const request = { label: name.name, testLabel: test?.name, role: "derived", space } as const;
    const field = declareField(this.checker, {
      ...request,
      space: localSpace(this.checker, space, {}),
    });
    this.requests.set(field, request);
    return field;
  }

  /** Declares each again, on the cells where the equations' other fields live. */
  confine(terms: readonly Term[]): (field: Field) => Field {
    const { checker } = this;
    const unconfined = terms.filter(({ measure }) =>
      measure.regions.every(({ of }) => of === "facets"),
    );
    const support = inferredSupport(checker, integrandsOf(unconfined));
    if (support.cells === undefined) return (field) => field;
    const confined = new Map<Field, Field>();
    for (const [field, request] of this.requests) {
      confined.set(
        field,
        declareField(checker, { ...request, space: localSpace(checker, request.space, support) }),
      );
    }
    return (field) => confined.get(field) ?? field;
  }
}

export function checkLocal(checker: Checker, statement: StatementOf<"local">, scope: Scope): void {
  const { failures } = checker;
  const readSpace = (node: Expression, where: Scope): SpaceValue =>
    evaluateAs(checker, node, where, (value) => toSpace(checker, value));
  const fields = new LocalFields(checker);
  const whole = readSpace(statement.space, scope);
  const space = statement.region
    ? spaceOn(checker, whole, evaluate(checker, statement.region, scope))
    : whole;
  const field = fields.declare(space, statement.name, statement.test);
  const inner = scope.child();
  inner.values.set(statement.name.name, fieldTensor(field, "value"));
  if (statement.test) inner.values.set(statement.test.name, fieldTensor(field, "test"));

  const tests = statement.test ? [field] : [];
  const terms: Term[] = [];
  function equation(
    { equation: written, test, region, options }: StatementOf<"equation">,
    where: Scope,
  ): void {
    readOptions(checker, options, where, {});
    if (region !== undefined)
      throw new InputError("give the region to the measure, as in `dK(region)`");
    if (test === undefined && statement.test === undefined) {
      throw new InputError("this equation has no test function; end it with `for m in SPACE`");
    }
    const tested = where.child();
    if (test !== undefined) {
      const own = fields.declare(readSpace(test.space, where), test.name, test.name);
      tested.values.set(test.name.name, fieldTensor(own, "test"));
      tests.push(own);
    }
    terms.push(...readEquation(checker, written, tested));
  }
  checkEquations(checker, { unknowns: new Set(), equation }, statement.body, inner);
  checker.stopIfFailedSince(failures);

  const confined = fields.confine(terms);
  const solution = defineLocal(checker, {
    field: confined(field),
    tests: tests.map(confined),
    terms: mapFunctions(terms, (terminal) => ({ field: confined(terminal.field) })),
    place: statement.place,
  });
  scope.values.set(statement.name.name, solution);
}
