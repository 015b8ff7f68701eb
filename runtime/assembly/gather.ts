/** Points a kernel's inputs at the arrays that hold them. */
import type { Gather, InputSource, KernelInput, Slot } from "../kernel.ts";
import {
  cellDiameters,
  cellVolumes,
  facetAreas,
  facetDiameters,
  overlapHolding,
} from "../mesh/index.ts";
import type { Discretisation } from "./discretisation.ts";
import type { Group } from "./entities/groups.ts";
import { type EntityList, FacetList } from "./entities/list.ts";
import { reachedDofs } from "./entities/reach.ts";
import type { KeptOutput } from "./kept.ts";
import type { KernelArena } from "./kernel-arena.ts";

export interface GroupContext {
  readonly discretisation: Discretisation;
  /** For the arrays that only this group needs. */
  readonly arena: KernelArena;
  readonly list: EntityList;
  readonly group: Group;
  /** By the names of the integrals that the kernel uses. */
  readonly kept: ReadonlyMap<string, KeptOutput>;
}

const PLUS_MINUS = Float64Array.of(1, -1);

/** The same row, of `count` times `value`, for every entity. */
function uniformTable(
  { arena, group }: GroupContext,
  count: number,
  value: number,
): Omit<Gather, "values"> {
  return { rows: arena.int32(group.entities.length), table: arena.int32(count).fill(value) };
}

/** Each entity's dofs of one part; all absent on a block where the part has no cell. */
export function dofsOf(context: GroupContext, slot: Slot, count: number): Omit<Gather, "values"> {
  const { discretisation, arena, group } = context;
  const { block, rows } = group.sides[slot.side];
  const { dofMap } = discretisation.field(slot.field).space.parts[slot.part];
  if (dofMap.elements[block] === undefined) return uniformTable(context, count, -1);
  const table = slot.reach
    ? reachedDofs(discretisation, dofMap, slot.reach)
    : dofMap.cellDofs[block];
  return { rows: arena.integers(rows), table: discretisation.arena.integers(table) };
}

type DatumSource = Exclude<
  InputSource,
  { kind: "coordinates" | "coefficients" | "signs" | "kept" }
>;

/** The datum of the group's entity at a position. */
function datumReader(
  { discretisation, list, group }: GroupContext,
  source: DatumSource,
): (at: number) => number {
  const { mesh, regions, surroundings } = discretisation;
  const { rows, block, facets = rows } = group.sides[source.side ?? 0];
  const { first } = mesh.blocks[block];
  const pieceAt = (at: number): number =>
    list instanceof FacetList ? list.pieces[group.entities[at]] : -1;
  switch (source.kind) {
    case "membership": {
      const region = surroundings.model.regions[source.region];
      const mask = regions.of(region);
      if (region.of === "cells") return (at) => mask[first + rows[at]];
      const pieces = regions.ofContacts(region);
      return (at) => (pieceAt(at) < 0 ? mask[facets[at]] : pieces[pieceAt(at)]);
    }
    case "cellDiameter":
    case "cellVolume": {
      const sizes = source.kind === "cellVolume" ? cellVolumes(mesh) : cellDiameters(mesh);
      return (at) => sizes[first + rows[at]];
    }
    default: {
      const { kind, side } = source;
      const sizes = kind === "facetArea" ? facetAreas(mesh) : facetDiameters(mesh);
      return (at) =>
        side === undefined && pieceAt(at) >= 0
          ? overlapHolding(mesh, pieceAt(at))[kind === "facetArea" ? "measure" : "diameter"]
          : sizes[facets[at]];
    }
  }
}

export function gatherFor(context: GroupContext, { source, count }: KernelInput): Gather {
  const { discretisation, arena, group } = context;
  const lasting = discretisation.arena;
  switch (source.kind) {
    case "coordinates": {
      const { mesh, block, rows } = group.sides[source.side];
      const table = lasting.integers(mesh.blocks[block].nodes);
      return { rows: arena.integers(rows), table, values: lasting.numbers(mesh.coordinates) };
    }
    case "coefficients": {
      const { space, values } = discretisation.field(source.field);
      return {
        ...dofsOf(context, source, count),
        values: values.subarray(space.parts[source.part].offset),
      };
    }
    case "signs": {
      const { block, rows } = group.sides[source.side];
      const flips = discretisation.field(source.field).space.parts[source.part].dofMap.flips[block];
      const values = lasting.numbers(PLUS_MINUS);
      if (flips === undefined) return { ...uniformTable(context, count, 0), values };
      return { rows: arena.integers(rows), table: lasting.integers(flips), values };
    }
    case "kept": {
      const output = context.kept.get(source.integral);
      if (output === undefined) throw new Error(`${source.integral} is read, but not used`);
      const { table, values } = output;
      return { rows: arena.integers(group.sides[source.side].rows), table, values };
    }
    default: {
      const read = datumReader(context, source);
      const values = arena.float64(group.entities.length);
      for (let at = 0; at < values.length; at++) values[at] = read(at);
      const ascending = arena.ascending(values.length);
      return { rows: ascending, table: ascending, values };
    }
  }
}
