/** Writes a field, or its test function, in terms of reference basis functions. */
import type { PartDescription } from "../../../runtime/description.ts";
import { type Element, type EntityDofs, referenceCell } from "../../../runtime/element/index.ts";
import type { KernelInput, Slot } from "../../../runtime/kernel.ts";
import { componentSuffix } from "../../names.ts";
import { elementOn, type Field } from "../../symbolic/field.ts";
import { ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { add, divide } from "../../symbolic/scalar.ts";
import { dot, range, scale, sizeOf, type Tensor, vector } from "../../symbolic/tensor.ts";
import type { Geometry, SideShape } from "./geometry.ts";
import type { Span, SymbolTable } from "./symbols.ts";

export interface Expansion {
  readonly symbols: SymbolTable;
  readonly geometry: Geometry;
  readonly of: SideShape;
  readonly field: Field;
  /** "values" combines the basis with the field's coefficients. */
  readonly as: "values" | "basis";
}

interface PartOnSide extends Expansion {
  readonly part: PartDescription;
  readonly element: Element;
  readonly slot: Slot;
}

function suffixOf({ field, part, of }: PartOnSide): string {
  return componentSuffix(field.description.shape, part.component) + of.suffix;
}

function isOptional({ part }: PartOnSide): boolean {
  return part.cells !== undefined || part.facets !== undefined;
}

function inputOf(on: PartOnSide, kind: "coefficients" | "signs"): KernelInput {
  return on.symbols.input({
    name: `${on.field.name}${suffixOf(on)}${kind === "signs" ? "Signs" : "Dofs"}`,
    source: { kind, ...on.slot },
    count: on.element.size,
    width: 1,
    ...(kind === "coefficients" && isOptional(on) ? { optional: true } : {}),
  });
}

function referenceValue(on: PartOnSide, span: Span): Tensor {
  const { symbols, element, field, slot } = on;
  const orders = range(referenceCell(element.shape).dimension).map(() => 0);
  const target = {
    slot,
    optional: isOptional(on),
    isCompact: element.name.family !== "Real" && typeof field.description.carrier === "string",
    label: field.description.label + suffixOf(on),
    testLabel: field.testLabel + suffixOf(on),
  };
  return vector(
    range(element.valueSize).map((component) => {
      const column = { span, component, orders };
      if (on.as === "basis") return symbols.basis(column, target);
      return symbols.combination(column, inputOf(on, "coefficients"), 0);
    }),
  );
}

function pushedForward(on: PartOnSide, first: number, count: number): Tensor {
  const { geometry, element } = on;
  const reference = referenceValue(on, { side: on.slot.side, element, first, count });
  switch (element.mapping) {
    case "identity":
      return reference;
    case "contravariant":
      return dot(scale(divide(ONE, geometry.determinant), geometry.jacobian), reference);
    case "covariant":
      return dot(reference, geometry.inverse);
  }
}

/** The functions of one entity, times the direction or the sign that the entity gives them. */
function ofEntity(on: PartOnSide, { dimension, entity, first, count }: EntityDofs): Tensor {
  const cell = referenceCell(on.element.shape);
  const value = pushedForward(on, first, count);
  if (on.part.direction !== undefined) {
    const vertices = cell.entities[dimension][entity];
    return scale(value.components[0], on.geometry.direction(on.part.direction, vertices));
  }
  if (dimension === cell.dimension) return value;
  return scale(on.symbols.entry(inputOf(on, "signs"), first), value);
}

function summands(on: PartOnSide): Tensor[] {
  const { element, part } = on;
  const signed = element.mapping !== "identity" && !referenceCell(element.shape).simplex;
  if (part.direction === undefined && !signed) return [pushedForward(on, 0, element.size)];
  return element.entityDofs.map((dofs) => ofEntity(on, dofs));
}

/** The physical value's components. */
export function expandField(expansion: Expansion): Scalar[] {
  const { field, of } = expansion;
  const components = range(sizeOf(field.description.shape)).map(() => ZERO);
  for (const [index, part] of field.description.parts.entries()) {
    const element = elementOn(part, of.shape);
    if (element === undefined || element.size === 0) continue;
    const slot = { field: field.name, part: index, side: of.side };
    for (const summand of summands({ ...expansion, part, element, slot })) {
      for (const [offset, value] of summand.components.entries()) {
        components[part.component + offset] = add(components[part.component + offset], value);
      }
    }
  }
  return components;
}
