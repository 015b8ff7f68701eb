/* The map from the reference cell to a cell of the mesh, and its inverse. */
import { referenceCell } from "../../element/cell.ts";
import { blockOf, nodesPerCell, referenceCentre } from "../blocks.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { type ShapeValues, shapeValues } from "./shape-functions.ts";

/** `[4][3]`: a physical point, then the columns of the Jacobian there, padded with zeros. */
export type Frame = Float64Array;

export function newFrame(): Frame {
  return new Float64Array(12);
}

export function isAffine(mesh: Mesh, block: CellBlock): boolean {
  return mesh.geometryDegree === 1 && referenceCell(block.shape).simplex;
}

/** The frame of the block's cell `index` at the point where `values` were taken. */
export function evaluateFrame(
  { coordinates, dimension }: Mesh,
  { nodes }: CellBlock,
  index: number,
  values: ShapeValues,
  frame: Frame,
): void {
  const size = values.length >> 2;
  const base = index * size;
  for (let axis = 0; axis < dimension; axis++) {
    // Differences from the first node keep the digits of a small cell far from the origin.
    const origin = coordinates[nodes[base] * dimension + axis];
    let position = 0;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let node = 1; node < size; node++) {
      const offset = coordinates[nodes[base + node] * dimension + axis] - origin;
      position += offset * values[4 * node];
      first += offset * values[4 * node + 1];
      second += offset * values[4 * node + 2];
      third += offset * values[4 * node + 3];
    }
    frame[axis] = origin + position;
    frame[3 + axis] = first;
    frame[6 + axis] = second;
    frame[9 + axis] = third;
  }
}

/** The triple product of the frame's rows that start at `a`, `b` and `c`. */
function triple(frame: Frame, a: number, b: number, c: number): number {
  return (
    frame[a] * (frame[b + 1] * frame[c + 2] - frame[b + 2] * frame[c + 1]) +
    frame[a + 1] * (frame[b + 2] * frame[c] - frame[b] * frame[c + 2]) +
    frame[a + 2] * (frame[b] * frame[c + 1] - frame[b + 1] * frame[c])
  );
}

/** Of a square Jacobian. */
export function determinant(frame: Frame, dimension: number): number {
  if (dimension === 1) return frame[3];
  return dimension === 2 ? frame[3] * frame[7] - frame[4] * frame[6] : triple(frame, 3, 6, 9);
}

/** Makes the third column the cross product of the first two. */
function completeWithNormal(frame: Frame): void {
  frame[9] = frame[4] * frame[8] - frame[5] * frame[7];
  frame[10] = frame[5] * frame[6] - frame[3] * frame[8];
  frame[11] = frame[3] * frame[7] - frame[4] * frame[6];
}

function squaredLength(frame: Frame, row: number): number {
  return frame[row] * frame[row] + frame[row + 1] ** 2 + frame[row + 2] ** 2;
}

/** Physical measure per unit of reference measure. */
export function measureScale(frame: Frame, { dimension, cellDimension }: Mesh): number {
  if (cellDimension === dimension) return Math.abs(determinant(frame, dimension));
  if (cellDimension === 0) return 1;
  if (cellDimension === 1) return Math.sqrt(squaredLength(frame, 3));
  completeWithNormal(frame);
  return Math.sqrt(squaredLength(frame, 9));
}

export function frameAt(mesh: Mesh, cell: number, reference: ArrayLike<number>): Frame {
  const block = mesh.blocks[blockOf(mesh, cell)];
  const frame = newFrame();
  const values = shapeValues(block.shape, mesh.geometryDegree, reference);
  evaluateFrame(mesh, block, cell - block.first, values, frame);
  return frame;
}

export function physicalPoint(mesh: Mesh, cell: number, reference: ArrayLike<number>): number[] {
  const frame = frameAt(mesh, cell, reference);
  return [frame[0], frame[1], frame[2]].slice(0, mesh.dimension);
}

/** The least-squares solution of J step = target - position. It spoils the frame. */
function newtonStep(frame: Frame, target: ArrayLike<number>, cellDimension: number): number[] {
  for (let axis = 0; axis < target.length; axis++) frame[axis] = target[axis] - frame[axis];
  if (cellDimension === 1) {
    const projection = frame[0] * frame[3] + frame[1] * frame[4] + frame[2] * frame[5];
    return [projection / squaredLength(frame, 3)];
  }
  if (cellDimension === 2) completeWithNormal(frame);
  const volume = triple(frame, 3, 6, 9);
  const cramer = [triple(frame, 0, 6, 9), triple(frame, 3, 0, 9), triple(frame, 3, 6, 0)];
  return cramer.slice(0, cellDimension).map((minor) => minor / volume);
}

const MAX_NEWTON_STEPS = 30;
/** Convergence is quadratic, so after a step this short only round-off is left. */
const LAST_STEP = 1e-9;
/** A map that is not affine may fold outside its cell, so steps are kept short. */
const LONGEST_STEP = 0.5;

/** The inverse of `physicalPoint`. In a mesh of facets, it gives the nearest point's preimage. */
export function referencePoint(mesh: Mesh, cell: number, physical: ArrayLike<number>): number[] {
  const block = mesh.blocks[blockOf(mesh, cell)];
  const point = referenceCentre(block.shape);
  if (mesh.cellDimension === 0) return point;
  for (let count = 0; count < MAX_NEWTON_STEPS; count++) {
    const step = newtonStep(frameAt(mesh, cell, point), physical, mesh.cellDimension);
    if (isAffine(mesh, block)) return point.map((value, axis) => value + step[axis]);
    const length = Math.hypot(...step);
    if (!Number.isFinite(length)) break;
    const damping = Math.min(1, LONGEST_STEP / length);
    for (let axis = 0; axis < point.length; axis++) point[axis] += damping * step[axis];
    if (length < LAST_STEP) break;
  }
  return point;
}

/** Writes the least and greatest coordinates of a cell's nodes, as `[2][axis]`, from `start` on. */
export function nodeBounds(
  { coordinates, dimension }: Mesh,
  block: CellBlock,
  index: number,
  box: Float64Array,
  start: number,
): void {
  const size = nodesPerCell(block);
  for (let axis = 0; axis < dimension; axis++) {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let node = index * size; node < (index + 1) * size; node++) {
      const value = coordinates[block.nodes[node] * dimension + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    box[start + axis] = low;
    box[start + dimension + axis] = high;
  }
}
