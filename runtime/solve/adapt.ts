/** Marks cells, refines the mesh, and carries the fields over. */
import type { Discretisation, FieldState } from "../assembly/discretisation.ts";
import { FacetList, membersOf } from "../assembly/entities/list.ts";
import { centreOf } from "../assembly/entities/locations.ts";
import { RegionMasks } from "../assembly/entities/regions.ts";
import { calculate, type Refinement } from "../description.ts";
import { InputError, SolveError } from "../errors.ts";
import { bisect, facets, locate, type Mask, type Mesh, transformed } from "../mesh/index.ts";
import { type Space, transfer } from "../space/index.ts";
import { moveNodes } from "./build-mesh.ts";
import { sampleDomain } from "./measure.ts";
import { type RunContext, Workspace } from "./workspace.ts";

/** The least value that must be taken for the largest ones to hold a share of the total. */
function bulkThreshold(values: Float64Array, share: number): { least: number; ties: number } {
  if (!(share > 0 && share <= 1))
    throw new InputError(`the share in \`bulk\` must be above 0 and at most 1, not ${share}`);
  const sorted = values.toSorted();
  if (sorted[0] < 0)
    throw new InputError("`bulk` needs indicators that are not negative; square them");
  const wanted = share * sorted.reduce((total, value) => total + value, 0) * (1 - 1e-14);
  let index = sorted.length;
  for (let held = 0; held < wanted && index > 0; held += sorted[index]) index--;
  const least = sorted[index] ?? Number.POSITIVE_INFINITY;
  return { least, ties: sorted.lastIndexOf(least) - index + 1 };
}

/** An indicator on facets marks the cells on both sides. */
function mark(discretisation: Discretisation, { marking, share }: Refinement): Mask {
  const stretches = [...sampleDomain(discretisation, marking, 0)];
  const all = new Float64Array(stretches.reduce((count, { values }) => count + values.length, 0));
  let filled = 0;
  for (const { values } of stretches) {
    all.set(values, filled);
    filled += values.length;
  }
  const { numbers } = discretisation.surroundings;
  const threshold =
    share === undefined ? { least: 0, ties: 0 } : bulkThreshold(all, calculate(share, numbers));
  const marked = new Uint8Array(discretisation.mesh.cellCount);
  for (const { list, values } of stretches) {
    for (const [entity, value] of values.entries()) {
      if (value < threshold.least || (value === threshold.least && threshold.ties-- <= 0)) continue;
      const cells = list instanceof FacetList ? list.at(entity).cells : [list[entity]];
      for (const cell of cells) if (cell >= 0) marked[cell] = 1;
    }
  }
  return marked;
}

function ontoCurves(
  mesh: Mesh,
  firstNew: number,
  { onto }: Refinement,
  { numbers, warn }: RunContext,
): Mesh {
  if (onto.length === 0) return mesh;
  const regions = new RegionMasks(mesh, numbers, warn);
  const { vertices, count } = facets(mesh);
  const corners = vertices.length / count;
  const coordinates = mesh.coordinates.slice();
  for (const { facets: region, position } of onto) {
    const touched = [...membersOf(regions.of(region), count)].flatMap((facet) => [
      ...vertices.subarray(facet * corners, (facet + 1) * corners),
    ]);
    moveNodes(
      mesh,
      coordinates,
      position,
      numbers,
      new Set(touched.filter((vertex) => vertex >= firstNew)),
    );
  }
  return transformed(mesh, coordinates);
}

/** A facet that lies inside an old cell has no parent, and starts at zero. */
function parentFacets(from: Space, to: Space): Int32Array {
  return Int32Array.from(to.cells, (member, cell) => {
    return member ? (locate(from.mesh, centreOf(to.mesh, cell), from.cells)?.cell ?? -1) : -1;
  });
}

function carryOver(from: FieldState, to: FieldState, parents: Int32Array): void {
  const lineage =
    from.description.carrier === "cells" ? parents : parentFacets(from.space, to.space);
  to.values.set(transfer(from.space, from.values, to.space, lineage));
  to.version++;
}

export function refine(context: RunContext, coarse: Workspace, refinement: Refinement): Workspace {
  const old = coarse.discretisation;
  const marked = mark(old, refinement);
  if (!marked.includes(1)) {
    throw new SolveError(
      "no cell is marked, yet the loop's `until` does not hold; make the two agree",
      refinement.marking.place,
    );
  }
  const bisections = calculate(refinement.bisections ?? 1, context.numbers);
  const { mesh, parents } = bisect(old.mesh, marked, bisections);
  const fine = new Workspace(context, ontoCurves(mesh, old.mesh.vertexCount, refinement, context));
  fine.discretisation.regions.inherit(old.regions, parents);
  for (const name of coarse.outdated) fine.outdated.add(name);
  for (const [name, state] of old.fields) {
    const { role } = state.description;
    if (role === "tally") fine.outdated.add(name);
    if ((role === "declared" || role === "memory") && state.version > 0) {
      carryOver(state, fine.discretisation.field(name), parents);
    }
  }
  old.arena.release();
  return fine;
}
