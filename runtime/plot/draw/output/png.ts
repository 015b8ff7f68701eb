import { encode } from "fast-png";
import { type Drawing, INK, type Label, LIFT, type Mark, type Path } from "../drawing.ts";
import { glyphOf, runsOf, textWidth } from "../text.ts";
import { Canvas } from "./canvas.ts";

const CURVE_STEPS = [0.25, 0.5, 0.75, 1];

/** A glyph's outline as `[point][x, y]`, with its curves cut into lines. */
function flattened(outline: string): number[] {
  const path: number[] = [];
  for (const command of outline.match(/[MLQ][^MLQ]*/g) ?? []) {
    const numbers = command.slice(1).split(" ").map(Number);
    const start = path.slice(-2);
    if (command[0] === "M") path.push(...LIFT);
    if (command[0] !== "Q") path.push(...numbers);
    for (const t of command[0] === "Q" ? CURVE_STEPS : []) {
      const along = (k: number): number =>
        (1 - t) ** 2 * start[k] + 2 * t * (1 - t) * numbers[k] + t ** 2 * numbers[2 + k];
      path.push(along(0), along(1));
    }
  }
  return path;
}

function outlineOf({ text, at: [x, y], size, anchor, upright }: Label): Path {
  const path: number[] = [];
  let pen = -anchor * textWidth(text, size);
  for (const run of runsOf(text)) {
    for (const character of run.text) {
      const { advance, outline } = glyphOf(character, run.italic);
      const points = flattened(outline).map((value) => (value * size * run.scale) / 1000);
      for (let index = 0; index < points.length; index += 2) {
        const [along, down] = [pen + points[index], points[index + 1] - run.rise * size];
        path.push(...(upright ? [x + down, y - along] : [x + along, y + down]));
      }
      pen += advance * size * run.scale;
    }
  }
  return path;
}

function paint(canvas: Canvas, mark: Mark, scale: number): void {
  const scaled = (path: Path): Path => path.map((value) => value * scale);
  if (mark.kind === "stroke") canvas.stroke(scaled(mark.path), mark.colour, mark.width * scale);
  else if (mark.kind === "fill") canvas.fill(scaled(mark.path), mark.colour);
  else if (mark.kind === "label") canvas.fill(scaled(outlineOf(mark)), INK);
  else {
    const [x, y, width, height] = scaled([mark.box.x, mark.box.y, mark.box.width, mark.box.height]);
    canvas.image({ x, y, width, height }, mark.pixels);
  }
}

export function toPng({ width, height, scale, marks }: Drawing): Uint8Array {
  const canvas = new Canvas(Math.round(width * scale), Math.round(height * scale));
  for (const mark of marks) paint(canvas, mark, scale);
  return encode({ width: canvas.width, height: canvas.height, data: canvas.data, channels: 3 });
}
