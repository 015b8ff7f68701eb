/** Paints lines, shapes and images onto white pixels, with smooth edges. Lengths are in pixels. */
import type { Box, Colour, Path, Pixels } from "../drawing.ts";

/** Scan lines to each row of pixels when a shape is filled. */
const SCANS = 6;

export class Canvas {
  readonly width: number;
  readonly height: number;
  /** `[row][column][red, green, blue]` */
  readonly data: Uint8Array;
  /** How much of each pixel the present mark covers, so that its overlaps are painted once. */
  private readonly coverage: Float32Array;
  private touched: number[] = [];

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.data = new Uint8Array(3 * width * height).fill(255);
    this.coverage = new Float32Array(width * height);
  }

  image(box: Box, { width, height, data }: Pixels): void {
    const [left, top] = [box.x, box.y].map(Math.round);
    const columns = Math.round(box.x + box.width) - left;
    const rows = Math.round(box.y + box.height) - top;
    for (let row = 0; row < rows; row++) {
      const line = Math.floor(((row + 0.5) * height) / rows) * width;
      for (let column = 0; column < columns; column++) {
        const from = 4 * (line + Math.floor(((column + 0.5) * width) / columns));
        const to = 3 * ((top + row) * this.width + left + column);
        if (data[from + 3] > 0) for (let k = 0; k < 3; k++) this.data[to + k] = data[from + k];
      }
    }
  }

  stroke(path: Path, colour: Colour, width: number): void {
    for (let at = 0; at + 3 < path.length; at += 2) {
      const [dx, dy] = [path[at + 2] - path[at], path[at + 3] - path[at + 1]];
      if (!Number.isFinite(dx + dy)) continue;
      // Short pieces keep the boxes that are searched close to the line.
      const pieces = Math.ceil(Math.min(Math.abs(dx), Math.abs(dy)) / 8) || 1;
      for (let piece = 0; piece < pieces; piece++) {
        const [x, y] = [path[at] + (piece * dx) / pieces, path[at + 1] + (piece * dy) / pieces];
        this.coverSegment(x, y, dx / pieces, dy / pieces, width);
      }
    }
    this.paint(colour);
  }

  /** By the non-zero winding rule. */
  fill(path: Path, colour: Colour): void {
    for (const [scan, crossings] of crossingsOf(path)) {
      const row = Math.floor(scan / SCANS);
      crossings.sort((a, b) => a.x - b.x);
      let winding = 0;
      for (const [index, { x, turn }] of crossings.entries()) {
        winding += turn;
        if (winding !== 0) this.coverSpan(row, x, crossings[index + 1].x);
      }
    }
    this.paint(colour);
  }

  private coverSpan(row: number, from: number, to: number): void {
    if (row < 0 || row >= this.height) return;
    for (let column = Math.max(0, Math.floor(from)); column < Math.min(to, this.width); column++) {
      const pixel = row * this.width + column;
      const share = (Math.min(to, column + 1) - Math.max(from, column)) / SCANS;
      this.cover(pixel, this.coverage[pixel] + share);
    }
  }

  private coverSegment(x0: number, y0: number, dx: number, dy: number, width: number): void {
    const reach = Math.max(1, width) / 2 + 0.5;
    const left = Math.max(0, Math.floor(x0 + Math.min(0, dx) - reach));
    const right = Math.min(this.width, x0 + Math.max(0, dx) + reach);
    const bottom = Math.min(this.height, y0 + Math.max(0, dy) + reach);
    for (let row = Math.max(0, Math.floor(y0 + Math.min(0, dy) - reach)); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const x = column + 0.5 - x0;
        const y = row + 0.5 - y0;
        const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
        const distance = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
        this.cover(row * this.width + column, Math.min(1, reach - distance) * Math.min(1, width));
      }
    }
  }

  private cover(pixel: number, share: number): void {
    if (!(share > this.coverage[pixel])) return;
    if (this.coverage[pixel] === 0) this.touched.push(pixel);
    this.coverage[pixel] = share;
  }

  private paint(colour: Colour): void {
    const { data, coverage } = this;
    for (const pixel of this.touched) {
      const opacity = Math.min(1, coverage[pixel]) * colour[3];
      for (let k = 0; k < 3; k++)
        data[3 * pixel + k] += Math.round(opacity * (colour[k] - data[3 * pixel + k]));
      coverage[pixel] = 0;
    }
    this.touched = [];
  }
}

/** For each scan line, where the path's closed loops cross it, and whether downwards. */
function crossingsOf(path: Path): Map<number, { x: number; turn: number }[]> {
  const crossings = new Map<number, { x: number; turn: number }[]>();
  let first = 0;
  for (let at = 0; at < path.length; at += 2) {
    if (Number.isNaN(path[at])) {
      first = at + 2;
      continue;
    }
    const next = Number.isFinite(path[at + 2]) ? at + 2 : first;
    const [y0, y1] = [path[at + 1] * SCANS - 0.5, path[next + 1] * SCANS - 0.5];
    for (let scan = Math.ceil(Math.min(y0, y1)); scan < Math.max(y0, y1); scan++) {
      const line = crossings.get(scan) ?? [];
      crossings.set(scan, line);
      const x = path[at] + ((scan - y0) / (y1 - y0)) * (path[next] - path[at]);
      line.push({ x, turn: Math.sign(y1 - y0) });
    }
  }
  return crossings;
}
