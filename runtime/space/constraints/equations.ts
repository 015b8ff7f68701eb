import { InputError } from "../../errors.ts";
import { pointText } from "../../mesh/blocks.ts";
import { notFinite } from "../interpolation/samples.ts";
import { type Member, rivalsOf } from "../interpolation/stage.ts";
import type { Space } from "../space.ts";
import type { Side } from "./sides.ts";

/** A share of a vector that is below this counts as absent; meshes hold rounded coordinates. */
export const NEGLIGIBLE = 1e-6;

export interface FacetNormal {
  /** Outward. */
  readonly unit: readonly number[];
  /** The ratio of physical to reference area. */
  readonly stretch: number;
}

/** A relation's equations at the points where one entity of one facet has its functionals. */
export interface FacetEquations {
  /** The first unknown, and those of its parts that have dofs on the entity. */
  readonly name: string;
  readonly space: Space;
  readonly members: readonly Member[];
  /** For each unknown. */
  readonly sides: readonly Side[];
  readonly count: number;
  readonly termCount: number;
  /** `[point][equation][term]`, as a `FacetSampler` gives them. */
  readonly terms: Float64Array;
  /** For each point. */
  readonly normals: readonly FacetNormal[];
}

export function startOf(equations: FacetEquations, point: number, equation: number): number {
  return (point * equations.count + equation) * equations.termCount;
}

function largestOf(values: Float64Array, start: number, length: number): number {
  let largest = 0;
  for (let at = start; at < start + length; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

/** Refuses equations that the first unknown's dofs on the facet cannot satisfy. */
export function checkEquations(equations: FacetEquations): void {
  const { name, space, members, sides, terms, count, termCount, normals } = equations;
  const position = (point: number): number[] =>
    members[0].basis.geometry.position(sides[0].cell, point);
  const largest = largestOf(terms, 0, terms.length);
  if (!Number.isFinite(largest)) {
    const at = terms.findIndex((term) => !Number.isFinite(term));
    throw notFinite(Math.abs(terms[at]), position(Math.floor(at / (count * termCount))));
  }
  for (let point = 0; point < normals.length; point++) {
    for (let equation = 0; equation < count; equation++) {
      const start = startOf(equations, point, equation);
      const involved = largestOf(terms, start, space.valueSize) > 0;
      if (!involved && largestOf(terms, start, termCount) > NEGLIGIBLE * largest) {
        throw new InputError(
          `at ${pointText(position(point))} this condition does not involve \`${name}\`, through ` +
            "which it is imposed; write first a field that it determines, or leave that place out",
        );
      }
    }
    for (const member of members) checkDirections(equations, member, point);
  }
}

/** On a facet, H(div) dofs hold only the normal part of a vector, and H(curl) dofs the rest. */
function checkDirections(equations: FacetEquations, { basis }: Member, point: number): void {
  const { name, space, count, terms, normals } = equations;
  const { mapping } = basis.element;
  if (mapping === "identity" || rivalsOf(space, basis.part).length > 0) return;
  const { component } = basis.part;
  const { unit } = normals[point];
  let largest = 0;
  for (let equation = 0; equation < count; equation++) {
    const start = startOf(equations, point, equation);
    largest = Math.max(largest, largestOf(terms, start, space.valueSize));
  }
  for (let equation = 0; equation < count; equation++) {
    const start = startOf(equations, point, equation) + component;
    const normal = unit.reduce((sum, entry, axis) => sum + entry * terms[start + axis], 0);
    const tangential = unit.reduce(
      (sum, entry, axis) => sum + Math.abs(terms[start + axis] - normal * entry),
      0,
    );
    const stray = mapping === "contravariant" ? tangential : Math.abs(normal);
    if (stray <= NEGLIGIBLE * largest) continue;
    const [held, missing] =
      mapping === "contravariant" ? ["normal", "tangential"] : ["tangential", "normal"];
    throw new InputError(
      `the degrees of freedom of \`${name}\` on a facet hold only its ${held} part, but this ` +
        `condition involves its ${missing} part; state it for the ${held} part, using \`n\`, ` +
        "or impose it weakly by facet terms in the form",
    );
  }
}
