/** Lays out a scene's panels, and draws each. */
import type { Panel, Scene, Soup } from "../scene.ts";
import { planeAxes, solidAxes } from "./axes.ts";
import { Camera, viewOf } from "./camera.ts";
import { chartMarks } from "./chart.ts";
import { brightnessOf, colourBar, colourScale, shownValue } from "./colours.ts";
import { type Box, type Colour, type Drawing, INK, LIFT, type Mark, stroke } from "./drawing.ts";
import { arrows, streamlines } from "./flow.ts";
import { Raster } from "./raster.ts";

const MARGINS = { left: 64, right: 88, top: 28, bottom: 42 };
const BAR = { gap: 12, width: 11 };
/** In 3D an axis's numbers may stand between the picture and its bar. */
const SOLID_GAP = 26;
const USUAL_SCALE = 2;
/** A wider picture than this has its panels one above another. */
const WIDE = 2.2;
const MOST_PIXELS = 40_000_000;
/** Mesh lines are light on a picture darker than this; flow lines are dark on one brighter than this. */
const BRIGHTNESS = { dark: 0.36, bright: 0.68 };

function titleOf({ label, field }: Panel): string {
  return field.size > 1 ? `|${label}|` : label;
}

function curvePanel({ style }: Scene, panel: Panel, box: Box): Mark[] {
  const { data, size } = panel.field;
  const path: number[] = [];
  let dots = true;
  for (let start = 0; start < data.length; start += 2 * (3 + size)) {
    const end = start + 3 + size;
    for (const at of [start, end]) path.push(data[at], shownValue(data, at + 3, size));
    path.push(...LIFT);
    dots &&= size === 0 || data[start] === data[end];
  }
  const up = { title: titleOf(panel), range: style.range };
  return chartMarks({ across: { title: "x" }, up, series: [{ name: "", path, dots }] }, box);
}

/** Lines grow thinner and fainter as they crowd the page. */
function edgeMark(raster: Raster, edges: Soup, brightness: number): Mark {
  const overField = raster.size > 0;
  const path = raster.visible(edges);
  let length = 0;
  for (let at = 0; at + 3 < path.length; at += 2)
    length += Math.hypot(path[at + 2] - path[at], path[at + 3] - path[at + 1]) || 0;
  const gap = (4 * raster.box.width * raster.box.height) / length;
  const shade: Colour = brightness < BRIGHTNESS.dark ? [255, 255, 255, 0.5] : [12, 12, 20, 0.55];
  const colour: Colour = overField ? shade : [20, 36, 72, 1];
  return stroke(path, colour, Math.max(overField ? 0.22 : 0.34, Math.min(0.55, gap / 16)));
}

function vectorMarks(
  { style, dimension }: Scene,
  panel: Panel,
  raster: Raster,
  brightness: number,
): Mark[] {
  const vectors = style.vectors ?? (dimension === 2 ? "streamlines" : "arrows");
  if (!panel.vector || panel.field.corners < 3 || vectors === "none") return [];
  const colour: Colour =
    brightness > BRIGHTNESS.bright ? [24, 24, 28, 0.75] : [255, 255, 255, 0.88];
  return (vectors === "arrows" ? arrows : streamlines)(raster, colour);
}

function fieldPanel(scene: Scene, panel: Panel, camera: Camera, scale: number): Mark[] {
  const { field } = panel;
  const { box } = camera;
  const solid = scene.dimension === 3;
  const raster = new Raster(camera, scale, field.size, solid);
  const pieces = field.data.length / (2 * (3 + field.size));
  raster.draw(field, Math.max(1, Math.min(5, 120 / Math.sqrt(pieces))));
  const colours = field.size > 0 ? colourScale(field, scene.style) : undefined;
  const gap = BAR.gap + (solid ? SOLID_GAP : 0);
  const bar = { ...box, x: box.x + box.width + gap, width: BAR.width };
  const image: Mark = { kind: "image", box: raster.box, pixels: raster.coloured(colours) };
  const brightness = brightnessOf(image.pixels);
  const lines = [
    edgeMark(raster, panel.edges, brightness),
    ...vectorMarks(scene, panel, raster, brightness),
    ...[scene, panel].map(({ outline }) =>
      stroke(raster.visible(outline), INK, solid ? 0.45 : 0.7),
    ),
  ];
  const axes = (solid ? solidAxes : planeAxes)(camera, scene.bounds);
  // Values on the facets of a flat mesh would be hidden by lines along them.
  const layers = field.corners === 2 ? [...lines, image] : [image, ...lines];
  return [
    ...(solid ? [...axes, ...layers] : [...layers, ...axes]),
    ...(colours ? colourBar(colours, bar, titleOf(panel), box.width + 2 * gap) : []),
  ];
}

export function drawScene(scene: Scene): Drawing {
  const { panels, dimension, bounds, style } = scene;
  const view = viewOf(scene);
  const aspect = dimension === 1 ? 1.6 : view.aspect;
  const count = panels.length;
  const columns = aspect > WIDE ? 1 : Math.min(count, count === 4 || aspect > 1.3 ? 2 : 3);
  const width = Math.min(aspect > WIDE ? 560 : 420, aspect * (count > 1 ? 280 : 330));
  const barred = dimension > 1 && panels.some(({ field }) => field.size > 0);
  const left = MARGINS.left + (dimension === 1 ? 14 : 0);
  const cell = {
    width: left + width + (barred ? MARGINS.right : 20) + (dimension === 3 ? SOLID_GAP : 0),
    height: MARGINS.top + width / aspect + MARGINS.bottom,
  };
  const page = { width: columns * cell.width, height: Math.ceil(count / columns) * cell.height };
  const wanted = style.width === undefined ? USUAL_SCALE : Math.round(style.width) / page.width;
  const scale = Math.min(wanted, Math.sqrt(MOST_PIXELS / (page.width * page.height)));
  const marks = panels.flatMap((panel, index) => {
    const x = (index % columns) * cell.width + left;
    const y = Math.floor(index / columns) * cell.height + MARGINS.top;
    const box = { x, y, width, height: width / aspect };
    if (dimension === 1) return curvePanel(scene, panel, box);
    return fieldPanel(scene, panel, new Camera(view, bounds, box), scale);
  });
  return { ...page, scale, marks };
}
