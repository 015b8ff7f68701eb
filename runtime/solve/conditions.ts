/** Applies `set` and essential conditions to the spaces of one mesh. */
import type { Discretisation } from "../assembly/discretisation.ts";
import { membersOf } from "../assembly/entities/list.ts";
import { intersect, type RegionMasks } from "../assembly/entities/regions.ts";
import { piecesOf } from "../assembly/entities/segments.ts";
import { samplerOf } from "../assembly/sampling.ts";
import type {
  Assignment,
  Carrier,
  Coarsened,
  ConditionDescription,
  Formula,
  Region,
} from "../description.ts";
import { InputError } from "../errors.ts";
import { entities, facetMesh, facets, facetsOf, type Mask, type Mesh } from "../mesh/index.ts";
import { type Condition, interpolate, type Sampler } from "../space/index.ts";

/** Part of a space's own mesh. */
interface Extent {
  readonly cells?: Mask;
  readonly facets?: Mask;
}

/** The region's facets and, where it holds pieces between joined blocks, those of both blocks. */
function withContacts({ contacts }: Mesh, regions: RegionMasks, region: Region): Mask {
  if (contacts === undefined) return regions.of(region);
  const mask = regions.of(region).slice();
  for (const piece of membersOf(regions.ofContacts(region), contacts.count)) {
    for (const facet of contacts.facets.subarray(2 * piece, 2 * piece + 2)) mask[facet] = 1;
  }
  return mask;
}

/** The facets of the stated region on which a formula has a value. */
function facetsCovered(
  { mesh, regions }: Discretisation,
  { domain }: Formula,
  region?: Region,
): Mask {
  const beside = domain.cells && facetsOf(mesh, regions.of(domain.cells));
  const named = domain.facets && withContacts(mesh, regions, domain.facets);
  const stated = region?.of === "facets" ? regions.of(region) : undefined;
  return intersect(intersect(named, beside), stated) ?? new Uint8Array(facets(mesh).count).fill(1);
}

function segmentsOver(discretisation: Discretisation, carrier: Coarsened, region: Mask): Mask {
  const coarsening = discretisation.coarsening(carrier);
  const segments = new Uint8Array(coarsening.mesh.cellCount);
  for (const facet of membersOf(region, region.length)) {
    for (const piece of piecesOf(coarsening, facet)) segments[coarsening.pieceCells[piece]] = 1;
  }
  return segments;
}

/** The facets of a mesh of facets that bound the given cells of it. */
function rimsOf(carrier: Mesh, cells: Mask): Mask {
  const { count, ofCells } = entities(carrier, carrier.cellDimension - 1);
  const perCell = ofCells[0].length / carrier.cellCount;
  const rims = new Uint8Array(count);
  for (const cell of membersOf(cells, cells.length)) {
    for (const rim of ofCells[0].subarray(cell * perCell, (cell + 1) * perCell)) rims[rim] = 1;
  }
  return rims;
}

/** Where a field on facets reaches the closure of a region: the end points of a multiplier. */
function touchingRims(
  discretisation: Discretisation,
  field: string,
  region: Mask,
): Mask | undefined {
  const { space } = discretisation.field(field);
  const { mesh } = discretisation;
  if (
    mesh.dimension === 1 ||
    !space.parts.every((part) => part.element.family === "P" && !part.broken)
  )
    return undefined;
  const own = rimsOf(space.mesh, space.cells);
  const theirs = rimsOf(facetMesh(mesh), region);
  if (space.mesh === facetMesh(mesh)) return intersect(own, theirs);
  const keyOf = ({ coordinates }: Mesh, vertex: number): string =>
    `${coordinates[2 * vertex]} ${coordinates[2 * vertex + 1]}`;
  const points = new Set(
    Array.from(membersOf(theirs, theirs.length), (vertex) => keyOf(mesh, vertex)),
  );
  return own.map((member, vertex) => member & Number(points.has(keyOf(space.mesh, vertex))));
}

