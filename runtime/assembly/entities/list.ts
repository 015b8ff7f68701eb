/** Lists the entities of a domain: cells, or facets and pieces of them with the cells beside. */
import type { Domain } from "../../description.ts";
import { asQuadrilateral, type Facets, facets, type Mask } from "../../mesh/index.ts";
import type { Discretisation } from "../discretisation.ts";

export interface FacetEntity {
  /** The '+' cell, and the '-' cell or -1. */
  readonly cells: readonly [number, number];
  /** The facet of each; they differ between joined blocks only. */
  readonly facets: readonly [number, number];
  /** The piece of the mesh's contacts that it is. */
  readonly piece?: number;
  /** `[corner][axis]`, if it is less than the whole facet. */
  readonly corners?: Float64Array;
  /** Its corners' vertices, if not in the mesh's own order. */
  readonly vertices?: readonly number[];
}

const NO_PIECE = -1;

/** Stored by columns, since there may be millions. */
export class FacetList {
  /** `[entity][2]` */
  readonly cells: number[] = [];
  readonly facets: number[] = [];
  readonly pieces: number[] = [];
  readonly corners = new Map<number, Float64Array>();
  readonly vertices = new Map<number, readonly number[]>();

  get count(): number {
    return this.pieces.length;
  }

  addWhole(facet: number, plus: number, minus: number): void {
    this.cells.push(plus, minus);
    this.facets.push(facet, facet);
    this.pieces.push(NO_PIECE);
  }

  add(entity: FacetEntity): void {
    if (entity.corners) this.corners.set(this.count, entity.corners);
    if (entity.vertices) this.vertices.set(this.count, entity.vertices);
    this.cells.push(...entity.cells);
    this.facets.push(...entity.facets);
    this.pieces.push(entity.piece ?? NO_PIECE);
  }

  at(index: number): FacetEntity {
    return {
      cells: [this.cells[2 * index], this.cells[2 * index + 1]],
      facets: [this.facets[2 * index], this.facets[2 * index + 1]],
      piece: this.pieces[index] === NO_PIECE ? undefined : this.pieces[index],
      corners: this.corners.get(index),
      vertices: this.vertices.get(index),
    };
  }
}

/** Cells in any order, or facets. */
export type EntityList = Int32Array | FacetList;

export function entityCount(list: EntityList): number {
  return list instanceof FacetList ? list.count : list.length;
}

export function membersOf(mask: Mask | undefined, size: number): Int32Array {
  const members = new Int32Array(size);
  let count = 0;
  for (let index = 0; index < size; index++) {
    if (mask === undefined || mask[index] === 1) members[count++] = index;
  }
  return members.subarray(0, count);
}

/** Tells whether the second of two neighbours is the '+' one. */
export function reversal(
  { regions }: Discretisation,
  domain: Domain,
): (a: number, b: number) => boolean {
  const orientations = regions.orientations(domain.facets);
  const cells = regions.optional(domain.cells);
  return (a, b) => {
    if (b < 0) return false;
    for (const [plus, minus] of orientations) {
      if (plus[a] && minus[b]) return false;
      if (plus[b] && minus[a]) return true;
    }
    return cells !== undefined && cells[a] === 0 && cells[b] === 1;
  };
}

/** For a pair of neighbours, which of them are '+' cells: bit 1 for the first, 2 for the second. */
function viewpoints(
  discretisation: Discretisation,
  domain: Domain,
): (a: number, b: number) => number {
  const cells = discretisation.regions.optional(domain.cells);
  const inside = (cell: number): number => (cell < 0 ? 0 : (cells?.[cell] ?? 1));
  const reversed = reversal(discretisation, domain);
  const once = (a: number, b: number): number => (reversed(a, b) ? 2 : 1);
  switch (domain.kind) {
    case "cellBoundaries":
      return (a, b) => inside(a) + 2 * inside(b);
    case "boundary":
      return (a, b) => (b < 0 ? inside(a) : 0);
    case "interior":
      return (a, b) => (inside(a) && inside(b) ? once(a, b) : 0);
    default:
      return (a, b) => (inside(a) || inside(b) ? once(a, b) : 0);
  }
}

function addContacts(
  discretisation: Discretisation,
  domain: Domain,
  topology: Facets,
  list: FacetList,
): void {
  const { mesh, regions } = discretisation;
  const { contacts } = mesh;
  if (contacts === undefined) return;
  const wanted = domain.facets && regions.ofContacts(domain.facets);
  const seenFrom = viewpoints(discretisation, domain);
  const size = mesh.dimension ** 2;
  for (const piece of membersOf(wanted, contacts.count)) {
    const [f, g] = contacts.facets.subarray(2 * piece, 2 * piece + 2);
    const [a, b] = [topology.cells[2 * f], topology.cells[2 * g]];
    const corners =
      topology.shape === "quadrilateral"
        ? asQuadrilateral(mesh, piece)
        : contacts.corners.subarray(piece * size, (piece + 1) * size);
    const views = corners === undefined ? 0 : seenFrom(a, b);
    if (views & 1) list.add({ cells: [a, b], facets: [f, g], piece, corners });
    if (views & 2) list.add({ cells: [b, a], facets: [g, f], piece, corners });
  }
}

export function entitiesOf(discretisation: Discretisation, domain: Domain): EntityList {
  const { mesh, regions } = discretisation;
  if (domain.kind === "cells") {
    if (domain.cells === undefined) return discretisation.arena.ascending(mesh.cellCount);
    return membersOf(regions.of(domain.cells), mesh.cellCount);
  }
  const topology = facets(mesh);
  const wanted = regions.optional(domain.facets);
  const seenFrom = viewpoints(discretisation, domain);
  const list = new FacetList();
  for (let facet = 0; facet < topology.count; facet++) {
    const a = topology.cells[2 * facet];
    const b = topology.cells[2 * facet + 1];
    if (wanted?.[facet] === 0 || (b < 0 && topology.boundary[facet] === 0)) continue;
    const views = seenFrom(a, b);
    if (views & 1) list.addWhole(facet, a, b);
    if (views & 2) list.addWhole(facet, b, a);
  }
  addContacts(discretisation, domain, topology, list);
  return list;
}
