/* Draws scenes and charts. It takes plain data, throws nothing of ours, and so bundles apart. */
import type { Scene } from "../scene.ts";
import { type Chart, drawChart } from "./chart.ts";
import { drawScene } from "./figure.ts";
import { toPng } from "./output/png.ts";
import { toSvg } from "./output/svg.ts";

export type { Chart, Series } from "./chart.ts";

export function scenePng(scene: Scene): Uint8Array {
  return toPng(drawScene(scene));
}

export function sceneSvg(scene: Scene): string {
  return toSvg(drawScene(scene));
}

export function chartSvg(chart: Chart): string {
  return toSvg(drawChart(chart));
}
