/** The arithmetic operators, on tensors, forms, regions, spaces and strings. */
import { InputError, type Place } from "../../../runtime/errors.ts";
import { type Form, form, type Measure, mapIntegrands } from "../../symbolic/form.ts";
import { type Scalar, ZERO } from "../../symbolic/graph.ts";
import { binary, type Notation, text } from "../../symbolic/notation.ts";
import { add, apply, divide, multiply, negate, power, subtract } from "../../symbolic/scalar.ts";
import {
  combine,
  describeShape,
  dot,
  inner,
  mapComponents,
  ShapeError,
  scalar,
  scale,
  type Tensor,
} from "../../symbolic/tensor.ts";
import type { ArithmeticOperator } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { LIMITS } from "../limits.ts";
import { isNumeric, isUniform, toPlainText, toTensor, toTruth } from "../values/convert.ts";
import { entryAt, extentsOf, freeIndicesOf, overIndices } from "../values/indexed.ts";
import { regionValue, toRegion } from "../values/regions.ts";
import { isSpace, sumOfSpaces, toSpace } from "../values/spaces.ts";
import { describe, notationOf, truth, tuple, type Value } from "../values/value.ts";

/** Where the two operands were written. */
export type OperandPlaces = readonly [Place, Place];

function floorQuotient(a: Scalar, b: Scalar): Scalar {
  return apply("floor", divide(a, b));
}

function tensorProduct(a: Tensor, b: Tensor): Tensor {
  if (a.shape.length === 0) return scale(a.components[0], b);
  if (b.shape.length === 0) return scale(b.components[0], a);
  if (a.shape.length === 2) return dot(a, b);
  throw new ShapeError("use `dot`, `inner` or `outer`");
}

function tensorPower(a: Tensor, exponent: Scalar): Tensor {
  if (a.shape.length === 0) return scalar(power(a.components[0], exponent));
  if (exponent.kind === "constant" && exponent.value === 2) return inner(a, a);
  throw new ShapeError("take its `norm` first");
}

function onTensors(operator: ArithmeticOperator, a: Tensor, b: Tensor): Tensor {
  if (operator === "+") return combine(a, b, add);
  if (operator === "-") return combine(a, b, subtract);
  if (operator === "*") return tensorProduct(a, b);
  if (operator === "@") return dot(a, b);
  if (b.shape.length > 0) throw new ShapeError("the second must be a scalar");
  const [by] = b.components;
  if (operator === "**") return tensorPower(a, by);
  if (by === ZERO) throw new InputError("this divides by zero");
  if (operator === "/") return mapComponents(a, (entry) => divide(entry, by));
  if (operator === "//") return mapComponents(a, (entry) => floorQuotient(entry, by));
  return mapComponents(a, (entry) => subtract(entry, multiply(by, floorQuotient(entry, by))));
}

function phrase(operator: ArithmeticOperator, left: string, right: string): string {
  if (operator === "+") return `add ${left} to ${right}`;
  if (operator === "-") return `subtract ${right} from ${left}`;
  if (operator === "*" || operator === "@") return `multiply ${left} by ${right}`;
  return operator === "**" ? `raise ${left} to ${right}` : `divide ${left} by ${right}`;
}

function explained(
  error: ShapeError,
  operator: ArithmeticOperator,
  operands: readonly Tensor[],
  quotes: readonly string[],
): InputError {
  const [left, right] = operands.map(
    (one, side) => `${quotes[side]} (${describeShape(one.shape)})`,
  );
  const plain = operands.findIndex((operand) => operand.shape.length === 0);
  const [rows, columns] = operands[1 - plain]?.shape ?? [];
  const additive = operator === "+" || operator === "-";
  const remedy =
    additive && plain >= 0 && rows === columns
      ? `; did you mean ${quotes[plain].slice(0, -1)}*Identity(${rows})\`?`
      : `: ${error.message}`;
  return new InputError(`cannot ${phrase(operator, left, right)}${remedy}`);
}

