import { InputError } from "../errors.ts";
import { type CellShape, referenceCell } from "./cell.ts";
import type { Definition, Dofs, FamilyDefinition } from "./definition.ts";
import type { Element, ElementName, EntityDofs, Family, Functionals } from "./element.ts";
import { entityShape } from "./entity.ts";
import { BREZZI_DOUGLAS_MARINI } from "./families/brezzi-douglas-marini.ts";
import { CELL_BUBBLE, EDGE_BUBBLE, FACET_BUBBLE } from "./families/bubble.ts";
import { CROUZEIX_RAVIART } from "./families/crouzeix-raviart.ts";
import { DISCONTINUOUS } from "./families/discontinuous.ts";
import { LAGRANGE } from "./families/lagrange.ts";
import { NEDELEC } from "./families/nedelec.ts";
import { NEDELEC_SECOND_KIND } from "./families/nedelec-second-kind.ts";
import { QUADRATURE_POINTS } from "./families/quadrature-points.ts";
import { RAVIART_THOMAS } from "./families/raviart-thomas.ts";
import { REAL } from "./families/real.ts";
import { buildFunctionals, dofCount } from "./functionals.ts";
import { type Orientation, orientEdge, orientFace, unchanged } from "./orientation.ts";

const FAMILIES: Readonly<Record<Family, FamilyDefinition>> = {
  P: LAGRANGE,
  DG: DISCONTINUOUS,
  CR: CROUZEIX_RAVIART,
  RT: RAVIART_THOMAS,
  BDM: BREZZI_DOUGLAS_MARINI,
  Nedelec: NEDELEC,
  Nedelec2: NEDELEC_SECOND_KIND,
  Bubble: CELL_BUBBLE,
  FacetBubble: FACET_BUBBLE,
  EdgeBubble: EDGE_BUBBLE,
  Real: REAL,
  Quadrature: QUADRATURE_POINTS,
};

const elements = new Map<string, Element>();

function plural(shape: string): string {
  return shape.endsWith("hedron") ? shape.replace(/on$/, "a") : `${shape}s`;
}

function requireSupport({ family, degree }: ElementName, shape: CellShape): void {
  const { degrees } = FAMILIES[family];
  const range = degrees[shape];
  const refusal = `\`${family}(${degree})\` is not available on ${plural(shape)}`;
  if (!range) {
    const shapes = Object.keys(degrees).filter((other) => other !== "point");
    const list = new Intl.ListFormat("en-GB").format(shapes.map(plural));
    throw new InputError(`${refusal}; \`${family}\` is supported on ${list}`);
  }
  const [lowest, highest] = range;
  if (Number.isInteger(degree) && degree >= lowest && degree <= highest) return;
  const choice = lowest === highest ? `${lowest}` : `a whole number from ${lowest} to ${highest}`;
  throw new InputError(`${refusal}; the degree must be ${choice}`);
}

function orientEntity(
  shape: CellShape,
  { dimension, count }: EntityDofs,
  vertices: readonly number[],
): Orientation {
  const cell = referenceCell(shape);
  if (cell.simplex || dimension === 0 || dimension === cell.dimension) return unchanged(count);
  return dimension === 1 ? orientEdge(count, vertices) : orientFace(count, vertices);
}

function buildElement(name: ElementName, shape: CellShape, definition: Definition): Element {
  const { mapping, polynomialDegree, basis } = definition;
  const entityDofs: EntityDofs[] = [];
  const definitions: Dofs[] = [];
  let size = 0;
  for (const { dimension, entity, dofs } of definition.entities) {
    const count = dofCount(entityShape(shape, dimension), dofs);
    if (count === 0) continue;
    entityDofs.push({ dimension, entity, first: size, count });
    definitions.push(dofs);
    size += count;
  }
  const known = new Map<string, Functionals>();
  const element: Element = {
    name,
    shape,
    size,
    valueSize: mapping === "identity" ? 1 : referenceCell(shape).dimension,
    mapping,
    polynomialDegree,
    entityDofs,
    tabulate: basis,
    functionals(index: number, dataDegree: number): Functionals {
      const key = `${index} ${dataDegree}`;
      const found =
        known.get(key) ??
        buildFunctionals(element, entityDofs[index], definitions[index], dataDegree);
      known.set(key, found);
      return found;
    },
    orient(index: number, vertices: readonly number[]): { order: number[]; flipped: boolean } {
      const { order, mirrored } = orientEntity(shape, entityDofs[index], vertices);
      return { order, flipped: mirrored && mapping !== "identity" };
    },
  };
  return element;
}

/** The one element with this name on this shape. */
export function createElement(name: ElementName, shape: CellShape): Element {
  const { family, degree } = name;
  const key = `${family} ${degree} ${shape}`;
  let element = elements.get(key);
  if (!element) {
    requireSupport(name, shape);
    element = buildElement({ family, degree }, shape, FAMILIES[family].define(shape, degree));
    elements.set(key, element);
  }
  return element;
}
