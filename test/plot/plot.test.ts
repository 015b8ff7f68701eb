import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { runsOf } from "../../runtime/plot/draw/text.ts";
import { sceneOf } from "../../runtime/plot/plotter.ts";
import { findings, runText } from "../support/forms.ts";
import { scratchFolder } from "../support/modules.ts";
import { plotted } from "./picture.ts";

const folder = scratchFolder();
const POINTS = [0.07, 0.23, 0.41, 0.62, 0.88].flatMap((x) => [0.12, 0.35, 0.81].map((y) => [x, y]));
/** A level of the colour map, and a pixel's width times the steepest slope here. */
const RESOLUTION = 0.012;

function worstError(valueAt: (x: number, y: number) => number, exact: typeof valueAt) {
  return Math.max(...POINTS.map(([x, y]) => Math.abs(valueAt(x, y) - exact(x, y))));
}

async function svgOf(form: string) {
  await runText(form, {}, { out: folder });
  return readFileSync(join(folder, "a.svg"), "utf8");
}

function labelsIn(svg: string) {
  return [...svg.matchAll(/<text.*?>(.*)<\/text>/g)].map(([, text]) => text.replace(/<.*?>/g, ""));
}

test.each(["triangle", "quadrilateral"])(
  "a quartic is drawn truly on one %s square",
  async (cell) => {
    const form = `mesh = unit_square(1, cell="${cell}")\nfield u in P(4)\nset u = 27*x**2*(1 - x)*y/4`;
    const { valueAt } = await plotted(folder, form, "u");
    expect(worstError(valueAt, (x, y) => (27 * x * x * (1 - x) * y) / 4)).toBeLessThan(RESOLUTION);
  },
);

test("a jump is not smeared", async () => {
  const form = "mesh = unit_square(2)\nfield u in DG(1)\nset u = y/4 if x < 0.5 else 1 - y/4";
  const { valueAt } = await plotted(folder, form, "u");
  expect(valueAt(0.495, 0.4)).toBeCloseTo(0.1, 2);
  expect(valueAt(0.505, 0.4)).toBeCloseTo(0.9, 2);
});

test("a vector is coloured by its length", async () => {
  const form = "mesh = unit_square(3)\nfield u in RT(0)\nset u = [x, y]/2";
  const { valueAt } = await plotted(folder, form, "u", ', vectors="none"');
  expect(worstError(valueAt, (x, y) => Math.hypot(x, y) / 2)).toBeLessThan(RESOLUTION);
});

test("a field on a region is drawn only there, and `region` crops", async () => {
  const form = "mesh = unit_square(4)\nfield u in P(1) on cells(x > 0.5)\nset u = x";
  const whole = await plotted(folder, form, "u");
  expect(whole.colourAt(0.3, 0.5)).toBe(0xffffff);
  expect(whole.valueAt(0.7, 0.5)).toBeCloseTo(0.7, 2);
  const part = await plotted(folder, form, "u", ", region=cells(x > 0.5 and y > 0.5), width=600");
  expect(part.valueAt(0.2, 0.5)).toBeCloseTo(0.6, 2);
  expect(part.width).toBe(600);
});

test("what is not a number is left blank", async () => {
  const { colourAt, valueAt } = await plotted(folder, "mesh = unit_square(4)", "sqrt(x - 0.5)");
  expect(colourAt(0.3, 0.5)).toBe(0xffffff);
  expect(valueAt(0.75, 0.4)).toBeCloseTo(0.5, 1);
});

test.each([
  ["tetrahedron", "", 1],
  ["hexahedron", "", 1],
  ["tetrahedron", ", slice=z - 0.3", 0.3],
  ["hexahedron", ", slice=z - 0.5", 0.5],
])("a cube of %s cells from above%s", async (cell, slice, z) => {
  const form = `mesh = unit_cube(2, cell="${cell}")\nfield u in P(2)\nset u = (x*y + z**2)/2`;
  const { valueAt } = await plotted(folder, form, "u", `, view=[-90, 90]${slice}`);
  expect(worstError(valueAt, (x, y) => (x * y + z * z) / 2)).toBeLessThan(RESOLUTION);
});

