import type {
  Carrier,
  FieldDescription,
  MeshSignature,
  PartDescription,
  Region,
} from "../../runtime/description.ts";
import {
  type CellShape,
  createElement,
  type Element,
  referenceCell,
} from "../../runtime/element/index.ts";
import { InputError } from "../../runtime/errors.ts";

/** Where a value exists. A missing region means everywhere. */
export interface Support {
  readonly cells?: Region;
  readonly facets?: Region;
}

/** A finite element function, as the compiler sees it. */
export interface Field {
  /** An identifier, unique in the form. */
  readonly name: string;
  readonly description: FieldDescription;
  /** What the form calls its test function. */
  readonly testLabel: string;
  readonly support: Support;
  /** It has the same value from both sides of a facet. */
  readonly continuous: boolean;
}

export function livesOnFacets(field: Field): boolean {
  return field.description.carrier !== "cells";
}

export function carrierShapes(carrier: Carrier, mesh: MeshSignature): readonly CellShape[] {
  return carrier === "cells" ? mesh.shapes : [referenceCell(mesh.shapes[0]).facetShape];
}

/** Undefined where the element does not exist: on a mixed mesh a part may live on one shape only. */
export function elementOn(part: PartDescription, shape: CellShape): Element | undefined {
  try {
    return createElement(part.element, shape);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
