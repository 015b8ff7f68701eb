/** A model on one mesh: its regions, its spaces and the values of its fields. */
import {
  type Carrier,
  type Coarsened,
  calculate,
  type FieldDescription,
  type Integral,
  type Model,
  type Numbers,
  type PartDescription,
} from "../description.ts";
import { placed } from "../errors.ts";
import {
  type Coarsening,
  coarsen,
  facetMesh,
  facets,
  type Mask,
  type Mesh,
  sideMesh,
} from "../mesh/index.ts";
import type { Heap } from "../platform/heap.ts";
import { createSpace, type PartRequest, type Space } from "../space/index.ts";
import type { Clock } from "./clock.ts";
import type { Cluster } from "./cluster.ts";
import type { Backend } from "./driver/index.ts";
import { RegionMasks, type Warn } from "./entities/regions.ts";
import { KernelArena } from "./kernel-arena.ts";

/** What stays the same when the mesh is refined. */
export interface Surroundings {
  readonly model: Model;
  readonly numbers: Numbers;
  readonly heap: Heap;
  readonly backend: Backend;
  readonly threads: number;
  readonly clock: Clock;
  readonly warn: Warn;
  readonly cluster?: Cluster;
}

export interface FieldState {
  readonly description: FieldDescription;
  readonly space: Space;
  /** In the heap, where kernels read them. */
  readonly values: Float64Array;
  /** Goes up whenever the values change. */
  version: number;
}

/** What the kernels of some integrals read. */
export interface Reads {
  readonly fields: readonly string[];
  readonly numbers: readonly string[];
}

export function readsOf(model: Model, integrals: readonly Integral[]): Reads {
  const all = new Set(integrals);
  for (const { uses = [] } of all) for (const used of uses) all.add(used);
  const layouts = [...all].flatMap(({ name }) => model.kernels[name]).map(({ layout }) => layout);
  const fields = layouts
    .flatMap((layout) => layout.inputs)
    .flatMap(({ source }) => (source.kind === "coefficients" ? [source.field] : []));
  return {
    fields: [...new Set(fields)],
    numbers: [...new Set(layouts.flatMap((layout) => layout.numbers))],
  };
}

export class Discretisation {
  readonly surroundings: Surroundings;
  readonly mesh: Mesh;
  readonly regions: RegionMasks;
  /** Holds all that lives as long as this mesh. */
  readonly arena: KernelArena;
  readonly fields = new Map<string, FieldState>();
  private readonly coarsenings = new Map<Coarsened, Coarsening>();
  private readonly sideMasks: { cells?: Mask; facets?: Mask; sides: Mask }[] = [];

  constructor(surroundings: Surroundings, mesh: Mesh) {
    this.surroundings = surroundings;
    this.mesh = mesh;
    this.regions = new RegionMasks(mesh, surroundings.numbers, surroundings.warn);
    this.arena = new KernelArena(surroundings.heap);
  }

  /** Zero until something sets it. */
  field(name: string): FieldState {
    const known = this.fields.get(name);
    if (known !== undefined) return known;
    const description = this.surroundings.model.fields[name];
    const space = this.surroundings.clock.time("setup", () => this.spaceOf(description));
    const state = { description, space, values: this.arena.float64(space.size), version: 0 };
    this.fields.set(name, state);
    return state;
  }

  /** Changes whenever anything that is read does. */
  stamp({ fields, numbers }: Reads): string {
    const values = numbers.map((name) => this.surroundings.numbers[name]);
    return [...values, ...fields.map((name) => this.field(name).version)].join();
  }

  meshOf(carrier: Carrier): Mesh {
    if (carrier === "cells") return this.mesh;
    if (carrier === "facets") return facetMesh(this.mesh);
    return carrier === "sides" ? sideMesh(this.mesh) : this.coarsening(carrier).mesh;
  }

  coarsening(carrier: Coarsened): Coarsening {
    const known = this.coarsenings.get(carrier);
    if (known !== undefined) return known;
    const { segments } = carrier;
    const count =
      segments === undefined ? undefined : calculate(segments, this.surroundings.numbers);
    const inside = this.regions.orientations(carrier.facets)[0]?.[0];
    const coarsening = coarsen(this.mesh, this.regions.of(carrier.facets), count, inside);
    this.coarsenings.set(carrier, coarsening);
    return coarsening;
  }

  private spaceOf({ carrier, parts, shape, place }: FieldDescription): Space {
    try {
      const valueSize = shape.reduce((size, extent) => size * extent, 1);
      return createSpace(
        this.meshOf(carrier),
        valueSize,
        parts.map((part) => this.request(part, carrier)),
      );
    } catch (error) {
      throw placed(error, place);
    }
  }

  private request(
    { cells, facets: region, ...layout }: PartDescription,
    carrier: Carrier,
  ): PartRequest {
    const [cellMask, facetMask] = [this.regions.optional(cells), this.regions.optional(region)];
    if (carrier === "cells") return { ...layout, cells: cellMask, facets: facetMask };
    if (carrier === "facets") return { ...layout, cells: facetMask };
    return carrier === "sides" ? { ...layout, cells: this.sidesOf(cellMask, facetMask) } : layout;
  }

  /** Remembered, so that equal parts get one mask and so share their numbering. */
  private sidesOf(cells: Mask | undefined, region: Mask | undefined): Mask {
    const known = this.sideMasks.find((entry) => entry.cells === cells && entry.facets === region);
    if (known !== undefined) return known.sides;
    const sides = Uint8Array.from(facets(this.mesh).cells, (cell, side) =>
      cell < 0 ? 0 : (cells?.[cell] ?? 1) & (region?.[side >> 1] ?? 1),
    );
    this.sideMasks.push({ cells, facets: region, sides });
    return sides;
  }
}