function extentsOf(discretisation: Discretisation, { field, region, value }: Assignment): Extent[] {
  const { regions } = discretisation;
  const { space, description } = discretisation.field(field);
  const { carrier } = description;
  if (value.domain.kind === "cells") {
    return [{ cells: intersect(regions.optional(value.domain.cells), space.cells) }];
  }
  const covered = facetsCovered(discretisation, value, region);
  if (carrier === "cells") return [{ facets: covered }];
  const cells =
    typeof carrier === "object" ? segmentsOver(discretisation, carrier, covered) : covered;
  const rims =
    region?.of === "facets" ? touchingRims(discretisation, field, regions.of(region)) : undefined;
  return [...(rims ? [{ facets: rims }] : []), { cells: intersect(cells, space.cells) }];
}

/** The parts of the field's mesh that an assignment reaches; with a warning if there are none. */
function reach(discretisation: Discretisation, assignment: Assignment): Extent[] {
  const { field, region, value } = assignment;
  const extents = extentsOf(discretisation, assignment).filter(({ cells, facets }) =>
    (cells ?? facets)?.includes(1),
  );
  if (
    extents.length === 0 &&
    (region === undefined || discretisation.regions.of(region).includes(1))
  ) {
    const { label } = discretisation.field(field).description;
    discretisation.surroundings.warn(
      `this sets nothing: \`${label}\` or its value does not live there`,
      value.place,
    );
  }
  return extents;
}

function sampler(discretisation: Discretisation, formula: Formula, carrier: Carrier): Sampler {
  if (carrier === "sides") throw new Error("a local's values cannot be set");
  return samplerOf(discretisation, formula, carrier);
}

export function assign(discretisation: Discretisation, assignment: Assignment): void {
  const { value, components } = assignment;
  const state = discretisation.field(assignment.field);
  const sample = sampler(discretisation, value, state.description.carrier);
  // The right side may read the field itself, so it changes only at the end.
  const values = state.values.slice();
  for (const extent of reach(discretisation, assignment)) {
    const touched = interpolate(state.space, sample, values, {
      ...extent,
      components,
      degree: value.degree,
    });
    if (!touched.some((flag) => flag !== 0) && state.space.size > 0) {
      const { label } = state.description;
      throw new InputError(
        `\`${label}\` has no degree of freedom for this there; set the whole field, on cells`,
      );
    }
  }
  state.values.set(values);
  state.version++;
}

export function formulasOf(conditions: readonly ConditionDescription[]): Formula[] {
  return conditions.flatMap((one) =>
    one.kind === "periodic" ? [] : one.kind === "value" ? one.value : one.rows,
  );
}

/** `unknowns` are the names of the fields being solved for, in their order. */
export function resolveCondition(
  discretisation: Discretisation,
  condition: ConditionDescription,
  unknowns: readonly string[],
): Condition[] {
  const { regions } = discretisation;
  const fields = condition.kind === "relation" ? condition.fields : [condition.field];
  const states = fields.map((name) => discretisation.field(name));
  const common = {
    place: condition.place,
    names: states.map(({ description }) => description.label),
  };
  const [unknown] = fields.map((name) => unknowns.indexOf(name));
  if (condition.kind === "value") {
    const { components, value } = condition;
    const sample = sampler(discretisation, value, states[0].description.carrier);
    return reach(discretisation, condition).map((extent) => {
      return {
        kind: "value",
        ...common,
        ...extent,
        unknown,
        components,
        sample,
        degree: value.degree,
      };
    });
  }
  if (states.some(({ description }) => typeof description.carrier === "object")) {
    throw new InputError(
      "a field on `coarsened` facets takes only conditions of the form `field == value`",
      condition.place,
    );
  }
  if (condition.kind === "periodic") {
    const [from, to] = [condition.from, condition.to].map((side) => regions.of(side));
    return [{ kind: "periodic", ...common, unknown, from, to, degree: 0 }];
  }
  const { rows, region } = condition;
  const terms = states.reduce((count, { space }) => count + space.valueSize, 1);
  const covered = facetsCovered(discretisation, rows, region);
  if (!regions.of(region).includes(1)) return [];
  return [
    {
      kind: "relation",
      ...common,
      unknowns: fields.map((name) => unknowns.indexOf(name)),
      equations: rows.shape[0] / terms,
      facets: covered,
      sample: samplerOf(discretisation, rows, "facets"),
      degree: rows.degree,
    },
  ];
}
