/* Finds and measures the pieces in which the facets of joined blocks meet. */
import { remembered } from "../cache.ts";
import type { Mesh } from "../mesh.ts";
import { length, measureOf, minus, type Vector, vectorOf } from "./patch.ts";

/** The whole of what a facet shares with one facet of another block. */
export interface Overlap {
  /** The facet across. */
  readonly other: number;
  /** Its simplices, in the mesh's contacts. In 3D they are a fan round their first corner. */
  readonly pieces: readonly number[];
  readonly measure: number;
  readonly diameter: number;
}

export function pieceCorners({ contacts, dimension }: Mesh, piece: number): Vector[] {
  return Array.from({ length: dimension }, (_, corner) => {
    const start = (piece * dimension + corner) * dimension;
    return vectorOf(contacts?.corners.subarray(start, start + dimension) ?? []);
  });
}

function overlapOf(mesh: Mesh, pieces: readonly number[]): Omit<Overlap, "other"> {
  const figures = pieces.map((piece) => pieceCorners(mesh, piece));
  const corners = figures.flat();
  const spans = corners.flatMap((a) => corners.map((b) => length(minus(a, b))));
  return {
    pieces,
    measure: figures.reduce((sum, figure) => sum + measureOf(figure), 0),
    diameter: mesh.dimension === 1 ? 1 : Math.max(...spans),
  };
}

/** For each facet in contact, its overlaps. */
export const overlaps: (mesh: Mesh) => ReadonlyMap<number, readonly Overlap[]> = remembered(
  (mesh: Mesh) => {
    const byFacet = new Map<number, Overlap[]>();
    const pairs = mesh.contacts?.facets ?? new Int32Array(0);
    for (let piece = 0; 2 * piece < pairs.length; ) {
      const [f, g] = pairs.subarray(2 * piece, 2 * piece + 2);
      const pieces: number[] = [];
      while (pairs[2 * piece] === f && pairs[2 * piece + 1] === g) pieces.push(piece++);
      const overlap = overlapOf(mesh, pieces);
      for (const [own, other] of [
        [f, g],
        [g, f],
      ]) {
        const known = byFacet.get(own) ?? [];
        known.push({ ...overlap, other });
        byFacet.set(own, known);
      }
    }
    return byFacet;
  },
);

export function overlapHolding(mesh: Mesh, piece: number): Overlap {
  const facet = mesh.contacts?.facets[2 * piece] ?? -1;
  const found = overlaps(mesh)
    .get(facet)
    ?.find(({ pieces }) => pieces.includes(piece));
  if (found === undefined) throw new Error(`the mesh has no piece ${piece}`);
  return found;
}

/** Zero for a point of the piece, and growing with the distance from it. */
function excess(mesh: Mesh, piece: number, point: Vector): number {
  const corners = pieceCorners(mesh, piece);
  const parts = corners.map((_, corner) => measureOf(corners.with(corner, point)));
  return parts.reduce((sum, part) => sum + part, -measureOf(corners));
}

/** Of one facet's overlaps, the one that holds a point of the facet. */
export function overlapAt(
  mesh: Mesh,
  among: readonly Overlap[],
  point: ArrayLike<number>,
): Overlap {
  const excesses = among.map(({ pieces }) =>
    Math.min(...pieces.map((piece) => excess(mesh, piece, vectorOf(point)))),
  );
  return among[excesses.indexOf(Math.min(...excesses))];
}

/**
 * `[corner][axis]` in tensor order, where facets are quadrilaterals: two triangles of a fan make
 * one, and an odd one repeats a corner. Undefined for the second of two.
 */
export function asQuadrilateral(mesh: Mesh, piece: number): Float64Array | undefined {
  const { pieces } = overlapHolding(mesh, piece);
  const position = pieces.indexOf(piece);
  if (position % 2 === 1) return undefined;
  const [a, b, c] = pieceCorners(mesh, piece);
  const d = position + 1 < pieces.length ? pieceCorners(mesh, piece + 1)[2] : c;
  return Float64Array.of(...a, ...b, ...d, ...c);
}
