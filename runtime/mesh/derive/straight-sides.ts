/* Splits a set of facets of a 2D mesh into straight sides. */
import { nodePosition } from "../blocks.ts";
import { occurrences, pickRows } from "../int-list.ts";
import { cross, dot, length, minus, patchOf, type Vector, vectorOf } from "../join/patch.ts";
import type { Mask, Mesh } from "../mesh.ts";
import { facets } from "../topology/facets.ts";

/** Facets in a straight line, in the direction of the tangent; facet k joins vertices k and k + 1. */
export interface Side {
  readonly facets: number[];
  readonly vertices: number[];
}

/** The sine of an angle too small to make a corner. Mesh files often hold only eight digits. */
const STRAIGHT = 1e-6;

export function positionOf(mesh: Mesh, vertex: number): Vector {
  return vectorOf(nodePosition(mesh, vertex));
}

export function straightSides(mesh: Mesh, chosen: Int32Array, inside: Mask | undefined): Side[] {
  // An end is 2k or 2k + 1 for the k-th chosen facet, so `end ^ 1` is the facet's other end.
  const ends = pickRows(facets(mesh).vertices, 2, chosen);
  const { starts, indices } = occurrences(ends, mesh.vertexCount);
  const direction = (end: number): Vector =>
    minus(positionOf(mesh, ends[end ^ 1]), positionOf(mesh, ends[end]));

  /** The end of the facet that continues straight on from this end, or -1 at a corner. */
  function continuation(end: number): number {
    const start = starts[ends[end]];
    if (starts[ends[end] + 1] - start !== 2) return -1;
    const other = indices[start] === end ? indices[start + 1] : indices[start];
    const [back, ahead] = [direction(end), direction(other)];
    return length(cross(back, ahead)) < -STRAIGHT * dot(back, ahead) ? other : -1;
  }

  const sides: Side[] = [];
  const taken = new Uint8Array(chosen.length);
  for (let first = 0; first < ends.length; first++) {
    if (taken[first >> 1] || continuation(first) >= 0) continue;
    const side: Side = { facets: [], vertices: [ends[first]] };
    for (let end = first; end >= 0; end = continuation(end ^ 1)) {
      taken[end >> 1] = 1;
      side.facets.push(chosen[end >> 1]);
      side.vertices.push(ends[end ^ 1]);
    }
    const backwards = dot(tangentOf(mesh, side.facets[0], inside), direction(first)) < 0;
    sides.push(
      backwards ? { facets: side.facets.reverse(), vertices: side.vertices.reverse() } : side,
    );
  }
  return sides;
}

/** [-n[1], n[0]] for the normal out of `inside`, or else out of the facet's first cell. */
function tangentOf(mesh: Mesh, facet: number, inside: Mask | undefined): Vector {
  const { normal } = patchOf(mesh, facet);
  const { cells, boundary } = facets(mesh);
  const reversed = inside !== undefined && !boundary[facet] && !inside[cells[2 * facet]];
  return cross([0, 0, reversed ? -1 : 1], normal);
}
