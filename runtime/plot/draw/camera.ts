/** Parallel projections of a scene into a box on the page. */
import type { Bounds, Scene } from "../scene.ts";
import type { Box, Point } from "./drawing.ts";

export interface View {
  /** `[right, down, towards the eye][axis]`: what a step along each axis moves a point by. */
  readonly rows: readonly (readonly number[])[];
  /** The picture's width over its height. */
  readonly aspect: number;
}

const USUAL_VIEW = [-58, 24];
/** An axis shorter than this share of the longest is stretched to it. */
const THINNEST = 1 / 10;

export function cornersOf({ lower, upper }: Bounds): number[][] {
  return Array.from({ length: 8 }, (_, corner) =>
    lower.map((low, axis) => (corner & (1 << axis) ? upper[axis] : low)),
  );
}

export function dot(row: readonly number[], values: ArrayLike<number>, start = 0): number {
  return row[0] * values[start] + row[1] * values[start + 1] + row[2] * values[start + 2];
}

function spanAlong(row: readonly number[], { lower, upper }: Bounds): number {
  return row.reduce((sum, entry, axis) => sum + Math.abs(entry) * (upper[axis] - lower[axis]), 0);
}

export function viewOf({ dimension, bounds, style }: Scene): View {
  const angles = dimension === 3 ? (style.view ?? USUAL_VIEW) : [-90, 90];
  const [[cosA, sinA], [cosE, sinE]] = angles.map((degrees) =>
    [Math.cos, Math.sin].map((wave) => Number(wave((degrees * Math.PI) / 180).toFixed(14))),
  );
  const sides = bounds.upper.map((high, axis) => high - bounds.lower[axis]);
  const stretch = sides.map((side) =>
    side > 0 ? Math.max(1, (THINNEST * Math.max(...sides)) / side) : 1,
  );
  const rows = [
    [-sinA, cosA, 0],
    [cosA * sinE, sinA * sinE, -cosE],
    [cosA * cosE, sinA * cosE, sinE],
  ].map((row) => row.map((entry, axis) => entry * stretch[axis]));
  return { rows, aspect: spanAlong(rows[0], bounds) / spanAlong(rows[1], bounds) };
}

export class Camera {
  readonly box: Box;
  readonly rows: View["rows"];
  private readonly shifts: readonly number[];

  constructor(view: View, bounds: Bounds, box: Box) {
    const zoom = box.width / spanAlong(view.rows[0], bounds);
    const centre = bounds.lower.map((low, axis) => (low + bounds.upper[axis]) / 2);
    const middle = [box.x + box.width / 2, box.y + box.height / 2, 0];
    this.box = box;
    this.rows = view.rows.map((row) => row.map((entry) => entry * zoom));
    this.shifts = this.rows.map((row, index) => middle[index] - dot(row, centre));
  }

  /** The page's x (0) or y (1), or the nearness to the eye (2), of the position at `start`. */
  along(direction: number, positions: ArrayLike<number>, start = 0): number {
    return dot(this.rows[direction], positions, start) + this.shifts[direction];
  }

  project(position: ArrayLike<number>, start = 0): Point {
    return [this.along(0, position, start), this.along(1, position, start)];
  }
}
