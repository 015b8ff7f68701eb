/* A partition of some facets of a 2D mesh into segments of its own, as a multiplier may need. */
import { InputError } from "../../errors.ts";
import { createMesh } from "../build/create.ts";
import { type Occurrences, occurrences } from "../int-list.ts";
import { between, clip, length, measureOf, minus, patchOf, type Vector } from "../join/patch.ts";
import { grouped } from "../limits.ts";
import type { Mask, Mesh } from "../mesh.ts";
import { membersOf } from "../regions.ts";
import { facets } from "../topology/facets.ts";
import { positionOf, type Side, straightSides } from "./straight-sides.ts";

/** Segments, and their common refinement with the parent's facets, in pieces. */
export interface Coarsening {
  /** Intervals in 2D. Sides share their vertices at corners. */
  readonly mesh: Mesh;
  /** The pieces of the parent's facet f are `pieceStarts[f] … pieceStarts[f + 1] - 1`. */
  readonly pieceStarts: Int32Array;
  /** `[piece]`: its segment. */
  readonly pieceCells: Int32Array;
  /** `[piece][2][axis]`: its ends. */
  readonly pieceCorners: Float64Array;
}

interface Piece {
  readonly facet: number;
  readonly segment: number;
  readonly ends: readonly Vector[];
}

const MAX_SEGMENTS = 1_000_000;
/** A piece shorter than this share of its facet and of its segment is round-off. */
const SLIVER = 1e-9;

/**
 * Joins the facets of each straight side in pairs along the tangent, an odd side ending with three,
 * or cuts each side into `segments` equal parts. The normal points out of the cells `inside`.
 */
export function coarsen(mesh: Mesh, region: Mask, segments?: number, inside?: Mask): Coarsening {
  const following = followers(mesh, region, inside);
  const leading = membersOf(region).filter((facet) => !following.has(facet));
  checkRequest(mesh, leading.length, segments);
  const sides = straightSides(mesh, leading, inside);
  checkSegmentCount(sides.length * (segments ?? 0));

  const points: Vector[] = [];
  const corners = new Map<number, number>();
  const cornerAt = (vertex: number): number => {
    const number = corners.get(vertex) ?? points.push(positionOf(mesh, vertex)) - 1;
    corners.set(vertex, number);
    return number;
  };
  const cells: number[] = [];
  const pieces: Piece[] = [];
  for (const side of sides) {
    const chain = side.vertices.map((vertex) => positionOf(mesh, vertex));
    const cuts = segments === undefined ? pairedCuts(chain) : equalCuts(chain, segments);
    addPieces(side, chain, cuts, cells.length / 2, pieces);
    cells.push(cornerAt(side.vertices[0]));
    for (const cut of cuts.slice(1, -1)) cells.push(points.length, points.push(cut) - 1);
    cells.push(cornerAt(side.vertices[side.facets.length]));
  }
  const coordinates = Float64Array.from(points.flatMap(inPlane));
  const blocks = [{ shape: "interval" as const, nodes: Int32Array.from(cells) }];
  return {
    mesh: createMesh({ dimension: 2, geometryDegree: 1, coordinates, blocks }, points.length),
    ...byFacet(mesh, [...pieces, ...piecesAcross(mesh, following, pieces)]),
  };
}

function checkRequest(mesh: Mesh, facetCount: number, segments: number | undefined): void {
  if (mesh.dimension !== 2) {
    throw new InputError(
      `\`coarsened\` needs a 2D mesh, and this one is ${mesh.dimension}D; put the field on the ` +
        "region's own facets",
    );
  }
  if (facetCount === 0) {
    throw new InputError("the region to coarsen has no facets; check the region");
  }
  if (segments !== undefined && !(Number.isInteger(segments) && segments >= 1)) {
    throw new InputError(
      `cannot cut a side into ${segments} segments; give a whole number, 1 or more`,
    );
  }
}

