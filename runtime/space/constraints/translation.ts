import { InputError } from "../../errors.ts";
import { nodePosition, pointText } from "../../mesh/blocks.ts";
import { facetDiameters } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { facetVertices } from "./sides.ts";

/** Matching vertices may miss each other by this share of a facet's diameter, plus round-off. */
const NEAR = 1e-6;
const ROUND_OFF = 1e-13;
/** No plane of a usual mesh is normal to this, so that sorting along it separates the facets. */
const SLANT = [Math.SQRT2 / 3, Math.PI / 10, Math.E / 15];
const REMEDY = "mesh the two sides alike, so that one is a translate of the other";

/** A facet, and the one of which it is the translate. */
export interface FacetPair {
  readonly to: number;
  readonly from: number;
  /** For each corner of `to`, the corner of `from` that moves onto it. */
  readonly corners: readonly number[];
}

interface Placed {
  readonly facet: number;
  readonly corners: readonly number[][];
  readonly centre: readonly number[];
  readonly height: number;
}

export function pairFacets(
  mesh: Mesh,
  from: readonly number[],
  to: readonly number[],
): FacetPair[] {
  if (from.length !== to.length) {
    throw new InputError(
      `the periodic sides have ${from.length} and ${to.length} facets; ${REMEDY}`,
    );
  }
  const sources = from.map((facet) => place(mesh, facet)).sort((a, b) => a.height - b.height);
  const images = to.map((facet) => place(mesh, facet));
  const [start, end] = [sources, images].map((side) => meanOf(side.map(({ centre }) => centre)));
  const shift = end.map((value, axis) => value - start[axis]);
  const diameters = facetDiameters(mesh);
  return images.map((image) => {
    const reach = Math.hypot(...image.centre, ...shift);
    const tolerance = NEAR * (mesh.dimension > 1 ? diameters[image.facet] : 0) + ROUND_OFF * reach;
    const pair = findSource(sources, image, shift, tolerance);
    if (pair?.from === image.facet) {
      throw new InputError("the periodic sides are the same facets; name two opposite sides");
    }
    if (pair) return pair;
    throw new InputError(
      `the periodic sides do not match: no facet moves onto the one at ${pointText(image.centre)} ` +
        `under the translation by ${pointText(shift)}; ${REMEDY}`,
    );
  });
}

function meanOf(points: readonly (readonly number[])[]): number[] {
  return points[0].map(
    (first, axis) =>
      first + points.reduce((sum, point) => sum + (point[axis] - first), 0) / points.length,
  );
}

function heightOf(point: readonly number[]): number {
  return point.reduce((sum, value, axis) => sum + value * SLANT[axis], 0);
}

function place(mesh: Mesh, facet: number): Placed {
  const corners = facetVertices(mesh, facet).map((vertex) => nodePosition(mesh, vertex));
  const centre = meanOf(corners);
  return { facet, corners, centre, height: heightOf(centre) };
}

/** `sources` ascend by height. */
function findSource(
  sources: readonly Placed[],
  image: Placed,
  shift: readonly number[],
  tolerance: number,
): FacetPair | undefined {
  const height = image.height - heightOf(shift);
  let at = 0;
  for (let end = sources.length; at < end; ) {
    const middle = (at + end) >>> 1;
    if (sources[middle].height < height - tolerance) at = middle + 1;
    else end = middle;
  }
  for (; at < sources.length && sources[at].height <= height + tolerance; at++) {
    const corners = image.corners.map((corner) =>
      sources[at].corners.findIndex((source) =>
        source.every((value, axis) => Math.abs(value + shift[axis] - corner[axis]) <= tolerance),
      ),
    );
    if (!corners.includes(-1)) return { to: image.facet, from: sources[at].facet, corners };
  }
  return undefined;
}
