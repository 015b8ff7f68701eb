import { readFileSync } from "node:fs";
import { join } from "node:path";
import { interpolateViridis } from "d3-scale-chromatic";
import { decode } from "fast-png";
import { runText } from "../support/forms.ts";

const VIRIDIS = new Map(
  Array.from({ length: 256 }, (_, level) => [
    Number.parseInt(interpolateViridis(level / 255).slice(1), 16),
    (level + 0.5) / 256,
  ]),
);

/**
 * Plots with viridis from 0 to 1, and reads the file as a person would: the frame is found by its
 * long dark lines, and a colour is looked up on the colour map.
 */
export async function plotted(folder: string, form: string, item: string, options = "") {
  const plot = `plot ${item} to "a.png", colours="viridis", range=[0, 1]${options}`;
  await runText(`${form}\n${plot}\n`, {}, { out: folder });
  const { width, height, data } = decode(readFileSync(join(folder, "a.png")));
  function colour(column: number, row: number) {
    const start = 3 * (Math.floor(row) * width + Math.floor(column));
    return (data[start] << 16) | (data[start + 1] << 8) | data[start + 2];
  }
  const [columns, rows] = [width, height].map((length) => Array.from({ length }, (_, k) => k));
  const inked = (column: number, row: number) => colour(column, row) !== 0xffffff;
  const filled = rows.filter((row) => columns.filter((at) => inked(at, row)).length > width / 2);
  const [top, bottom] = [filled[0] + 1, filled[filled.length - 1]];
  const left =
    (columns.find((at) => rows.slice(top, bottom).every((row) => inked(at, row))) ?? 0) + 1;
  const right = (columns.find((at) => at > left && !inked(at, bottom)) ?? 0) - 1;
  /** At shares of the frame's width and height. */
  const colourAt = (x: number, y: number) =>
    colour(left + x * (right - left), bottom - y * (bottom - top));
  return {
    width,
    colourAt,
    valueAt: (x: number, y: number) => VIRIDIS.get(colourAt(x, y)) ?? Number.NaN,
  };
}
