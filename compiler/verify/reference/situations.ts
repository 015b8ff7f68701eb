/** The combinations of regions that occur in the form's own mesh. A reference meets no others. */
import { RegionMasks } from "../../../runtime/assembly/entities/regions.ts";
import type { Domain, Region } from "../../../runtime/description.ts";
import type { CellShape } from "../../../runtime/element/index.ts";
import { blockOf, facets, type Mesh } from "../../../runtime/mesh/index.ts";
import { range } from "../basis/geometry.ts";
import type { Setting } from "../cases/setting.ts";
import type { Share } from "./equation.ts";

/** 0 for the cell itself, and 1 for its neighbour. */
export type Which = 0 | 1;

/** A cell of the mesh, or a facet with the cells beside it. */
interface Specimen {
  readonly cells: readonly number[];
  /** As each of the cells has it. */
  readonly facets: readonly number[];
  /** Between joined blocks, the piece of their contact. */
  readonly piece?: number;
}

export class Situation {
  readonly shapes: readonly CellShape[];
  private readonly specimen: Specimen;
  private readonly masks: RegionMasks;
  private readonly named: ReadonlyMap<string, readonly Region[]>;

  constructor(specimen: Specimen, masks: RegionMasks, named: Situation["named"]) {
    const { mesh } = masks;
    this.specimen = specimen;
    this.masks = masks;
    this.named = named;
    this.shapes = specimen.cells.map((cell) => mesh.blocks[blockOf(mesh, cell)].shape);
  }

  /** A missing region holds everything. */
  isIn(region: Region | undefined, which: Which): boolean {
    const { cells, facets: own, piece } = this.specimen;
    if (which >= cells.length) return false;
    if (region === undefined) return true;
    if (region.of === "cells") return this.masks.of(region)[cells[which]] === 1;
    if (piece !== undefined) return this.masks.ofContacts(region)[piece] === 1;
    if (own.length > 0) return this.masks.of(region)[own[which]] === 1;
    if (region.kind === "intersection")
      return region.operands.every((one) => this.isIn(one, which));
    return region.kind === "facetsOf" && this.isIn(region.cells, which);
  }

  names(which: Which): string[] {
    const isKnown = ({ of }: Region): boolean => of === "cells" || this.specimen.facets.length > 0;
    return [...this.named].flatMap(([name, regions]) =>
      regions.some((region) => isKnown(region) && this.isIn(region, which)) ? name : [],
    );
  }

  /** Whether the neighbour must be the '+' side. */
  isReversed(domain: Domain): boolean {
    const [a, b] = this.specimen.cells;
    for (const [plus, minus] of this.masks.orientations(domain.facets)) {
      if (plus[a] && minus[b]) return false;
      if (plus[b] && minus[a]) return true;
    }
    return !this.isIn(domain.cells, 0) && this.isIn(domain.cells, 1);
  }

  /** The cells from which an integral sees the entity as their own: none, one or both. */
  viewpoints(domain: Domain): Which[] {
    if (!this.isIn(domain.facets, 0)) return [];
    const inside = ([0, 1] as const).filter((which) => this.isIn(domain.cells, which));
    if (domain.kind !== "interior" && domain.kind !== "facets") return inside;
    if (inside.length < (domain.kind === "interior" ? 2 : 1)) return [];
    return [this.isReversed(domain) ? 1 : 0];
  }

  reversed(): Situation {
    const { cells, facets: own, piece } = this.specimen;
    const specimen = { cells: cells.toReversed(), facets: own.toReversed(), piece };
    return new Situation(specimen, this.masks, this.named);
  }
}

function* specimens(mesh: Mesh, kind: Share["kind"]): Generator<Specimen> {
  if (kind === "cell") {
    for (let cell = 0; cell < mesh.cellCount; cell++) yield { cells: [cell], facets: [] };
    return;
  }
  const { count, cells, boundary } = facets(mesh);
  for (let facet = 0; facet < count; facet++) {
    const [a, b] = [cells[2 * facet], cells[2 * facet + 1]];
    if (kind === "boundary" && boundary[facet] === 1) yield { cells: [a], facets: [facet] };
    if (kind === "interior" && b >= 0) yield { cells: [a, b], facets: [facet, facet] };
  }
  if (kind === "boundary" || mesh.contacts === undefined) return;
  for (const piece of range(mesh.contacts.count)) {
    const pair = [...mesh.contacts.facets.subarray(2 * piece, 2 * piece + 2)];
    yield { cells: pair.map((facet) => cells[2 * facet]), facets: pair, piece };
  }
}

/** The mesh's names, and the form's. One name may stand for cells and for facets. */
export function namedRegions({ mesh, form }: Setting): Map<string, Region[]> {
  const named = new Map<string, Region[]>();
  for (const { names, of } of mesh?.regions ?? []) {
    for (const name of names)
      named.set(name, [...(named.get(name) ?? []), { kind: "named", of, name }]);
  }
  for (const [name, region] of form.checked.regions) named.set(name, [region]);
  return named;
}

/** One for each way in which the mesh's entities of this kind differ to the equation. */
export function situationsOf(setting: Setting, share: Share): Situation[] {
  const { mesh, numbers, form } = setting;
  if (mesh === undefined) return [];
  const masks = new RegionMasks(mesh, numbers, () => {});
  const named = namedRegions(setting);
  const domains = share.groups.map(({ domain }) => domain);
  const parts = [...share.unknowns, ...share.data].flatMap(({ description }) => description.parts);
  const relevant = new Set([
    ...[...domains, ...parts].flatMap(({ cells, facets: own }) => [cells, own]),
    ...Object.values(form.model.regions),
  ]);
  const found = new Map<string, Situation>();
  for (const specimen of specimens(mesh, share.kind)) {
    const met = new Situation(specimen, masks, named);
    const covering = domains.filter((domain) => met.viewpoints(domain).length > 0);
    const isBackwards = covering.some((one) => one.kind === "interior" && met.isReversed(one));
    const situation = isBackwards ? met.reversed() : met;
    const memberships = [...relevant].map((one) => [
      situation.isIn(one, 0),
      situation.isIn(one, 1),
    ]);
    const key = `${situation.shapes} ${memberships}`;
    if (!found.has(key)) found.set(key, situation);
  }
  return [...found.values()];
}
