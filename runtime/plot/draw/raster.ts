/** Finds a field's value at each pixel. Values are interpolated, never colours. */
import type { Soup } from "../scene.ts";
import { type Camera, dot } from "./camera.ts";
import { type ColourScale, levelOf, shownValue } from "./colours.ts";
import { type Box, LIFT, type Path, type Pixels } from "./drawing.ts";

/** Room round the camera's box, for thick lines on the boundary. */
const MARGIN = 3;
const BARE = [246, 247, 250];
/** How far behind a surface a line may lie and still show, in the page's units. */
const DEPTH_TOLERANCE = 2;
/** A face seen edge-on keeps this much of its brightness. */
const DARKEST = 0.84;
const LIGHT = [-0.35, -0.6, 0.72];

function normalOf([x0, y0, z0, x1, y1, z1, x2, y2, z2]: Float64Array): number[] {
  const normal = [
    (y1 - y0) * (z2 - z0) - (z1 - z0) * (y2 - y0),
    (z1 - z0) * (x2 - x0) - (x1 - x0) * (z2 - z0),
    (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0),
  ];
  const length = Math.hypot(...normal) * Math.sign(normal[2]);
  return normal.map((entry) => entry / length);
}

export class Raster {
  /** Where it lies on the page, which is on whole pixels. */
  readonly box: Box;
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly size: number;
  readonly camera: Camera;
  /** `[pixel][component]` */
  readonly values: Float64Array;
  /** `[pixel]`: how near to the eye, in pixels; -Infinity where nothing is drawn. */
  readonly nearness: Float32Array;
  /** `[pixel][right, down, towards the eye]`, in 3D only. */
  readonly normals: Float32Array | undefined;
  /** `[corner][column, row, nearness]` of the simplex that is being drawn. */
  private readonly corners = new Float64Array(9);

  constructor(camera: Camera, scale: number, size: number, solid: boolean) {
    const [left, top] = [camera.box.x, camera.box.y].map((at) => Math.floor((at - MARGIN) * scale));
    this.width = Math.ceil((camera.box.width + 2 * MARGIN) * scale) + 1;
    this.height = Math.ceil((camera.box.height + 2 * MARGIN) * scale) + 1;
    const [x, y, width, height] = [left, top, this.width, this.height].map((at) => at / scale);
    this.box = { x, y, width, height };
    this.camera = camera;
    this.scale = scale;
    this.size = size;
    this.values = new Float64Array(this.width * this.height * size);
    this.nearness = new Float32Array(this.width * this.height).fill(Number.NEGATIVE_INFINITY);
    this.normals = solid ? new Float32Array(3 * this.width * this.height) : undefined;
  }

  /** Segments are drawn `thickness` wide. */
  draw({ data, corners, size }: Soup, thickness: number): void {
    const stride = 3 + size;
    for (let start = 0; start < data.length; start += corners * stride) {
      for (let corner = 0; corner < corners; corner++) {
        const at = start + corner * stride;
        this.corners[3 * corner] = (this.camera.along(0, data, at) - this.box.x) * this.scale;
        this.corners[3 * corner + 1] = (this.camera.along(1, data, at) - this.box.y) * this.scale;
        this.corners[3 * corner + 2] = this.camera.along(2, data, at) * this.scale;
      }
      if (corners === 3) this.drawTriangle(data, start + 3);
      else this.drawSegment(data, start + 3, (thickness * this.scale) / 2);
    }
  }

  /** The pixel at a point of the page, or -1 if nothing is drawn there. */
  pixelAt(x: number, y: number): number {
    const column = Math.floor((x - this.box.x) * this.scale);
    const row = Math.floor((y - this.box.y) * this.scale);
    if (!(column >= 0 && column < this.width && row >= 0 && row < this.height)) return -1;
    const pixel = row * this.width + column;
    return this.nearness[pixel] > Number.NEGATIVE_INFINITY ? pixel : -1;
  }

  /** Whether two nearby pixels show different faces of a solid. */
  isFold(a: number, b: number): boolean {
    const { normals, nearness } = this;
    if (normals === undefined) return false;
    const cosine = dot([...normals.subarray(3 * a, 3 * a + 3)], normals, 3 * b);
    return cosine < 0.8 || Math.abs(nearness[a] - nearness[b]) > 4 * DEPTH_TOLERANCE * this.scale;
  }

