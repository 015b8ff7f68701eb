import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createServer } from "vite";
import { afterAll, expect, test } from "vitest";
import { weakform } from "../../../compiler/plugin/vite.ts";
import { scratchFolder } from "../../support/modules.ts";

const root = scratchFolder();
const server = await createServer({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [weakform({ params: (file) => (file.endsWith("area.form") ? { k: 2 } : undefined) })],
  resolve: { alias: { "weakform/runtime": resolve("runtime/index.ts") } },
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
});
afterAll(() => server.close());

function load(name: string, source: string) {
  writeFileSync(join(root, name), source);
  return server.ssrLoadModule(`/${name}`);
}

test("a form is imported as a module", async () => {
  const { run } = await load(
    "area.form",
    `param k = 1
param width = 1
mesh = rectangle([0, 0], [width, 2], 1, 1)
field u in P(k)
report area = integral(1*dx)
report count = dofs(u)`,
  );
  expect((await run({ width: 3 })).reports).toEqual({ area: 6, count: 9 });
});

test("a mistake is placed in the form file", async () => {
  const error = await load("bad.form", "mesh = unit_square(1)\nreport a = b").catch((e) => e);
  expect(error.loc).toMatchObject({ file: join(root, "bad.form"), line: 2, column: 11 });
  expect(error.message).toContain("bad.form:2:12: error");
});
