/** Facets against the longer segments of a coarsened partition, in 2D. */
import type { Side } from "../../description.ts";
import { type Coarsening, facets, type Mesh } from "../../mesh/index.ts";
import type { Discretisation } from "../discretisation.ts";
import { type FacetEntity, FacetList } from "./list.ts";

/** A cut this near an end, as a share of the entity, is round-off. */
const SLIVER = 1e-9;

/** `[corner][axis]` */
export function cornersOf(mesh: Mesh, entity: FacetEntity): Float64Array {
  if (entity.corners !== undefined) return entity.corners;
  const topology = facets(mesh);
  const count = topology.vertices.length / topology.count;
  const [facet] = entity.facets;
  const vertices = entity.vertices ?? [
    ...topology.vertices.subarray(facet * count, (facet + 1) * count),
  ];
  const { coordinates, dimension } = mesh;
  return Float64Array.from(
    vertices.flatMap((v) => [...coordinates.subarray(v * dimension, (v + 1) * dimension)]),
  );
}

export function pointAlong(ends: ArrayLike<number>, share: number): [number, number] {
  return [ends[0] + share * (ends[2] - ends[0]), ends[1] + share * (ends[3] - ends[1])];
}

function shareAlong(ends: ArrayLike<number>, x: number, y: number): number {
  const [dx, dy] = [ends[2] - ends[0], ends[3] - ends[1]];
  return ((x - ends[0]) * dx + (y - ends[1]) * dy) / (dx * dx + dy * dy);
}

export function piecesOf({ pieceStarts }: Coarsening, facet: number): number[] {
  const start = pieceStarts[facet];
  return Array.from({ length: pieceStarts[facet + 1] - start }, (_, index) => start + index);
}

function endsOf({ pieceCorners }: Coarsening, piece: number): Float64Array {
  return pieceCorners.subarray(4 * piece, 4 * piece + 4);
}

/** Of pieces along one line, the one that holds the point, or else is nearest to it. */
export function nearestPiece(
  coarsening: Coarsening,
  pieces: readonly number[],
  [x, y]: readonly number[],
): number {
  const distances = pieces.map((piece) =>
    Math.abs(shareAlong(endsOf(coarsening, piece), x, y) - 0.5),
  );
  return pieces[distances.indexOf(Math.min(...distances))];
}

export function coarseningsOf(
  discretisation: Discretisation,
  sides: readonly Side[],
): Coarsening[] {
  return sides.flatMap(({ carrier }) =>
    typeof carrier === "object" ? [discretisation.coarsening(carrier)] : [],
  );
}

/** Cuts the entities so that each lies within one segment of every partition. */
export function cutAtSegments(
  mesh: Mesh,
  list: FacetList,
  coarsenings: readonly Coarsening[],
): FacetList {
  const cut = new FacetList();
  for (let index = 0; index < list.count; index++) {
    const entity = list.at(index);
    const ends = cornersOf(mesh, entity);
    const shares = coarsenings
      .flatMap((one) =>
        entity.facets.flatMap((facet) => piecesOf(one, facet)).map((piece) => endsOf(one, piece)),
      )
      .flatMap(([x0, y0, x1, y1]) => [shareAlong(ends, x0, y0), shareAlong(ends, x1, y1)])
      .filter((share) => share > SLIVER && share < 1 - SLIVER);
    let from = 0;
    for (const to of [...shares.sort((a, b) => a - b), 1]) {
      if (to - from <= SLIVER) continue;
      cut.add({
        ...entity,
        corners: Float64Array.of(...pointAlong(ends, from), ...pointAlong(ends, to)),
      });
      from = to;
    }
  }
  return cut;
}
