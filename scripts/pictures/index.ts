/** Draws `docs/images/`: all of it, or the pictures that are named. */
import { readFileSync, writeFileSync } from "node:fs";
import { decode, encode } from "fast-png";
import { applyPaletteSync, buildPaletteSync, utils } from "image-q";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { scenePng } from "../../runtime/plot/draw/index.ts";
import { scenesOfFields } from "../../runtime/plot/plotter.ts";
import type { Panel, Soup } from "../../runtime/plot/scene.ts";
import { finished, launchChromium } from "../../test/playground/chromium.ts";
import { servePlayground } from "../../test/playground/server.ts";
import { SUBJECTS, type Subject } from "./subjects.ts";

const USUAL_WIDTH = 440;

function joined(panels: readonly Panel[]): Panel {
  function all(part: "field" | "edges" | "outline"): Soup {
    const data = Float64Array.from(panels.flatMap((panel) => [...panel[part].data]));
    return { ...panels[0][part], data };
  }
  const label = panels.map((panel) => panel.label).join(", ");
  return { ...panels[0], label, field: all("field"), edges: all("edges"), outline: all("outline") };
}

async function drawn(subject: Subject): Promise<Uint8Array> {
  const { fields, settings = {}, edges = false, width = USUAL_WIDTH } = subject;
  const file = `forms/${subject.form}.form`;
  const form = compileForm(readFileSync(file, "utf8"), { file, settings });
  const { workspace } = await runForm(form, settings, { out: "out/pictures", threads: 1 });
  const all = scenesOfFields(workspace, edges, Number.POSITIVE_INFINITY);
  const scenes = fields.map((name) => {
    const scene = all.find(({ panels }) => panels[0].label === name);
    if (scene === undefined) throw new Error(`${file} has no field ${name}`);
    return scene;
  });
  const panel = joined(scenes.flatMap(({ panels }) => panels));
  return scenePng({ ...scenes[0], panels: [panel], style: { width } });
}

async function screenshot(): Promise<Uint8Array> {
  const browser = await launchChromium();
  const server = await servePlayground();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 880 } });
    await page.goto(server.address);
    await finished(page);
    await page.locator("#jacobian .katex").first().waitFor();
    return await page.screenshot({ animations: "disabled" });
  } finally {
    server.stop();
    await browser.close();
  }
}

/** A palette makes the file a third as large. */
function withPalette(png: Uint8Array): Uint8Array {
  const { width, height, channels, data } = decode(png);
  const rgba = new Uint8Array(4 * width * height).map((_, index) =>
    index % 4 === 3 ? 255 : data[channels * (index >> 2) + (index % 4)],
  );
  const image = utils.PointContainer.fromUint8Array(rgba, width, height);
  const colours = buildPaletteSync([image], { colors: width > 1000 ? 256 : 128 });
  const reduced = applyPaletteSync(image, colours, { imageQuantization: "nearest" });
  const entries = colours.getPointContainer().getPointArray();
  const places = new Map(entries.map(({ uint32 }, place) => [uint32, place]));
  const indices = Uint8Array.from(reduced.getPointArray(), ({ uint32 }) => places.get(uint32) ?? 0);
  // Averaging leaves the page a shade off white.
  const palette = entries.map(({ r, g, b }) => (r + g + b > 756 ? [255, 255, 255] : [r, g, b]));
  return encode({ width, height, channels: 1, data: indices, palette }, { zlib: { level: 9 } });
}

const makers = new Map([
  ["playground", screenshot],
  ...SUBJECTS.map((subject) => [subject.form.split("/")[0], () => drawn(subject)] as const),
]);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : makers.keys()) {
  const make = makers.get(name);
  if (make === undefined) throw new Error(`no picture is named ${name}`);
  const png = withPalette(await make());
  writeFileSync(`docs/images/${name}.png`, png);
  console.log(`docs/images/${name}.png, ${Math.round(png.length / 1000)} kB`);
}
