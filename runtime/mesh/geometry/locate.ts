import { type CellShape, referenceCell } from "../../element/cell.ts";
import { blockOf } from "../blocks.ts";
import { remembered } from "../cache.ts";
import type { CellBlock, Mask, Mesh } from "../mesh.ts";
import { type BoxTree, boxesMeet, boxesMeeting, boxTree } from "./box-tree.ts";
import { nodeBounds, physicalPoint, referencePoint } from "./map.ts";

export interface Location {
  readonly cell: number;
  readonly reference: number[];
}

/** A point may miss a cell by this share of the cell's size, plus the round-off in coordinates. */
const NEAR = 1e-8;
const ROUND_OFF = 16 * Number.EPSILON;
/** A quadratic map leaves the box of its nodes by less than this share of the box. */
const BULGE = 0.5;
/** Building the tree costs about as much as this many scans of all cells. */
const SCANS_BEFORE_TREE = 12;

const searches = remembered((_: Mesh): { count: number; tree?: BoxTree } => ({ count: 0 }));

/** Writes a box that holds all points near the cell, and returns how far "near" is. */
function searchBox(mesh: Mesh, block: CellBlock, index: number, box: Float64Array): number {
  const { dimension } = mesh;
  nodeBounds(mesh, block, index, box, 0);
  let tolerance = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const extent = box[dimension + axis] - box[axis];
    tolerance = Math.max(tolerance, NEAR * extent + ROUND_OFF * Math.abs(box[axis]));
  }
  for (let axis = 0; axis < dimension; axis++) {
    const bulge = mesh.geometryDegree === 1 ? 0 : BULGE * (box[dimension + axis] - box[axis]);
    box[axis] -= tolerance + bulge;
    box[dimension + axis] += tolerance + bulge;
  }
  return tolerance;
}

function forEachBox(mesh: Mesh, visit: (cell: number, box: Float64Array) => void): void {
  const box = new Float64Array(2 * mesh.dimension);
  for (const block of mesh.blocks) {
    for (let index = 0; index < block.count; index++) {
      searchBox(mesh, block, index, box);
      visit(block.first + index, box);
    }
  }
}

function cellsNear(mesh: Mesh, point: ArrayLike<number>): number[] {
  const { dimension } = mesh;
  const query = Float64Array.from({ length: 2 * dimension }, (_, k) => point[k % dimension]);
  const search = searches(mesh);
  if (search.count++ === SCANS_BEFORE_TREE) {
    const boxes = new Float64Array(mesh.cellCount * query.length);
    forEachBox(mesh, (cell, box) => boxes.set(box, cell * query.length));
    search.tree = boxTree(boxes, dimension);
  }
  if (search.tree !== undefined) return boxesMeeting(search.tree, query);
  const cells: number[] = [];
  forEachBox(mesh, (cell, box) => {
    if (boxesMeet(box, 0, query)) cells.push(cell);
  });
  return cells;
}

/** The point itself if it is in the reference cell, or else one on the boundary near it. */
function clamped(shape: CellShape, point: readonly number[]): number[] {
  const inCube = point.map((value) => Math.min(1, Math.max(0, value)));
  const sum = inCube.reduce((total, value) => total + value, 0);
  return referenceCell(shape).simplex && sum > 1 ? inCube.map((value) => value / sum) : inCube;
}

/** A cell that holds the point, up to a tolerance that scales with the cell. */
export function locate(mesh: Mesh, point: ArrayLike<number>, within?: Mask): Location | undefined {
  const box = new Float64Array(2 * mesh.dimension);
  let nearest: Location | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const cell of cellsNear(mesh, point)) {
    if (within !== undefined && !within[cell]) continue;
    const block = mesh.blocks[blockOf(mesh, cell)];
    const reference = clamped(block.shape, referencePoint(mesh, cell, point));
    const image = physicalPoint(mesh, cell, reference);
    const distance = Math.hypot(...image.map((value, axis) => value - point[axis]));
    if (distance < least && distance <= searchBox(mesh, block, cell - block.first, box)) {
      nearest = { cell, reference };
      least = distance;
    }
  }
  return nearest;
}
