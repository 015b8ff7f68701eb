/** Arrows and streamlines, from the vectors that a raster holds. */
import { dot } from "./camera.ts";
import { type Colour, LIFT, type Mark, type Point, stroke } from "./drawing.ts";
import type { Raster } from "./raster.ts";

/** Lengths on the page. */
const SEPARATION = 10.5;
/** No line starts nearer than this to the boundary, along which it would only creep. */
const CLEARANCE = 3;
const STEP = 0.75;
const ARROW_SPACING = 17;
const HEAD = 4.6;
const MOST_STEPS = 4000;

/** The vector at a point of the page as it looks from the eye; with `tangential`, its part in the surface. */
function vectorAt(raster: Raster, [x, y]: Point, tangential: boolean): Point | undefined {
  const pixel = raster.pixelAt(x, y);
  if (pixel < 0) return undefined;
  const { values, size, normals, camera } = raster;
  const vector = [0, 1, 2].map((axis) => (axis < size ? values[pixel * size + axis] : 0));
  const seen = camera.rows.map((row) => dot(row, vector));
  if (!tangential || normals === undefined) return [seen[0], seen[1]];
  const across = dot(seen, normals, 3 * pixel);
  return [seen[0] - across * normals[3 * pixel], seen[1] - across * normals[3 * pixel + 1]];
}

function head([x, y]: Point, [dx, dy]: Point, length: number): number[] {
  const [u, v] = [dx, dy].map((entry) => (entry * length) / Math.hypot(dx, dy));
  const [backX, backY] = [x - u / 2, y - v / 2];
  const wings = [backX + 0.38 * v, backY - 0.38 * u, backX - 0.38 * v, backY + 0.38 * u];
  return [x + u / 2, y + v / 2, ...wings, ...LIFT];
}

function gridOver({ camera: { box } }: Raster, spacing: number): Point[] {
  const [columns, rows] = [box.width, box.height].map((side) => Math.ceil(side / spacing));
  return Array.from({ length: columns * rows }, (_, index) => [
    box.x + (((index % columns) + 0.5) * box.width) / columns,
    box.y + ((Math.floor(index / columns) + 0.5) * box.height) / rows,
  ]);
}

/** Lengths are in proportion, the longest nearly reaching its neighbour. */
export function arrows(raster: Raster, colour: Colour): Mark[] {
  const found = gridOver(raster, ARROW_SPACING).flatMap((at) => {
    const vector = vectorAt(raster, at, false);
    const length = vector === undefined ? Number.NaN : Math.hypot(...vector);
    return vector !== undefined && Number.isFinite(length) ? { at, vector, length } : [];
  });
  const longest = Math.max(...found.map(({ length }) => length));
  const shafts: number[] = [];
  const heads: number[] = [];
  for (const { at, vector, length } of found.filter((one) => one.length > 0.04 * longest)) {
    const [dx, dy] = vector.map((entry) => (0.42 * ARROW_SPACING * entry) / longest);
    const tip = [at[0] + dx, at[1] + dy] as const;
    shafts.push(at[0] - dx, at[1] - dy, ...tip, ...LIFT);
    heads.push(...head(tip, vector, HEAD * Math.min(1, 0.35 + length / longest)));
  }
  return [stroke(shafts, colour, 0.8), { kind: "fill", path: heads, colour }];
}

/** Evenly spaced streamlines, after Jobard and Lefer: each ends where it comes near another. */
class Streamlines {
  readonly lines: Point[][] = [];
  private readonly raster: Raster;
  /** The points of the finished lines, by square of the page. */
  private readonly squares = new Map<number, Point[]>();
  /** Below this speed a direction is rounding error. */
  private readonly still: number;

  constructor(raster: Raster) {
    this.raster = raster;
    const speeds = gridOver(raster, SEPARATION).map(
      (at) => Math.hypot(...(vectorAt(raster, at, false) ?? [0])) || 0,
    );
    this.still = 1e-9 * Math.max(...speeds);
  }