  /** What is not a finite number is left blank. */
  coloured(scale: ColourScale | undefined): Pixels {
    const { width, height, size, values, normals } = this;
    const data = new Uint8Array(4 * width * height);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const value = shownValue(values, pixel * size, size);
      if (this.nearness[pixel] === Number.NEGATIVE_INFINITY || !Number.isFinite(value)) continue;
      const facing = normals === undefined ? 1 : Math.max(0, dot(LIGHT, normals, 3 * pixel));
      const light = Math.min(1, DARKEST + 1.4 * (1 - DARKEST) * facing);
      const start = scale === undefined ? 0 : 3 * levelOf(scale, value);
      const table = scale?.table ?? BARE;
      for (let k = 0; k < 3; k++) data[4 * pixel + k] = Math.round(light * table[start + k]);
      data[4 * pixel + 3] = 255;
    }
    return { width, height, data };
  }

  /** The parts of some lines that nothing hides. */
  visible({ data }: Soup): Path {
    const path: number[] = [];
    for (let start = 0; start < data.length; start += 6) {
      const [from, to] = [start, start + 3].map((at) =>
        [0, 1, 2].map((direction) => this.camera.along(direction, data, at)),
      );
      if (this.normals === undefined) path.push(from[0], from[1], to[0], to[1], ...LIFT);
      else this.addVisible(from, to, path);
    }
    return path;
  }

  private addVisible(from: readonly number[], to: readonly number[], path: number[]): void {
    const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) * 2) || 1;
    const at = (step: number, k: number): number => from[k] + (step / steps) * (to[k] - from[k]);
    let drawing = false;
    for (let step = 0; step <= steps; step++) {
      const [x, y, nearness] = [at(step + 0.5, 0), at(step + 0.5, 1), at(step + 0.5, 2)];
      const pixel = this.pixelAt(x, y);
      const hidden = pixel >= 0 && this.nearness[pixel] / this.scale > nearness + DEPTH_TOLERANCE;
      const shows = step < steps && !hidden;
      if (shows !== drawing) path.push(at(step, 0), at(step, 1), ...(drawing ? LIFT : []));
      drawing = shows;
    }
  }

  private drawTriangle(data: Float64Array, first: number): void {
    const { corners, size, values, nearness } = this;
    const [x0, y0, z0] = [corners[0], corners[1], corners[2]];
    const [x1, y1, x2, y2] = [corners[3] - x0, corners[4] - y0, corners[6] - x0, corners[7] - y0];
    const area = x1 * y2 - x2 * y1;
    if (!(Math.abs(area) > 1e-12)) return;
    const normal = this.normals && normalOf(corners);
    const right = Math.min(this.width, x0 + Math.max(0, x1, x2));
    const bottom = Math.min(this.height, y0 + Math.max(0, y1, y2));
    const left = Math.max(0, Math.floor(x0 + Math.min(0, x1, x2)));
    const [second, third] = [first + 3 + size, first + 2 * (3 + size)];
    for (let row = Math.max(0, Math.floor(y0 + Math.min(0, y1, y2))); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const s = ((column + 0.5 - x0) * y2 - (row + 0.5 - y0) * x2) / area;
        const t = ((row + 0.5 - y0) * x1 - (column + 0.5 - x0) * y1) / area;
        if (s < -1e-9 || t < -1e-9 || s + t > 1 + 1e-9) continue;
        const pixel = row * this.width + column;
        const near = z0 + s * (corners[5] - z0) + t * (corners[8] - z0);
        if (near < nearness[pixel]) continue;
        nearness[pixel] = near;
        if (normal !== undefined) this.normals?.set(normal, 3 * pixel);
        for (let k = 0; k < size; k++) {
          const base = data[first + k];
          values[pixel * size + k] =
            base + s * (data[second + k] - base) + t * (data[third + k] - base);
        }
      }
    }
  }

  /** Where segments overlap, a pixel takes the nearest. */
  private drawSegment(data: Float64Array, first: number, radius: number): void {
    const { corners, size, values, nearness } = this;
    const [x0, y0] = corners;
    const [dx, dy] = [corners[3] - x0, corners[4] - y0];
    const right = Math.min(this.width, x0 + Math.max(0, dx) + radius);
    const bottom = Math.min(this.height, y0 + Math.max(0, dy) + radius);
    const left = Math.max(0, Math.floor(x0 + Math.min(0, dx) - radius));
    for (let row = Math.max(0, Math.floor(y0 + Math.min(0, dy) - radius)); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const [x, y] = [column + 0.5 - x0, row + 0.5 - y0];
        const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
        const distance = Math.hypot(x - share * dx, y - share * dy);
        const pixel = row * this.width + column;
        if (distance > radius || -distance < nearness[pixel]) continue;
        nearness[pixel] = -distance;
        for (let k = 0; k < size; k++) {
          const base = data[first + k];
          values[pixel * size + k] = base + share * (data[first + 3 + size + k] - base);
        }
      }
    }
  }
}
