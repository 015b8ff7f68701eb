/** The playground in real Chromium: `npm run test:playground`. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../support/modules.ts";
import { finished, launchChromium } from "./chromium.ts";
import { type Served, servePlayground } from "./server.ts";

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

const AREA = "param a = 2\nmesh = rectangle([0, 0], [a, 3], 2, 2)\nreport area = integral(1*dx)\n";
const folder = scratchFolder();
let browser: Browser;
let server: Served;
let page: Page;
let complaints: string[];

async function opened(address: string) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const fresh = await browser.newPage({ viewport: { width: 1440, height: 880 }, permissions });
  fresh.on("pageerror", (error) => complaints.push(error.message));
  fresh.on("console", (line) => line.type() === "error" && complaints.push(line.text()));
  await fresh.goto(address);
  return fresh;
}

beforeAll(async () => {
  server = await servePlayground();
  browser = await launchChromium();
});
afterAll(async () => {
  server?.stop();
  await browser?.close();
});
beforeEach(async () => {
  complaints = [];
  page = await opened(server.address);
  await finished(page);
});
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(complaints).toEqual([]);
});

function weakform(...args: string[]) {
  return execFileSync(process.execPath, ["dist/cli.cjs", ...args], { encoding: "utf8" });
}

async function reports(of = page) {
  expect(await finished(of)).toContain("cells");
  const rows = await of.locator("#reports table").first().locator("tbody tr").allInnerTexts();
  return Object.fromEntries(rows.map((row) => row.split("\t")).map(([a, b]) => [a, Number(b)]));
}

async function expectAsCommandLine(file: string, ...flags: string[]) {
  const shown = await reports();
  const [run] = JSON.parse(weakform("run", file, "--json", "--out", folder, ...flags)).runs;
  expect(Object.keys(shown)).toEqual(Object.keys(run.reports));
  for (const name in shown) expect(shown[name] / run.reports[name], name).toBeCloseTo(1, 5);
}

async function choose(path: string) {
  await page.selectOption("#gallery", path);
  await page.waitForFunction((id) => localStorage.getItem("weakform:latest") === id, path);
}

async function write(text: string) {
  await page.click("#editor .cm-content");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

async function setParam(name: string, value: string) {
  await page.getByLabel(name, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
}

test("an example gives the command line's values, with no cross-origin isolation", async () => {
  expect(await page.evaluate("crossOriginIsolated")).toBe(false);
  await expectAsCommandLine("forms/forchheimer.form");
  expect(await page.locator("#fields img").count()).toBe(2);
  await page.locator("#jacobian .katex").first().waitFor();
  await page.locator("#kernel").getByText("function").first().waitFor();
  await setParam("N", "6");
  await expectAsCommandLine("forms/forchheimer.form", "--set", "N=6");
});

test("a form reads the gallery's mesh, and offers what it saves", async () => {
  await choose("forms/cylinder.form");
  await expectAsCommandLine("forms/cylinder.form");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(".downloads a")]);
  expect(readFileSync(await download.path(), "latin1")).toContain("<VTKFile");
});

test("an error is placed, and goes when it is mended", async () => {
  await write(AREA.replace("integral", "integrl"));
  expect(await page.textContent(".cm-lintRange-error")).toBe("integrl");
  expect(await page.textContent("#faults")).toMatch(/:3:15: error: .*`integral`/);
  await write(AREA);
  await page.locator("#faults").waitFor({ state: "hidden" });
  await page.keyboard.press("ControlOrMeta+Enter");
  expect(await reports()).toEqual({ area: 6 });
});

test("names are completed", async () => {
  await page.locator("#jacobian .katex").first().waitFor();
  await write("mesh = ");
  await page.keyboard.type("unit_sq");
  expect(await page.textContent(".cm-tooltip-autocomplete li")).toBe("unit_square");
});

test("a long run shows its progress and stops, and the next one works", async () => {
  await write(`mesh = unit_square(32)
field u in P(2) test v
for t in steps(0, 1e6, 1):
    solve (u + u**3 - sin(t))*v*dx == 0 for u`);
  await page.click("#run");
  await page.locator("#status", { hasText: /^t = \d+, solving/ }).waitFor();
  await page.click("#stop");
  expect(await finished(page)).toBe("Stopped");
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(1);
  await write(AREA);
  await page.click("#run");
  expect(await reports()).toEqual({ area: 6 });
});

test("edits and settings survive a reload, and travel in a link", async () => {
  await write(AREA);
  await setParam("a", "5");
  await page.reload();
  expect(await reports()).toEqual({ area: 15 });
  await page.click("#share");
  await page.locator("#status", { hasText: "clipboard" }).waitFor();
  const link = await page.evaluate("navigator.clipboard.readText()");
  expect(await reports(await opened(link))).toEqual({ area: 15 });
  await page.bringToFront();
  await page.click("#reset");
  await expectAsCommandLine("forms/forchheimer.form");
});

test("a dropped Gmsh file is used, also after a reload", async () => {
  await write(AREA);
  const content = readFileSync("forms/meshes/cylinder.msh").toString("base64");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    transfer.items.add(new File([bytes], "mine.msh"));
    return transfer;
  }, content);
  await page.dispatchEvent("#editor .cm-content", "drop", { dataTransfer });
  await page.locator("#editor").getByText('"mine.msh"').waitFor();
  const area = 2.2 * 0.41 - Math.PI * 0.05 ** 2;
  expect((await reports()).area).toBeCloseTo(area, 4);
  await page.reload();
  expect((await reports()).area).toBeCloseTo(area, 4);
});

test("a scheme runs through one of its cases, and its errors are placed in it", async () => {
  await choose("forms/darcy-subgrid-scales/scheme.form");
  expect(await finished(page)).toContain("Run through asgs.form");
  await expectAsCommandLine("forms/darcy-subgrid-scales/asgs.form");
  await page.click("#editor .cm-content");
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.insertText("a = mistake\n");
  expect(await page.textContent(".cm-lintRange-error")).toBe("mistake");
});

test("every entry of the gallery opens and compiles", { timeout: 900_000 }, async () => {
  const paths = await page.$$eval("#gallery option", (all) => all.map((one) => one.value));
  expect(paths.length).toBeGreaterThan(100);
  for (const path of paths) {
    await choose(path);
    await page.dispatchEvent("#stop", "click");
    await page.waitForSelector("#kernel-choice option, #faults:not(:empty)", { state: "attached" });
    expect(await page.textContent("#faults"), path).toBe("");
    expect(await page.locator(".katex-error").count(), path).toBe(0);
  }
});

test("a narrow page does not scroll sideways", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});

test("`play FILE` opens that file, with its imports", async () => {
  const file = "forms/darcy-subgrid-scales/oss.form";
  const own = await servePlayground(file);
  try {
    page = await opened(own.address);
    await expectAsCommandLine(file);
  } finally {
    own.stop();
  }
});

test("a report loads its fonts and pictures from itself alone", async () => {
  const report = join(folder, "report.html");
  weakform("run", "forms/forchheimer.form", "--set", "N=4,8", "--report", report);
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(pathToFileURL(report).href);
  const loaded = await page.evaluate(async () => ({
    fonts: [...(await document.fonts.ready)].some(({ status }) => status === "loaded"),
    pictures: [...document.images].map(({ naturalWidth }) => naturalWidth > 0),
  }));
  expect(loaded).toEqual({ fonts: true, pictures: [true, true] });
  expect(asked.filter((address) => !address.startsWith("data:"))).toEqual([page.url()]);
});