function numeric(
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  quote: () => string[],
): Value {
  const [leftFree, rightFree] = [freeIndicesOf(left), freeIndicesOf(right)];
  const extents = extentsOf([left, right]);
  const additive = operator === "+" || operator === "-";
  if (additive && (leftFree.length !== extents.size || rightFree.length !== extents.size)) {
    throw new InputError("both terms of a sum must have the same free indices");
  }
  return overIndices(operator === "*" ? [...leftFree, ...rightFree] : [], extents, (at) => {
    const operands = [left, right].map((operand) => toTensor(entryAt(operand, at)));
    try {
      return onTensors(operator, operands[0], operands[1]);
    } catch (error) {
      throw error instanceof ShapeError ? explained(error, operator, operands, quote()) : error;
    }
  });
}

export function mapForm(
  { terms, offset }: Form,
  rule: (scalar: Scalar) => Scalar,
  rewrite: (notation: Notation) => Notation,
): Form {
  const mapped = mapIntegrands(terms, rule).map((term) => {
    return { ...term, notation: rewrite(term.notation ?? text("…")) };
  });
  return { kind: "form", terms: mapped, offset: offset === ZERO ? ZERO : rule(offset) };
}

export function negatedForm(operand: Form): Form {
  return mapForm(operand, negate, (notation) => ({ kind: "negate", operand: notation }));
}

export function sumOfForms(a: Form, b: Form): Form {
  return { kind: "form", terms: [...a.terms, ...b.terms], offset: add(a.offset, b.offset) };
}

function measuresOf(value: Value): readonly Measure[] | undefined {
  if (value.kind === "measure") return [value];
  return value.kind === "measures" ? value.items : undefined;
}

function integrate(checker: Checker, value: Value, measures: readonly Measure[], at: Place): Form {
  if (value.kind === "form") {
    throw new InputError(`${checker.quote(at)} is integrated already; remove one of the measures`);
  }
  const integrand = toTensor(value);
  if (integrand.shape.length > 0) {
    throw new InputError(
      `an integrand must be a scalar, but ${checker.quote(at)} is ${describe(integrand)}; ` +
        "use `inner(…, …)` or `dot(…, …)`",
      at,
    );
  }
  const notation = notationOf(value);
  return form(
    measures.map((measure) => ({
      integrand: integrand.components[0],
      measure,
      place: at,
      notation,
    })),
  );
}

/** A number beside a form has a meaning only in a condition, such as `integral(…) - 1 == 0`. */
function asSummand(checker: Checker, value: Value, at: Place): Form {
  if (value.kind === "form") return value;
  const { shape, components } = toTensor(value);
  const number = shape.length === 0 && isUniform(components) && checker.block !== undefined;
  if (components[0] === ZERO || number) return { ...form([]), offset: components[0] };
  throw new InputError(
    `${checker.quote(at)} is added to a form, but is not integrated; multiply it by a measure ` +
      "such as `dx`, or put brackets round the whole integrand",
    at,
  );
}

function onForms(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  places: OperandPlaces,
): Value | undefined {
  const [leftMeasures, rightMeasures] = [measuresOf(left), measuresOf(right)];
  if (leftMeasures && rightMeasures) {
    return operator === "+"
      ? { kind: "measures", items: [...leftMeasures, ...rightMeasures] }
      : undefined;
  }
  if (operator === "*" && rightMeasures) return integrate(checker, left, rightMeasures, places[0]);
  if (operator === "*" && leftMeasures) return integrate(checker, right, leftMeasures, places[1]);
  if (leftMeasures || rightMeasures) return undefined;
  if (operator === "+" || operator === "-") {
    const second = asSummand(checker, right, places[1]);
    return sumOfForms(
      asSummand(checker, left, places[0]),
      operator === "+" ? second : negatedForm(second),
    );
  }
  const [integrals, other] = left.kind === "form" ? [left, right] : [right, left];
  if (integrals.kind !== "form" || other.kind !== "tensor" || other.shape.length > 0)
    return undefined;
  const [factor] = other.components;
  const written = notationOf(other);
  if (operator === "*") {
    return mapForm(
      integrals,
      (one) => multiply(factor, one),
      (one) => binary(written, "*", one),
    );
  }
  if (operator !== "/" || integrals !== left) return undefined;
  return mapForm(
    integrals,
    (one) => divide(one, factor),
    (one) => binary(one, "/", written),
  );
}

