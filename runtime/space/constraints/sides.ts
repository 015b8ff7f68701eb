import { type CellShape, referenceCell } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { cellVertices, cornerCount } from "../../mesh/blocks.ts";
import { blockOf, facetMesh, facets } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type LocalEntity, localFacet, wholeCell } from "../closure.ts";
import type { PointSet } from "../geometry.ts";
import type { Space } from "../space.ts";

/** A facet as a cell sees it: one beside the facet, or the facet itself in a mesh of facets. */
export interface Side {
  readonly cell: number;
  readonly block: number;
  readonly shape: CellShape;
  /** The local facet; undefined if the cell is the facet. */
  readonly facet: number | undefined;
  /** For each corner of the facet, the cell's corner there. */
  readonly corners: readonly number[];
  /** The field lives across the facet, in another joined block, and not in this cell. */
  readonly far?: boolean;
}

export function facetVertices(mesh: Mesh, facet: number): number[] {
  const { shape, vertices } = facets(mesh);
  const count = cornerCount(shape);
  return [...vertices.subarray(facet * count, (facet + 1) * count)];
}

function sideIn(
  mesh: Mesh,
  cell: number,
  facet: number | undefined,
  vertices: readonly number[],
): Side {
  const block = blockOf(mesh, cell);
  const own = cellVertices(mesh, cell);
  const corners = vertices.map((vertex) => own.indexOf(vertex));
  return { cell, block, shape: mesh.blocks[block].shape, facet, corners };
}

/** The one or two cells beside a facet. */
export function cellSides(mesh: Mesh, facet: number): Side[] {
  const { cells, localIndices } = facets(mesh);
  const vertices = facetVertices(mesh, facet);
  return [2 * facet, 2 * facet + 1]
    .filter((side) => cells[side] >= 0)
    .map((side) => sideIn(mesh, cells[side], localIndices[side], vertices));
}

/** The sides, among `beside` or the facet itself, from which a field can be read on a facet. */
export function livingSides(
  mesh: Mesh,
  space: Space,
  facet: number,
  beside: readonly Side[],
): Side[] {
  if (space.mesh === mesh) return beside.filter(({ cell }) => space.cells[cell] === 1);
  if (space.mesh !== facetMesh(mesh)) {
    throw new InputError(
      "a field on coarsened or two-sided facets takes only conditions that give its value; " +
        "impose this one through a multiplier or a penalty term",
    );
  }
  if (space.cells[facet] === 0) return [];
  return [sideIn(space.mesh, facet, undefined, facetVertices(mesh, facet))];
}

export function entityOf({ shape, facet }: Side): LocalEntity {
  return facet === undefined ? wholeCell(shape) : localFacet(shape, facet);
}

/** Groups items whose sides sit alike in their reference cells, and so share tables. */
export function groupAlike<Item extends { readonly sides: readonly Side[] }>(
  items: readonly Item[],
): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = item.sides
      .map(({ block, corners, far }) => `${block}:${corners.join("")}:${far}`)
      .join();
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** The facet's first corner in the reference cell, and its edges from there. */
function frameOf(side: Side): { origin: readonly number[]; tangents: number[][] } {
  const [origin, ...others] = side.corners.map((k) => referenceCell(side.shape).vertices[k]);
  const tangents = others.slice(0, 2).map((tip) => tip.map((value, axis) => value - origin[axis]));
  return { origin, tangents };
}

/** Maps points from the reference facet into the side's reference cell. */
export function toCell(side: Side, { points, pointCount }: PointSet): PointSet {
  const { origin, tangents } = frameOf(side);
  const mapped = new Float64Array(pointCount * origin.length);
  for (let point = 0; point < pointCount; point++) {
    const steps = points.subarray(point * tangents.length);
    const image = origin.map((value, axis) =>
      tangents.reduce((sum, tangent, along) => sum + steps[along] * tangent[axis], value),
    );
    mapped.set(image, point * origin.length);
  }
  return { points: mapped, pointCount };
}

/** The inverse of `toCell`. */
export function toFacet(side: Side, { points, pointCount }: PointSet): PointSet {
  const { origin, tangents } = frameOf(side);
  const mapped = new Float64Array(pointCount * tangents.length);
  tangents.forEach((tangent, along) => {
    // On a reference facet, each edge from a corner has an axis along which the other stays put.
    const axis = tangent.findIndex(
      (step, k) => step !== 0 && tangents.every((other) => other === tangent || other[k] === 0),
    );
    for (let point = 0; point < pointCount; point++) {
      const offset = points[point * origin.length + axis] - origin[axis];
      mapped[point * tangents.length + along] = offset / tangent[axis] + 0;
    }
  });
  return { points: mapped, pointCount };
}
