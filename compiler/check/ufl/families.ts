/** UFL's and Basix's names for element families, as our spaces. */
import { createElement, type Family } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { range, sizeOf } from "../../symbolic/tensor.ts";
import { simpleSpace } from "../values/spaces.ts";
import type { SpaceValue } from "../values/value.ts";
import {
  type Cell,
  type Element,
  MixedElement,
  MOST_COMPONENTS,
  SimpleElement,
  tooManyComponents,
  unsupported,
} from "./objects.ts";

interface Translation {
  readonly family: Family;
  /** What UFL's count of the degree has more than ours. */
  readonly shift?: number;
  readonly broken?: boolean;
  readonly onFacets?: boolean;
  /** On a quadrilateral or hexahedron the name means another space, but for degree 0. */
  readonly simplicial?: boolean;
}

const TRANSLATIONS: readonly (readonly [string, Translation])[] = [
  ["Lagrange|CG|P|Q|Bernstein|Gauss-Lobatto-Legendre|GLL|Lobatto|Lob", { family: "P" }],
  ["Discontinuous Lagrange|DG|DP|DQ|Gauss-Legendre|GL", { family: "DG" }],
  ["DPC|dPc|Discontinuous Taylor|TDG", { family: "DG", simplicial: true }],
  ["Crouzeix-Raviart|CR", { family: "CR" }],
  ["Raviart-Thomas|RT|RTF|N1F|N1div|RTCF|NCF", { family: "RT", shift: 1 }],
  ["Discontinuous Raviart-Thomas|Discontinuous RT|DRT", { family: "RT", shift: 1, broken: true }],
  ["Brezzi-Douglas-Marini|BDM|BDMF|N2F|N2div", { family: "BDM" }],
  ["Nedelec 1st kind H(curl)|N1curl|N1E|RTE|RTCE|NCE", { family: "Nedelec", shift: 1 }],
  ["Nedelec 2nd kind H(curl)|N2curl|N2E|BDME", { family: "Nedelec2" }],
  ["Bubble|B|bubble", { family: "Bubble" }],
  ["FacetBubble|FB", { family: "FacetBubble" }],
  ["Real|R|real", { family: "Real" }],
  ["HDiv Trace|DGT|Discontinuous Lagrange Trace", { family: "DG", onFacets: true }],
  ["Quadrature|quadrature", { family: "Quadrature" }],
];

const FAMILIES: ReadonlyMap<string, Translation> = new Map(
  TRANSLATIONS.flatMap(([names, translation]) =>
    names.split("|").map((name) => [name, translation] as const),
  ),
);

/** Named here so that a correct name is not taken for a misspelt one. */
const LACKING =
  `Regge|HHJ|Hellan-Herrmann-Johnson|Argyris|ARG|Arnold-Winther|AW|AWc|AWnc|Bell|Hermite|
HER|Morley|MOR|Mardal-Tai-Winther|MTW|BDFM|Brezzi-Douglas-Fortin-Marini|S|Serendipity|serendipity|
iso|BDMCE|BDMCF|AAE|AAF|KMV|DG L2|DQ L2|Boundary Quadrature|Radau|HCT|GLS`.split(/\|\s*/);

const VECTORIAL: ReadonlySet<Family> = new Set(["RT", "BDM", "Nedelec", "Nedelec2"]);

function translationOf(name: string): Translation {
  const translation = FAMILIES.get(name);
  if (translation !== undefined) return translation;
  const hint = LACKING.includes(name) ? "" : didYouMean(name, FAMILIES.keys());
  const choice = "; the families are P, DG, CR, RT, BDM, N1curl, N2curl, Bubble, Real and DGT";
  throw new InputError(`${JSON.stringify(name)} elements are not supported${hint || choice}`);
}

