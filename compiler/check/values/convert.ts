/** Reads a value as the kind of thing that its use needs, or says why it is not one. */
import type { Calculation, PointFunction, Text } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { calculation, pointFunction } from "../../program/calculation.ts";
import type { Field } from "../../symbolic/field.ts";
import { type Form, form } from "../../symbolic/form.ts";
import { constant, leaf, ONE, type Scalar, terminalsOf, ZERO } from "../../symbolic/graph.ts";
import { apply, select } from "../../symbolic/scalar.ts";
import {
  describeShape,
  isPlainZero,
  range,
  sameShape,
  scalar,
  sizeOf,
  stack,
  type Tensor,
  tensor,
  unstack,
} from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { describe, type Value } from "./value.ts";

export function mismatch(expected: string, value: Value, remedy = ""): InputError {
  return new InputError(`expected ${expected}, but this is ${describe(value)}${remedy}`);
}

export function isNumeric(value: Value): boolean {
  if (value.kind === "list" || value.kind === "tuple") {
    return value.items.length > 0 && value.items.every(isNumeric);
  }
  return value.kind === "tensor" || value.kind === "truth";
}

function numericRemedy(value: Value): string {
  if (value.kind === "function") return `; call it, as in \`${value.name}(…)\``;
  if (value.kind === "form") return "; `integral(…)` gives a form's value";
  if (value.kind === "indexed") return "; repeat the index to sum over it, or use `as_tensor`";
  return value.kind === "none" ? "; does a `def` lack its `return`?" : "";
}

export function toTensor(value: Value): Tensor {
  if (value.kind === "tensor") return value;
  if (value.kind === "truth") return scalar(select(value.value, ONE, ZERO));
  if ((value.kind !== "list" && value.kind !== "tuple") || value.items.length === 0) {
    throw mismatch("a number, vector or matrix", value, numericRemedy(value));
  }
  const entries = value.items.map(toTensor);
  const [first, ...rest] = entries.filter((entry) => !isPlainZero(entry));
  const odd = rest.find((entry) => !sameShape(entry.shape, first.shape));
  if (odd === undefined) return stack(entries);
  const shapes = `${describeShape(first.shape)} and ${describeShape(odd.shape)}`;
  throw new InputError(
    `a vector's entries or a matrix's rows must be alike, but here are ${shapes}`,
  );
}

export function toScalar(value: Value): Scalar {
  const converted = toTensor(value);
  if (converted.shape.length === 0) return converted.components[0];
  throw mismatch("a scalar", converted, "; take a component, or its `norm`");
}

export function toTruth(value: Value): Scalar {
  switch (value.kind) {
    case "truth":
      return value.value;
    case "tensor":
      return apply("not", apply("equal", toScalar(value), ZERO));
    case "none":
      return ZERO;
    case "list":
    case "tuple":
      return constant(Number(value.items.length > 0));
    default:
      throw mismatch("a condition", value);
  }
}

export function toForm(value: Value): Form {
  if (value.kind === "form") return value;
  if (value.kind === "tensor" && isPlainZero(value)) return form([]);
  if (value.kind === "measure")
    throw mismatch("a form", value, "; give it an integrand, as in `1*dx`");
  throw mismatch(
    "a form",
    value,
    isNumeric(value) ? "; multiply it by a measure such as `dx`" : "",
  );
}

export function toItems(value: Value): readonly Value[] {
  if (value.kind === "list" || value.kind === "tuple") return value.items;
  if (value.kind === "dict") return value.entries.map(([key]) => key);
  if (value.kind !== "tensor" || value.shape.length === 0) throw mismatch("a list", value);
  const operand = value.notation;
  return unstack(value).map((entry, index) => {
    return operand
      ? { ...entry, notation: { kind: "suffix", operand, suffix: `[${index}]` } }
      : entry;
  });
}

export function nameOfTerminal(terminal: Terminal): string {
  switch (terminal.kind) {
    case "function":
      return terminal.role === "test" ? terminal.field.testLabel : terminal.field.description.label;
    case "number":
      return terminal.name;
    case "coordinate":
      return "xyz"[terminal.axis];
    case "normal":
      return "n";
    case "size":
      return SIZE_NAMES[terminal.size];
    case "vertex":
      return "CellVertices";
    case "localFacet":
      return "FacetEdgeVectors";
    default:
      return "piecewise";
  }
}

