/** Regions. Equal ones are one object, so that the runtime works each out once. */
import type { Region, RegionKind } from "../../../runtime/description.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import { unusableGroupError } from "../../../runtime/mesh/index.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { NamePool } from "../../names.ts";
import { originOf } from "../../program/calculation.ts";
import type { Checker } from "../checker.ts";
import { mismatch, toInteger, toPlainText } from "./convert.ts";
import type { MeshValue, Value } from "./value.ts";

export class Regions {
  /** Those that kernels ask about. */
  readonly asked = new Map<string, Region>();
  private readonly known = new Map<string, Region>();
  private readonly ids = new Map<Region, number>();
  private readonly names = new Map<Region, string>();
  private readonly pool = new NamePool();

  intern(region: Region): Region {
    const key = `${region.kind} ${region.of} ${this.contentOf(region)}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    this.known.set(key, region);
    this.ids.set(region, this.ids.size);
    return region;
  }

  id(region: Region | undefined): number {
    return (region && this.ids.get(region)) ?? -1;
  }

  /** The name under which kernels ask whether an entity is in the region. */
  ask(region: Region, wish: string): string {
    const name = this.names.get(region) ?? this.pool.claim(wish);
    this.names.set(region, name);
    this.asked.set(name, region);
    return name;
  }

  facetsOf(cells: Region): Region {
    return cells.of === "facets" ? cells : this.intern({ kind: "facetsOf", of: "facets", cells });
  }

  /** The facets with both their cells in the region. */
  inside(cells: Region): Region {
    return this.intern({ kind: "interface", of: "facets", plus: cells, minus: cells });
  }

  union(operands: readonly Region[], of: RegionKind, place?: Place): Region {
    const distinct = [...new Set(operands)].filter((operand) => !isNothing(operand));
    if (distinct.length === 1) return distinct[0];
    const kind = distinct[0]?.of ?? of;
    if (distinct.some((operand) => operand.of !== kind)) {
      throw new InputError("cannot unite cells with facets; use `facets_of` or `boundary_of`");
    }
    const located = distinct.length > 0 && place !== undefined ? { place } : {};
    return this.intern({ kind: "union", of: kind, operands: distinct, ...located });
  }

  /** Among facets, cells stand for their facets. With no operand there is no restriction. */
  intersection(regions: readonly (Region | undefined)[], place?: Place): Region | undefined {
    const given = regions.filter((region) => region !== undefined);
    const of = given.some((region) => region.of === "facets") ? "facets" : "cells";
    if (given.some(isNothing)) return this.union([], of);
    const operands = [...new Set(given.map((one) => (of === "facets" ? this.facetsOf(one) : one)))];
    if (operands.length <= 1) return operands[0];
    return this.intern({ kind: "intersection", of, operands, ...(place && { place }) });
  }

  difference(whole: Region, removed: Region, place: Place): Region {
    if (isNothing(whole) || isNothing(removed)) return whole;
    if (whole.of === "cells" && removed.of === "facets") {
      throw new InputError("cannot take facets away from cells; did you mean `facets_of(…) - …`?");
    }
    const operands = [whole, whole.of === "facets" ? this.facetsOf(removed) : removed];
    return this.intern({ kind: "difference", of: whole.of, operands, place });
  }

  private contentOf(region: Region): string | number | undefined {
    switch (region.kind) {
      case "named":
        return region.name;
      case "boundary":
      case "interior":
        return "";
      case "where":
        return originOf(region.holds)?.id;
      case "facetsOf":
      case "boundaryOf":
        return this.id(region.cells);
      case "interface":
        return `${this.id(region.plus)} ${this.id(region.minus)}`;
      default:
        return region.operands.map((operand) => this.id(operand)).join(" ");
    }
  }
}

/** The region `[]`. */
export function isNothing(region: Region | undefined): boolean {
  return region?.kind === "union" && region.operands.length === 0;
}

/** Whether every facet of the region has a named '+' side. */
export function isOriented(region: Region | undefined): boolean {
  switch (region?.kind) {
    case "interface":
      return region.plus !== region.minus;
    case "intersection":
      return region.operands.some(isOriented);
    case "difference":
      return isOriented(region.operands[0]);
    case "union":
      return region.operands.every(isOriented);
    default:
      return false;
  }
}

function unknownRegion(name: string, mesh: MeshValue): InputError {
  const unusable = unusableGroupError(mesh.unusable ?? [], name);
  if (unusable !== undefined) return unusable;
  const known = mesh.regions.map(({ names, of }) => {
    const listed = names.map((one) => (/^\d+$/.test(one) ? one : JSON.stringify(one))).join(" = ");
    return of === "cells" ? `${listed} (cells)` : listed;
  });
  const names = mesh.regions.flatMap((region) => region.names);
  const builtIn = name === "boundary" || name === "interior";
  const hint = builtIn ? `; write \`${name}\` without quotes` : didYouMean(name, names);
  const listing =
    known.length > 0
      ? `its regions are ${known.join(", ")}`
      : "it has no named regions, so use `boundary`, `facets(…)` or `cells(…)`";
  return new InputError(`the mesh has no region ${JSON.stringify(name)}: ${listing}${hint}`);
}

export interface RegionUse {
  /** Which kind is meant where a name or number could be either. */
  readonly prefer?: RegionKind;
  readonly mesh?: MeshValue;
}

function namedRegion(checker: Checker, name: string, { prefer, mesh }: RegionUse): Region {
  const source = mesh ?? checker.meshes.current;
  const matches = source.regions.filter((region) => region.names.includes(name));
  const kinds = [...new Set(matches.map((region) => region.of))];
  if (kinds.length === 0) throw unknownRegion(name, source);
  const of = kinds.length === 1 ? kinds[0] : prefer;
  if (of === undefined) {
    throw new InputError(
      `the mesh has both cells and facets called ${name}; ` +
        `write \`region(${name}, of="cells")\` or \`region(${name}, of="facets")\``,
    );
  }
  return checker.regions.intern({ kind: "named", of, name, place: checker.place });
}

export function toRegion(checker: Checker, value: Value, use: RegionUse = {}): Region {
  switch (value.kind) {
    case "region":
      return value.region;
    case "text":
      return namedRegion(checker, toPlainText(checker, value), use);
    case "tensor":
      return namedRegion(checker, String(toInteger(checker, value)), use);
    case "list":
    case "tuple": {
      const operands = value.items.map((item) => toRegion(checker, item, use));
      return checker.regions.union(operands, use.prefer ?? "cells");
    }
    case "truth":
      throw mismatch("a region", value, "; write `cells(…)` or `facets(…)` round it");
    default:
      throw mismatch("a region", value);
  }
}

export function toRegionOf(
  checker: Checker,
  value: Value,
  of: RegionKind,
  mesh?: MeshValue,
): Region {
  const region = toRegion(checker, value, { prefer: of, mesh });
  if (isNothing(region)) return checker.regions.union([], of);
  if (region.of === of) return region;
  const remedy = of === "facets" ? "; `boundary_of(…)` or `facets_of(…)` gives facets" : "";
  throw new InputError(`expected a region of ${of}, but this is one of ${region.of}${remedy}`);
}

export function regionValue(region: Region): Value {
  return { kind: "region", region };
}
