import { InputError, type Place } from "../errors.ts";
import { IntList, type Occurrences, occurrences } from "./int-list.ts";
import type { Mask, Mesh, NamedRegion } from "./mesh.ts";
import { facets } from "./topology/facets.ts";

/** A group that a mesh file names but that cannot serve as a region. Only its use is an error. */
export interface UnusableGroup {
  readonly names: readonly string[];
  /** The problem follows the name in a message. */
  readonly explain: () => { problem: string; place?: Place };
}

const unusableGroups = new WeakMap<readonly NamedRegion[], readonly UnusableGroup[]>();

export function withRegions(
  mesh: Mesh,
  regions: readonly NamedRegion[],
  unusable: readonly UnusableGroup[],
): Mesh {
  unusableGroups.set(regions, unusable);
  return { ...mesh, regions };
}

export function unusableGroupsOf(mesh: Mesh): readonly UnusableGroup[] {
  return unusableGroups.get(mesh.regions) ?? [];
}

function refuseUnusable(mesh: Mesh, name: string): void {
  if (mesh.regions.some((region) => region.names.includes(name))) return;
  const error = unusableGroupError(unusableGroupsOf(mesh), name);
  if (error !== undefined) throw error;
}

/** Why the group of this name is no region, if it is among these. */
export function unusableGroupError(
  groups: readonly UnusableGroup[],
  name: string,
): InputError | undefined {
  const found = groups.find(({ names }) => names.includes(name))?.explain();
  return found && new InputError(`the mesh's group "${name}" ${found.problem}`, found.place);
}

/**
 * Gives `child` the regions of `parent`. `origins` holds the parent's cell for each of the child's
 * cells, and the parent's facet, or -1, for each of its facets.
 */
export function inheritRegions(
  parent: Mesh,
  child: Mesh,
  origins: { readonly cells: Int32Array; readonly facets: Int32Array },
): Mesh {
  const counts = { cells: parent.cellCount, facets: facets(parent).count };
  const heirs: { cells?: Occurrences; facets?: Occurrences } = {};
  const regions = parent.regions.map((region): NamedRegion => {
    const { starts, indices } =
      heirs[region.of] ?? occurrences(origins[region.of], counts[region.of]);
    heirs[region.of] = { starts, indices };
    const members = new IntList();
    for (const member of region.members) {
      for (let k = starts[member]; k < starts[member + 1]; k++) members.push(indices[k]);
    }
    return { ...region, members: members.view().toSorted() };
  });
  return withRegions(child, regions, unusableGroupsOf(parent));
}

/** All the mesh's cells or facets that go by this name; undefined if no such region has it. */
export function namedRegion(mesh: Mesh, name: string, of: "cells" | "facets"): Mask | undefined {
  refuseUnusable(mesh, name);
  const named = mesh.regions.filter((region) => region.of === of && region.names.includes(name));
  if (named.length === 0) return undefined;
  const mask = new Uint8Array(of === "cells" ? mesh.cellCount : facets(mesh).count);
  for (const { members } of named) for (const member of members) mask[member] = 1;
  return mask;
}

export function membersOf(mask: Mask): Int32Array {
  let count = 0;
  for (let index = 0; index < mask.length; index++) if (mask[index]) count++;
  const members = new Int32Array(count);
  for (let index = 0, next = 0; next < count; index++) if (mask[index]) members[next++] = index;
  return members;
}

/**
 * The facets that pass `test`, seen from a cell `own` of theirs with `other` across them, which is
 * -1 on the boundary. A facet at a contact is seen from its own cell only, once for each piece.
 */
function facetsWhere(mesh: Mesh, test: (own: number, other: number) => boolean): Mask {
  const { count, cells, boundary } = facets(mesh);
  const mask = new Uint8Array(count);
  for (let facet = 0; facet < count; facet++) {
    const first = cells[2 * facet];
    const second = cells[2 * facet + 1];
    const passes =
      second < 0 ? boundary[facet] && test(first, -1) : test(first, second) || test(second, first);
    if (passes) mask[facet] = 1;
  }
  const touching = mesh.contacts?.facets ?? [];
  for (let side = 0; side < touching.length; side++) {
    if (test(cells[2 * touching[side]], cells[2 * touching[side ^ 1]])) mask[touching[side]] = 1;
  }
  return mask;
}

function holds(cells: Mask, cell: number): boolean {
  return cell >= 0 && cells[cell] !== 0;
}

/** Every facet of these cells. */
export function facetsOf(mesh: Mesh, cells: Mask): Mask {
  return facetsWhere(mesh, (own) => holds(cells, own));
}

/** The facets of these cells that have none of them on the other side. */
export function boundaryOf(mesh: Mesh, cells: Mask): Mask {
  return facetsWhere(mesh, (own, other) => holds(cells, own) && !holds(cells, other));
}

/** The facets with one of these cells on both sides. */
export function facetsInside(mesh: Mesh, cells: Mask): Mask {
  return facetsWhere(mesh, (own, other) => holds(cells, own) && holds(cells, other));
}

/** The facets with a cell of `a` on one side and a cell of `b` on the other. */
export function interfaceBetween(mesh: Mesh, a: Mask, b: Mask): Mask {
  return facetsWhere(
    mesh,
    (own, other) => (holds(a, own) && holds(b, other)) || (holds(b, own) && holds(a, other)),
  );
}