  /** Draws the line through a seed if there is room, and gives seeds on either side of it. */
  grow(seed: Point): Point[] {
    if (!this.isClear(seed) || this.isCrowded(seed, 0.95 * SEPARATION)) return [];
    const forward = this.follow(seed, STEP);
    const closed = forward.length > 1 && forward.at(-1) === seed;
    const line = closed ? forward : [...this.follow(seed, -STEP).reverse(), ...forward.slice(1)];
    if (line.length * STEP < 1.5 * SEPARATION) return [];
    this.lines.push(line);
    for (const point of line.filter((_, index) => index % 2 === 0)) {
      const key = this.squareOf(point, 0, 0);
      this.squares.set(key, [...(this.squares.get(key) ?? []), point]);
    }
    return line.flatMap(([x, y], index) => {
      const along = index % 6 === 0 ? this.direction([x, y]) : undefined;
      if (along === undefined) return [];
      return [SEPARATION, -SEPARATION].map((side): Point => {
        return [x - side * along[1], y + side * along[0]];
      });
    });
  }

  private direction(at: Point): Point | undefined {
    const vector = vectorAt(this.raster, at, true);
    const speed = vector === undefined ? 0 : Math.hypot(...vector);
    return vector && speed > this.still ? [vector[0] / speed, vector[1] / speed] : undefined;
  }

  /** By the midpoint rule, until the line leaves, stalls, closes or crowds another. */
  private follow(seed: Point, step: number): Point[] {
    const line = [seed];
    let previous = this.raster.pixelAt(...seed);
    for (let [x, y] = seed; line.length < MOST_STEPS; ) {
      const first = this.direction([x, y]);
      const second =
        first && this.direction([x + (step / 2) * first[0], y + (step / 2) * first[1]]);
      if (!first || !second || first[0] * second[0] + first[1] * second[1] < -0.2) break;
      [x, y] = [x + step * second[0], y + step * second[1]];
      const pixel = this.raster.pixelAt(x, y);
      if (pixel < 0 || this.raster.isFold(previous, pixel)) break;
      if (this.isCrowded([x, y], 0.42 * SEPARATION)) break;
      previous = pixel;
      const near = ([u, v]: Point, reach: number): boolean => Math.hypot(u - x, v - y) < reach;
      if (line.length > 12 && near(seed, 1.5 * STEP)) return [...line, seed];
      if (line.length % 4 === 0 && line.slice(12, -12).some((earlier) => near(earlier, 2))) break;
      line.push([x, y]);
    }
    return line;
  }

  private isClear([x, y]: Point): boolean {
    return [CLEARANCE, -CLEARANCE].every(
      (away) => this.raster.pixelAt(x + away, y) >= 0 && this.raster.pixelAt(x, y + away) >= 0,
    );
  }

  private squareOf([x, y]: Point, right: number, down: number): number {
    return (Math.floor(y / SEPARATION) + down) * 4096 + Math.floor(x / SEPARATION) + right;
  }

  private isCrowded(at: Point, reach: number): boolean {
    for (let square = 0; square < 9; square++) {
      const key = this.squareOf(at, (square % 3) - 1, Math.floor(square / 3) - 1);
      for (const [x, y] of this.squares.get(key) ?? []) {
        if ((x - at[0]) ** 2 + (y - at[1]) ** 2 < reach ** 2) return true;
      }
    }
    return false;
  }
}

/** A line gets an arrowhead for about each stretch of this length. */
const HEAD_SPACING = 190;

export function streamlines(raster: Raster, colour: Colour): Mark[] {
  const traced = new Streamlines(raster);
  const { box } = raster.camera;
  const middle: Point = [box.x + 0.5 * box.width, box.y + 0.53 * box.height];
  for (const start of [middle, ...gridOver(raster, SEPARATION / 2)]) {
    const seeds = [start];
    for (const seed of seeds) seeds.push(...traced.grow(seed));
  }
  const heads = traced.lines.flatMap((line) => {
    const count = Math.ceil((line.length * STEP) / HEAD_SPACING);
    return Array.from({ length: count }, (_, index) => {
      const at = Math.floor(((index + 0.5) * line.length) / count);
      const [before, after] = [line[at - 1], line[at + 1]];
      return head(line[at], [after[0] - before[0], after[1] - before[1]], HEAD);
    }).flat();
  });
  const path = traced.lines.flatMap((line) => [
    ...line.filter((_, index) => index % 2 === 0 || index === line.length - 1).flat(),
    ...LIFT,
  ]);
  return [stroke(path, colour, 0.65), { kind: "fill", path: heads, colour }];
}