function exists(family: Family, degree: number, cell: Cell): boolean {
  try {
    return createElement({ family, degree }, cell.shape).size > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function requireDegree(name: string, translation: Translation, cell: Cell, degree: number): void {
  const { family, shift = 0, simplicial } = translation;
  const offered = (one: number): boolean =>
    (!simplicial || cell.simplex || one === 0) && exists(family, one - shift, cell);
  if (offered(degree)) return;
  const degrees = range(31).filter(offered);
  const [lowest, highest] = [degrees[0], degrees.at(-1)];
  const remedy = lowest === highest ? `use degree ${lowest}` : `use ${lowest} to ${highest}`;
  throw unsupported(
    `${JSON.stringify(name)} elements of degree ${degree} on a ${cell.shape} are`,
    degrees.length > 0 ? remedy : undefined,
  );
}

export function brokenSpace(space: SpaceValue): SpaceValue {
  const parts = space.parts.map((part) => {
    const { family, degree } = part.element;
    if (family === "P" || family === "DG") {
      return { ...part, element: { family: "DG", degree } as const };
    }
    return family === "Real" ? part : { ...part, broken: true };
  });
  return { ...space, parts };
}

export function familyElement(
  name: string,
  cell: Cell,
  degree: number,
  discontinuous = false,
): SimpleElement {
  const named = translationOf(name);
  const isCellwise = named.family === "P" && discontinuous;
  const translation = isCellwise ? translationOf("DG") : named;
  requireDegree(name, translation, cell, degree);
  const { family, shift = 0, broken = discontinuous, onFacets } = translation;
  const plain = simpleSpace(family, degree - shift, onFacets ? "facets" : "cells");
  const space = { ...plain, shape: VECTORIAL.has(family) ? [cell.dimension] : [] };
  return new SimpleElement(cell, {
    family: name,
    degree,
    space: broken ? brokenSpace(space) : space,
  });
}

const EXTERIOR_CALCULUS: readonly string[] = ["P Lambda", "P- Lambda", "P-", "Q- Lambda", "Q-"];

/** The element that a family of differential forms has for k-forms, if the name is of one. */
export function formElement(
  name: string,
  cell: Cell,
  degree: number,
  formDegree: number | undefined,
): SimpleElement | undefined {
  if (!EXTERIOR_CALCULUS.includes(name) && (name !== "P" || formDegree === undefined)) {
    return undefined;
  }
  if (formDegree === undefined || formDegree < 0 || formDegree > cell.dimension) {
    throw new InputError(`"${name}" needs a \`form_degree\` from 0 to ${cell.dimension}`);
  }
  const trimmed = name.includes("-");
  const isVolume = formDegree === cell.dimension;
  const [onEdges, onFaces] = trimmed ? ["N1curl", "RT"] : ["N2curl", "BDM"];
  const family = isVolume ? "DG" : ["Lagrange", onEdges, onFaces][formDegree];
  return familyElement(family, cell, isVolume && trimmed ? degree - 1 : degree);
}

function copies(space: SpaceValue, shape: readonly number[]): SpaceValue {
  const size = sizeOf(space.shape);
  const parts = range(sizeOf(shape)).flatMap((copy) =>
    space.parts.map((part) => ({ ...part, component: copy * size + part.component })),
  );
  return { ...space, shape: [...shape, ...space.shape], parts };
}

/** A copy for each entry of a tensor. `sameAs` gives the entry that each one repeats, or itself. */
export function blocked(
  element: Element,
  shape: readonly number[],
  sameAs?: (entry: number) => number,
): Element {
  if (shape.length === 0) return element;
  if (sizeOf(shape) * sizeOf(element.shape) > MOST_COMPONENTS) throw tooManyComponents();
  const all = range(sizeOf(shape));
  const isPlain = element instanceof SimpleElement && element.traits.symmetry === undefined;
  if (sameAs !== undefined && (!isPlain || element.shape.length > 0)) {
    throw unsupported("symmetry between elements that are not scalar is");
  }
  if (!isPlain) return new MixedElement(all.map(() => element));
  const { family, degree, space } = element.traits;
  if (sameAs === undefined) {
    return new SimpleElement(element.cell, { family, degree, space: copies(space, shape) });
  }
  const kept = all.filter((entry) => sameAs(entry) === entry);
  const entries = all.map((entry) => kept.indexOf(sameAs(entry)));
  if (entries.includes(-1)) {
    throw new InputError("a symmetry must map each entry to one that it does not map again");
  }
  const traits = { family, degree, space: copies(space, [kept.length]) };
  return new SimpleElement(element.cell, { ...traits, symmetry: { shape, entries } });
}