function onRegions(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
): Value {
  const { regions, place } = checker;
  const known = [left, right].find((value) => value.kind === "region");
  const prefer = known?.kind === "region" ? known.region.of : undefined;
  const [a, b] = [left, right].map((value) => toRegion(checker, value, { prefer }));
  if (operator === "|") return regionValue(regions.union([a, b], a.of, place));
  if (operator === "-") return regionValue(regions.difference(a, b, place));
  return regionValue(regions.intersection([a, b], place) ?? a);
}

function isRegional(value: Value): boolean {
  if (value.kind === "list") return value.items.some(isRegional);
  return value.kind === "region" || value.kind === "text";
}

function onOthers(
  checker: Checker,
  operator: ArithmeticOperator,
  a: Value,
  b: Value,
): Value | undefined {
  if (operator === "|" || operator === "&") {
    if (a.kind !== "truth" || b.kind !== "truth") return onRegions(checker, operator, a, b);
    return truth(apply(operator === "|" ? "or" : "and", toTruth(a), toTruth(b)));
  }
  if (operator === "-" && (isRegional(a) || isRegional(b))) return onRegions(checker, "-", a, b);
  if (operator !== "+") return undefined;
  if (isSpace(a) && isSpace(b)) return sumOfSpaces(toSpace(checker, a), toSpace(checker, b));
  if (a.kind === "text" && b.kind === "text") {
    return { kind: "text", value: toPlainText(checker, a) + toPlainText(checker, b) };
  }
  if (a.kind !== "tuple" || b.kind !== "tuple") return undefined;
  if (a.items.length + b.items.length <= LIMITS.listLength) return tuple([...a.items, ...b.items]);
  throw new InputError(`a tuple may hold at most ${LIMITS.listLength} items`);
}

function remedyFor(operator: ArithmeticOperator, operands: readonly Value[]): string {
  const kinds = operands.map((operand) => operand.kind);
  if (kinds.includes("function")) return "; call the function, with its arguments in brackets";
  if (kinds.includes("measure")) return "; a measure comes last, as in `u*v*dx`";
  if (kinds.includes("form")) return "; `integral(…)` gives a form's value";
  if (kinds.includes("space")) return "; declare one field in each space";
  if (kinds.includes("index"))
    return "; `i`, `j`, `k` and `l` are free indices until you assign them";
  return operator === "+" && operands.some(isRegional) ? "; `|` unites regions" : "";
}

export function arithmetic(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  places: OperandPlaces,
): Value {
  const foreign = checker.dialect?.arithmetic(operator, left, right, places);
  if (foreign !== undefined) return foreign;
  const operands = [left, right];
  const quote = (): string[] => places.map((place) => checker.quote(place));
  const notation = binary(notationOf(left), operator, notationOf(right));
  const other = onOthers(checker, operator, left, right);
  if (other !== undefined) return { ...other, notation };
  if (operands.every((operand) => isNumeric(operand) || operand.kind === "indexed")) {
    return { ...numeric(operator, left, right, quote), notation };
  }
  const integrated = operands.some((one) => one.kind === "form" || measuresOf(one) !== undefined);
  const result = integrated ? onForms(checker, operator, left, right, places) : undefined;
  if (result !== undefined) return result;
  const [first, second] = operands.map((one, side) => `${quote()[side]} (${describe(one)})`);
  throw new InputError(`cannot ${phrase(operator, first, second)}${remedyFor(operator, operands)}`);
}
