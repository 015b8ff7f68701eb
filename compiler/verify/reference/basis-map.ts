/** How a reference's basis differs from ours, and calling it in its own terms. */
import { referenceCell } from "../../../runtime/element/index.ts";
import { groupBy } from "../../group-by.ts";
import type { Field } from "../../symbolic/field.ts";
import { difference } from "../basis/geometry.ts";
import { perpendicular } from "../basis/physical.ts";
import { verticesOf } from "../cases/frames.ts";
import { numberName, type Setting } from "../cases/setting.ts";
import type { BasisEntry } from "../result.ts";
import type { BoundaryFacet, Cell, InteriorFacet } from "./contract.ts";
import { ownerOf } from "./conventions.ts";
import type { ElementSystem } from "./element.ts";
import type { Dense, Routine } from "./routines.ts";
import type { Dof, Site } from "./site.ts";

/** For each of the reference's basis functions in turn, which of ours it is. */
export type BasisMap = readonly Omit<BasisEntry, "name">[];

export function identityMap({ unknowns }: Site): BasisMap {
  return unknowns.map((_, index) => ({
    index,
    sign: 1,
    followsOrientation: false,
    timesMeasure: false,
  }));
}

export function basisKey(map: BasisMap): string {
  return map
    .map(
      (entry) => `${entry.index} ${entry.sign} ${entry.followsOrientation} ${entry.timesMeasure}`,
    )
    .join();
}

/** Such as `u[3]`: the entry of `values.u` that it has in our order. */
export function dofName(dofs: readonly Dof[], index: number): string {
  const { field } = dofs[index];
  return `${field.name}[${index - dofs.findIndex((dof) => dof.field === field)}]`;
}

/** Of the edge or triangle that a function belongs to. */
function ownerMeasure(site: Site, dof: Dof): number {
  const { dimension, entity } = ownerOf(dof);
  const vertices = verticesOf(site.cells[dof.which]);
  const [first, ...others] = referenceCell(dof.element.shape).entities[dimension][entity];
  const edges = others.map((vertex) => difference(vertices[vertex], vertices[first]));
  return dimension === 1 ? Math.hypot(...edges[0]) : Math.hypot(...perpendicular(edges)) / 2;
}

/** The reference's function is this multiple of ours. */
function factorOn(site: Site, entry: BasisMap[number]): number {
  const dof = site.unknowns[entry.index];
  const orientation = entry.followsOrientation ? Math.sign(site.determinants[dof.which]) : 1;
  return entry.sign * orientation * (entry.timesMeasure ? ownerMeasure(site, dof) : 1);
}

function spaceOf({ description }: Field): string {
  const parts = description.parts.map(({ element, component, direction }) => [
    element,
    component,
    direction,
  ]);
  return JSON.stringify([description.carrier === "cells", parts]);
}

/** Other fields take the basis of an unknown in the same space, if there is one. */
function valuesFor(site: Site, map: BasisMap, coefficientOf: (dof: Dof) => number): Cell["values"] {
  const fields = groupBy([...site.unknowns, ...site.data], (dof) => dof.field);
  const entries = fields.map((dofs) => {
    const [{ field }] = dofs;
    const isTwin = (dof: Dof): boolean =>
      dof.field === field || (site.data.includes(dofs[0]) && spaceOf(dof.field) === spaceOf(field));
    const first = site.unknowns.findIndex(isTwin);
    const own = map.filter(
      ({ index }) => site.unknowns[index].field === site.unknowns[first]?.field,
    );
    if (own.length !== dofs.length) return [field.name, dofs.map(coefficientOf)];
    return [
      field.name,
      own.map((entry) => coefficientOf(dofs[entry.index - first]) / factorOn(site, entry) + 0),
    ];
  });
  return Object.fromEntries(entries);
}

export function inputFor(
  setting: Setting,
  system: ElementSystem,
  map: BasisMap,
  coefficientOf: (dof: Dof) => number = (dof) => system.coefficientOf(dof),
): Cell | BoundaryFacet | InteriorFacet {
  const { site, state } = system;
  const { share, situation, facets } = site.plan;
  const numeric = setting.form.model.params.filter(({ fallback }) => typeof fallback !== "string");
  const numbers = [...numeric.map(({ key }) => key), ...share.numbers].map((key) => [
    numberName(setting, key),
    state.number(key),
  ]);
  const cell = {
    vertices: verticesOf(site.cells[0]),
    params: { ...setting.params, ...Object.fromEntries(numbers) },
    values: valuesFor(site, map, coefficientOf),
    regions: situation.names(0),
  };
  if (share.kind === "cell") return cell;
  if (share.kind === "boundary") return { ...cell, facet: facets[0] };
  const vertices = verticesOf(site.cells[1]);
  const neighbour = { vertices, facet: facets[1], regions: situation.names(1) };
  return { ...cell, facet: facets[0], neighbour };
}

/** The routine's result, in our order and with our signs. */
export function callReference(
  setting: Setting,
  routine: Routine,
  system: ElementSystem,
  map: BasisMap,
): Dense {
  const result = routine.call(inputFor(setting, system, map), map.length);
  const ours = map
    .map((entry, position) => ({
      position,
      index: entry.index,
      factor: factorOn(system.site, entry),
    }))
    .sort((a, b) => a.index - b.index);
  const columns = routine.quantity === "jacobian" ? ours : [{ position: 0, factor: 1 }];
  return ours.map((row) =>
    columns.map((column) => result[row.position][column.position] / (row.factor * column.factor)),
  );
}