test("a curved slice has the area of its surface", async () => {
  const source = 'mesh = unit_cube(3)\nplot x to "a.svg", slice=x**2 + y**2 + z**2 - 0.64';
  const form = compileForm(source, { file: "test.form" });
  const { workspace } = await runForm(form, {}, { out: folder });
  const { plot } = form.checked.program.find((step) => step.kind === "plot");
  const { data } = sceneOf(workspace, plot).panels[0].field;
  let area = 0;
  for (let at = 0; at < data.length; at += 12) {
    const [s, t] = [4, 8].map((end) => [0, 1, 2].map((k) => data[at + end + k] - data[at + k]));
    area += Math.hypot(...[0, 1, 2].map((k) => s[k] * t[(k + 1) % 3] - s[(k + 1) % 3] * t[k])) / 2;
  }
  expect(area).toBeCloseTo((Math.PI * 0.64) / 2, 2);
});

test("the streamlines of a rotation are circles", async () => {
  const svg = await svgOf('mesh = rectangle([-1, -1], [1, 1], 2, 2)\nplot [-y, x] to "a.svg"');
  const [, x, y, width, height] = /<image x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/
    .exec(svg)
    .map(Number);
  const lines = /<path d="([^"]*)" fill="none" stroke="rgb\(255,255,255\)"/.exec(svg)[1].split("M");
  expect(lines.length).toBeGreaterThan(10);
  for (const line of lines.slice(1)) {
    const points = line.split("L").map((point) => point.split(" ").map(Number));
    const radii = points.map(([a, b]) => Math.hypot(a - x - width / 2, b - y - height / 2));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(width / 200);
  }
});

test("the bar is labelled, and centred on zero for values of both signs", async () => {
  const svg = await svgOf('mesh = unit_square(2)\nplot head=(6*x - 2)*1e-6 to "a.svg"');
  expect(labelsIn(svg)).toEqual(expect.arrayContaining(["head", "×10−6", "−4", "0", "4"]));
});

test("names are set as mathematics", () => {
  const set = (text: string) => runsOf(text).map((run) => (run.rise < 0 ? "_" : "") + run.text);
  expect(["theta_h", "u0", "p_L2", "pressure_drop", "1e5"].map(set)).toEqual([
    ["θ", "_h"],
    ["u", "_0"],
    ["p", "_L2"],
    ["pressure_drop"],
    ["1e5"],
  ]);
});

test("a label stays text in SVG", async () => {
  const svg = await svgOf('mesh = unit_square(2)\nplot conditional(x < y, 1, 0) to "a.svg"');
  expect(labelsIn(svg).join()).toMatch(/x &(lt|#60); y/);
});

test("# counts the frames of a loop", async () => {
  const form =
    'mesh = unit_interval(4)\nfor t in steps(0, 1, 0.5):\n    plot t*x to "film/f##.svg"';
  await runText(form, {}, { out: folder });
  expect(readdirSync(join(folder, "film"))).toEqual(["f00.svg", "f01.svg"]);
});

test.each([
  ['plot x to "a.jpg"', "2:11: `plot` writes a file that ends in .png or .svg"],
  ['plot x to "a.png", slice=x', "`slice` is for meshes in 3D, and this one is in 2D"],
  ['plot x to "a.png", colours="jet"', '"jet" is not one of "viridis", "magma"'],
])("%s is refused", (line, message) => {
  expect(findings(`mesh = unit_square(2)\n${line}`)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["slice=z - 2", "the slice misses"],
  ["range=[1, 0]", "must rise"],
  ["width=1e6", "from 200 to 6000 pixels"],
])("%s is refused when it is run", async (option, message) => {
  const form = `mesh = unit_cube(1)\nplot x to "a.png", ${option}`;
  await expect(runText(form, {}, { out: folder })).rejects.toThrow(message);
});
