/** Works out which cells and facets of one mesh a region holds. */
import type { Numbers, PointFunction, Region } from "../../description.ts";
import { InputError, type Place } from "../../errors.ts";
import {
  boundaryOf,
  facetMesh,
  facets,
  facetsInside,
  facetsOf,
  interfaceBetween,
  type Mask,
  type Mesh,
  namedRegion,
} from "../../mesh/index.ts";

export type Warn = (message: string, place: Place | undefined) => void;

function atCentres(mesh: Mesh, holds: PointFunction, numbers: Numbers): Mask {
  const { coordinates, dimension } = mesh;
  const mask = new Uint8Array(mesh.cellCount);
  const centre = new Float64Array(3);
  for (const { first, count, vertices } of mesh.blocks) {
    const corners = vertices.length / count;
    for (let cell = 0; cell < count; cell++) {
      for (let axis = 0; axis < dimension; axis++) {
        let total = 0;
        for (let corner = 0; corner < corners; corner++) {
          total += coordinates[vertices[cell * corners + corner] * dimension + axis];
        }
        centre[axis] = total / corners;
      }
      mask[first + cell] = holds(numbers, centre[0], centre[1], centre[2]) ? 1 : 0;
    }
  }
  return mask;
}

function combined(
  kind: "union" | "intersection" | "difference",
  masks: readonly Mask[],
  size: number,
): Mask {
  const result = masks.length === 0 ? new Uint8Array(size) : masks[0].slice();
  for (const mask of masks.slice(1)) {
    for (let index = 0; index < size; index++) {
      if (kind === "union") result[index] |= mask[index];
      else result[index] &= kind === "intersection" ? mask[index] : 1 - mask[index];
    }
  }
  return result;
}

export function intersect(a: Mask | undefined, b: Mask | undefined): Mask | undefined {
  return a && b ? combined("intersection", [a, b], a.length) : (a ?? b);
}

export class RegionMasks {
  readonly mesh: Mesh;
  private readonly masks = new Map<Region, Mask>();
  private readonly numbers: Numbers;
  private readonly warn: Warn;

  constructor(mesh: Mesh, numbers: Numbers, warn: Warn) {
    this.mesh = mesh;
    this.numbers = numbers;
    this.warn = warn;
  }

  of(region: Region): Mask {
    const known = this.masks.get(region);
    if (known !== undefined) return known;
    const mask = this.compute(region);
    this.masks.set(region, mask);
    if (region.place !== undefined && !mask.includes(1) && !this.ofContacts(region).includes(1)) {
      const tested = region.of === "cells" ? "centroids" : "midpoints, so compare with `near`";
      const hint = region.kind === "where" ? `; its condition is tested at their ${tested}` : "";
      this.warn(`this region holds no ${region.of}${hint}`, region.place);
    }
    return mask;
  }

  /** Undefined, for no restriction, gives undefined. */
  optional(region: Region | undefined): Mask | undefined {
    return region && this.of(region);
  }

  /** The pieces between joined blocks. One belongs to a simple region if either of its facets does. */
  ofContacts(region: Region): Mask {
    const { contacts } = this.mesh;
    if (contacts === undefined || region.of === "cells") return new Uint8Array(0);
    if ("operands" in region) {
      const operands = region.operands.map((operand) => this.ofContacts(operand));
      return combined(region.kind, operands, contacts.count);
    }
    const [ends, { cells }] = [contacts.facets, facets(this.mesh)];
    const members = new Uint8Array(contacts.count);
    if (region.kind === "interface") {
      const [plus, minus] = [this.of(region.plus), this.of(region.minus)];
      return members.map((_, piece) => {
        const [a, b] = [cells[2 * ends[2 * piece]], cells[2 * ends[2 * piece + 1]]];
        return (plus[a] & minus[b]) | (plus[b] & minus[a]);
      });
    }
    const mask = this.masks.get(region) ?? this.compute(region);
    return members.map((_, piece) => mask[ends[2 * piece]] | mask[ends[2 * piece + 1]]);
  }

  /** The '+' and '-' cells of each interface that gives the region's facets their direction. */
  orientations(region: Region | undefined): (readonly [Mask, Mask])[] {
    if (region?.kind === "interface") {
      return region.plus === region.minus ? [] : [[this.of(region.plus), this.of(region.minus)]];
    }
    if (region === undefined || !("operands" in region)) return [];
    const operands = region.kind === "difference" ? region.operands.slice(0, 1) : region.operands;
    return operands.flatMap((operand) => this.orientations(operand));
  }

  /** A refined cell stays in its parent's regions, wherever its own centroid falls. */
  inherit(coarse: RegionMasks, parents: Int32Array): void {
    for (const [region, mask] of coarse.masks) {
      if (region.kind !== "where" || region.of !== "cells") continue;
      this.masks.set(
        region,
        Uint8Array.from(parents, (parent) => mask[parent]),
      );
    }
  }

  private compute(region: Region): Mask {
    const { mesh } = this;
    switch (region.kind) {
      case "named": {
        const mask = namedRegion(mesh, region.name, region.of);
        if (mask !== undefined) return mask;
        const known = mesh.regions.flatMap(({ names, of }) => (of === region.of ? names : []));
        const listing = known.length > 0 ? `; it has ${known.join(", ")}` : "";
        throw new InputError(
          `the mesh has no ${region.of} called "${region.name}"${listing}`,
          region.place,
        );
      }
      case "boundary":
        return facets(mesh).boundary;
      case "interior":
        return facets(mesh).boundary.map((onBoundary) => 1 - onBoundary);
      case "where":
        return atCentres(
          region.of === "cells" ? mesh : facetMesh(mesh),
          region.holds,
          this.numbers,
        );
      case "facetsOf":
        return facetsOf(mesh, this.of(region.cells));
      case "boundaryOf":
        return boundaryOf(mesh, this.of(region.cells));
      case "interface":
        if (region.plus === region.minus) return facetsInside(mesh, this.of(region.plus));
        return interfaceBetween(mesh, this.of(region.plus), this.of(region.minus));
      default: {
        const size = region.of === "cells" ? mesh.cellCount : facets(mesh).count;
        return combined(
          region.kind,
          region.operands.map((operand) => this.of(operand)),
          size,
        );
      }
    }
  }
}