function checkSegmentCount(count: number): void {
  if (count <= MAX_SEGMENTS) return;
  throw new InputError(
    `the partition would have ${grouped(count)} segments, and the limit is ` +
      `${grouped(MAX_SEGMENTS)}; ask for fewer`,
  );
}

/**
 * Where the region holds both sides of a contact, only one is partitioned: the side that is
 * `inside`, or else the earlier block's. This gives, for each facet of the other, those it touches.
 */
function followers(mesh: Mesh, region: Mask, inside: Mask | undefined): Map<number, number[]> {
  const following = new Map<number, number[]>();
  const touching = mesh.contacts?.facets ?? [];
  const { cells } = facets(mesh);
  for (let piece = 0; piece < touching.length; piece += 2) {
    const pair = [touching[piece], touching[piece + 1]];
    if (!region[pair[0]] || !region[pair[1]]) continue;
    const [leader, follower] = inside?.[cells[2 * pair[1]]] ? pair.reverse() : pair;
    following.set(follower, [...(following.get(follower) ?? []), leader]);
  }
  return following;
}

function pairedCuts(chain: readonly Vector[]): Vector[] {
  const last = chain.length - 1;
  return chain.filter((_, k) => k === 0 || k === last || (k % 2 === 0 && k < last - 1));
}

function equalCuts(chain: readonly Vector[], segments: number): Vector[] {
  const end = chain[chain.length - 1];
  const starts = Array.from({ length: segments }, (_, k) => between(chain[0], end, k / segments));
  return [...starts, end];
}

/** Walks along a side, and ends a piece wherever a facet or a segment ends. */
function addPieces(
  side: Side,
  chain: readonly Vector[],
  cuts: readonly Vector[],
  firstSegment: number,
  pieces: Piece[],
): void {
  const [alongChain, alongCuts] = [chain, cuts].map((points) =>
    points.map((point) => length(minus(point, chain[0]))),
  );
  let from = chain[0];
  for (let i = 1, j = 1; i < chain.length && j < cuts.length; ) {
    const shorter = Math.min(alongChain[i] - alongChain[i - 1], alongCuts[j] - alongCuts[j - 1]);
    const lead = alongChain[i] - alongCuts[j];
    const facetEnds = lead <= SLIVER * shorter;
    const to = facetEnds ? chain[i] : cuts[j];
    pieces.push({ facet: side.facets[i - 1], segment: firstSegment + j - 1, ends: [from, to] });
    from = to;
    if (facetEnds) i++;
    if (lead >= -SLIVER * shorter) j++;
  }
}

function piecesAcross(
  mesh: Mesh,
  following: ReadonlyMap<number, readonly number[]>,
  pieces: readonly Piece[],
): Piece[] {
  if (following.size === 0) return [];
  const { starts, indices } = piecesOfFacets(mesh, pieces);
  return [...following].flatMap(([facet, leaders]) => {
    const patch = patchOf(mesh, facet);
    return leaders
      .flatMap((leader) => [...indices.subarray(starts[leader], starts[leader + 1])])
      .map((k): Piece => ({ facet, segment: pieces[k].segment, ends: clip(pieces[k].ends, patch) }))
      .filter(({ ends }) => measureOf(ends) > SLIVER * patch.size);
  });
}

function piecesOfFacets(mesh: Mesh, pieces: readonly Piece[]): Occurrences {
  return occurrences(
    Int32Array.from(pieces, ({ facet }) => facet),
    facets(mesh).count,
  );
}

function byFacet(mesh: Mesh, pieces: readonly Piece[]): Omit<Coarsening, "mesh"> {
  const { starts, indices } = piecesOfFacets(mesh, pieces);
  const sorted = Array.from(indices, (index) => pieces[index]);
  return {
    pieceStarts: starts,
    pieceCells: Int32Array.from(sorted, ({ segment }) => segment),
    pieceCorners: Float64Array.from(sorted.flatMap(({ ends }) => ends.flatMap(inPlane))),
  };
}

function inPlane(point: Vector): number[] {
  return point.slice(0, 2);
}