export const SIZE_NAMES = {
  cellDiameter: "h",
  cellVolume: "cell_volume",
  facetArea: "facet_area",
  facetDiameter: "facet_diameter",
} as const;

function isUniformTerminal({ kind }: Terminal): boolean {
  return kind === "number" || kind === "marker";
}

/** Whether the scalars are the same all over the mesh. */
export function isUniform(components: readonly Scalar[]): boolean {
  return terminalsOf(components).every(isUniformTerminal);
}

export function requireUniform(value: Scalar): Scalar {
  const varying = terminalsOf([value]).find((terminal) => !isUniformTerminal(terminal));
  if (varying === undefined) return value;
  throw new InputError(
    `expected one number, but this varies over the mesh with \`${nameOfTerminal(varying)}\`; ` +
      "`L2`, `integral`, `mean`, `maximum` or `at` makes a number of it",
  );
}

export function toCalculation(value: Value): Calculation {
  return calculation(requireUniform(toScalar(value)));
}

export function toCalculations(value: Value): Calculation[] {
  return toTensor(value).components.map((component) => calculation(requireUniform(component)));
}

/** A formula in the coordinates and in numbers that no loop changes. */
export function toPointFunction(checker: Checker, value: Scalar): PointFunction {
  checker.params.wish(value);
  for (const terminal of terminalsOf([value])) {
    const changing = terminal.kind === "number" && checker.changingNumbers.has(terminal.name);
    if (!changing && (isUniformTerminal(terminal) || terminal.kind === "coordinate")) continue;
    throw new InputError(
      `this may depend only on x, y, z and numbers that no loop changes, but it holds ` +
        `\`${nameOfTerminal(terminal)}\`; put a \`conditional\` in the integrand instead`,
    );
  }
  return pointFunction(value);
}

/** A whole number that the compiler must know, such as a degree or an index. */
export function toInteger(checker: Checker, value: Value): number {
  const known = checker.params.decide(toScalar(value));
  const whole = Math.round(known);
  if (Math.abs(known - whole) <= 1e-9) return whole + 0;
  throw new InputError(`expected a whole number, but this is ${known}`);
}

export function toPlainText(checker: Checker, value: Value): string {
  if (value.kind !== "text") throw mismatch("a string in quotes", value);
  if (value.param !== undefined) checker.params.fix(value.param);
  return value.value;
}

/** A string that may still change after compilation. */
export function toText(value: Value): Text {
  if (value.kind !== "text") throw mismatch("a string in quotes", value);
  return value.param === undefined ? value.value : { param: value.param };
}

export function fieldTensor(field: Field, role: "value" | "test"): Tensor {
  const { shape, label } = field.description;
  const components = range(sizeOf(shape)).map((component) =>
    leaf({ kind: "function", role, field, component, axes: [] }),
  );
  const notation =
    role === "value"
      ? ({ kind: "field", text: label, field } as const)
      : ({ kind: "text", text: field.testLabel } as const);
  return { ...tensor(shape, components), notation };
}

/** The field that a tensor is some plain components of, such as `u` or `u[1]`. */
export function componentsOfField(
  value: Tensor,
): { field: Field; components: number[] } | undefined {
  const terminals = value.components.flatMap((node) => {
    if (node.kind !== "terminal" || node.terminal.kind !== "function") return [];
    const { role, axes, side } = node.terminal;
    return role === "value" && axes.length === 0 && side === undefined ? [node.terminal] : [];
  });
  const components = terminals.map((terminal) => terminal.component);
  if (new Set(components).size !== value.components.length) return undefined;
  const { field } = terminals[0];
  return terminals.every((terminal) => terminal.field === field)
    ? { field, components }
    : undefined;
}

/** The fields in a value that is one, or a list of them. */
export function toFields(value: Value): Field[] {
  if (value.kind === "list" || value.kind === "tuple") return value.items.flatMap(toFields);
  const found = value.kind === "tensor" ? componentsOfField(value) : undefined;
  if (found?.field.description.role === "declared") {
    if (found.components.length === sizeOf(found.field.description.shape)) return [found.field];
  }
  const test = value.kind === "tensor" ? terminalsOf(value.components)[0] : undefined;
  if (test?.kind === "function" && test.role === "test") {
    const { testLabel, description } = test.field;
    throw new InputError(
      `\`${testLabel}\` is a test function; name its field, \`${description.label}\``,
    );
  }
  throw mismatch("a whole field, declared by `field`", value);
}
