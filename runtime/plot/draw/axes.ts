/** Labelled axes: round a flat box, and along three edges of a solid one. */
import type { Bounds } from "../scene.ts";
import { type Camera, cornersOf } from "./camera.ts";
import {
  type Box,
  FAINT,
  LIFT,
  label,
  type Mark,
  type Point,
  pathRound,
  stroke,
  TICK_SIZE,
  TITLE_SIZE,
} from "./drawing.ts";
import { fitted, textWidth } from "./text.ts";
import { linearTicks, type Ticks } from "./ticks.ts";

export interface Axis extends Ticks {
  readonly title: string;
  /** Where a value lies on the page. */
  readonly place: (value: number) => number;
}

const TICK = 3.5;

export function flatAxes(box: Box, across: Axis, up: Axis): Mark[] {
  const bottom = box.y + box.height;
  const ends = [
    ...across.ticks.map(({ value }) => [across.place(value), bottom, 0, TICK]),
    ...up.ticks.map(({ value }) => [box.x, up.place(value), -TICK, 0]),
  ].flatMap(([x, y, dx, dy]) => [...LIFT, x, y, x + dx, y + dy]);
  const widest = Math.max(0, ...up.ticks.map(({ text }) => textWidth(text, TICK_SIZE)));
  const side = fitted(up.title, TITLE_SIZE, box.height) + up.note;
  const upright = side.length > 2;
  const sideAt: Point = [box.x - widest - 14, box.y + box.height / 2 + (upright ? 0 : 3)];
  return [
    stroke([...pathRound(box), ...ends]),
    ...across.ticks.map(({ value, text }) => label(text, [across.place(value), bottom + 17], 0.5)),
    ...up.ticks.map(({ value, text }) => label(text, [box.x - 6.5, up.place(value) + 4.2], 1)),
    label(across.title + across.note, [box.x + box.width / 2, bottom + 33], 0.5, TITLE_SIZE),
    { ...label(side, sideAt, upright ? 0.5 : 1, TITLE_SIZE), upright },
  ];
}

export function planeAxes(camera: Camera, { lower, upper }: Bounds): Mark[] {
  const { box } = camera;
  const [across, up] = [box.width / 60, box.height / 42].map((count, axis) => ({
    ...linearTicks([lower[axis], upper[axis]], count),
    title: "xy"[axis],
    place: (value: number): number => camera.along(axis, lower.with(axis, value)),
  }));
  return flatAxes(box, across, up);
}

/** Of the box's four edges along an axis, the lowest on the page or, if they stand, the leftmost. */
function outerEdge(camera: Camera, bounds: Bounds, axis: number): { start: number[]; out: Point } {
  const [dx, dy] = [camera.rows[0][axis], camera.rows[1][axis]];
  const length =
    Math.hypot(dx, dy) * (Math.abs(dx) < 1e-6 * Math.abs(dy) ? Math.sign(dy) : Math.sign(dx));
  const out: Point = [-dy / length, dx / length];
  const reach = (corner: number[]): number => {
    const [x, y] = camera.project(corner);
    return x * out[0] + y * out[1];
  };
  return { start: cornersOf(bounds).reduce((a, b) => (reach(b) > reach(a) ? b : a)), out };
}

function solidAxis(camera: Camera, bounds: Bounds, axis: number): Mark[] {
  const [low, high] = [bounds.lower[axis], bounds.upper[axis]];
  const length = Math.hypot(camera.rows[0][axis], camera.rows[1][axis]) * (high - low);
  if (length < 12) return [];
  const { start, out } = outerEdge(camera, bounds, axis);
  const at = (value: number, away: number, drop = 0): Point => {
    const [x, y] = camera.project(start.with(axis, value));
    return [x + away * out[0], y + away * out[1] + drop];
  };
  const { ticks, note } = linearTicks([low, high], length / 60);
  const ends = ticks.flatMap(({ value }) => [...LIFT, ...at(value, 0), ...at(value, TICK)]);
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text, TICK_SIZE)));
  const away = 11 + (Math.abs(out[0]) * widest) / 2;
  return [
    stroke([...at(low, 0), ...at(high, 0), ...ends]),
    ...ticks.map(({ value, text }) => label(text, at(value, away, 4.2), 0.5)),
    label("xyz"[axis] + note, at((low + high) / 2, 2 * away + 6, 4), 0.5, TITLE_SIZE),
  ];
}

function overlap(a: Mark, b: Mark): boolean {
  if (a.kind !== "label" || b.kind !== "label") return false;
  const reach = (textWidth(a.text, a.size) + textWidth(b.text, b.size)) / 2 + 4;
  return Math.abs(a.at[0] - b.at[0]) < reach && Math.abs(a.at[1] - b.at[1]) < 0.85 * TICK_SIZE;
}

export function solidAxes(camera: Camera, bounds: Bounds): Mark[] {
  const corners = cornersOf(bounds).map((corner) => camera.project(corner));
  const cage = corners.flatMap((from, corner) =>
    [1, 2, 4].flatMap((bit) => (corner & bit ? [] : [...from, ...corners[corner | bit], ...LIFT])),
  );
  const marks = [0, 1, 2].flatMap((axis) => solidAxis(camera, bounds, axis));
  // Where two axes meet, the first keeps its number.
  const legible = marks.filter(
    (mark, index) => !marks.slice(0, index).some((one) => overlap(one, mark)),
  );
  return [stroke(cage, FAINT), ...legible];
}
