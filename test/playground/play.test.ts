import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { draftIn, fragmentFor } from "../../docs/playground/page/link.ts";
import { hasMesh, withMeshFile } from "../../docs/playground/page/mesh-line.ts";
import { scratchFolder } from "../support/modules.ts";
import { type Served, servePlayground } from "./server.ts";

const folder = scratchFolder();
const FILES = {
  "main.form": 'from "data.form" import f\nmesh = unit_square(2)\n',
  "data.form": "f = 1\n",
  "private.form": "g = 2\n",
};
let server: Served;

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  server = await servePlayground(join(folder, "main.form"));
});
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the path as it is written. */
function ask(path: string, options = {}) {
  return new Promise((settle, fail) => {
    request(server.address, { path, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      settle({ status: response.statusCode, body });
    })
      .on("error", fail)
      .end();
  });
}

test("it listens on loopback, and answers only to that name", async () => {
  expect(new URL(server.address).hostname).toBe("127.0.0.1");
  expect((await ask("/")).body).toContain("<title>weakform playground");
  expect((await ask("/opened.json", { headers: { host: "other.invalid" } })).status).toBe(403);
});

test("it serves the form and its imports, but nothing beside them", async () => {
  const { library } = JSON.parse((await ask("/opened.json")).body);
  const served = await Promise.all(Object.values(library).map((address) => ask(`/${address}`)));
  expect(served.map(({ body }) => body)).toEqual([FILES["main.form"], FILES["data.form"]]);
  const others = ["/opened/2", "/private.form", join(folder, "private.form")];
  for (const path of [...others, "/../cli.cjs", "/%2e%2e/cli.cjs", "/forms", "/%"])
    expect((await ask(path)).status, path).toBe(404);
  expect((await ask("/index.html", { method: "PUT" })).status).toBe(405);
});

test("a taken port, a bad one and a missing file are explained", () => {
  for (const [args, message] of [
    [["--port", new URL(server.address).port], "choose another --port"],
    [["--port", "web"], "--port needs a whole number"],
    [["absent.form", "--port", "0"], "absent.form"],
  ]) {
    const { status, stderr } = spawnSync(process.execPath, ["dist/cli.cjs", "play", ...args]);
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining(message)]);
  }
});

test("the gallery has every method, and a way to run each file", async () => {
  const { groups, cases } = JSON.parse((await ask("/gallery.json")).body);
  const forms = groups.flatMap((group) => group.forms);
  const schemes = readdirSync("forms", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("scheme.form"))
    .map((path) => `forms/${path}`);
  expect(schemes.length).toBeGreaterThanOrEqual(21);
  expect(forms).toEqual(expect.arrayContaining(schemes));
  expect(forms.filter((path) => !hasMesh(readFileSync(cases[path] ?? path, "utf8")))).toEqual([]);
});

test("a link carries a form, and a damaged one is refused", () => {
  const draft = { file: "a.form", original: "", text: "μ = 1 # <b>\n", settings: { N: "4,8" } };
  const fragment = fragmentFor(draft);
  expect(draftIn(fragment)).toEqual({ ...draft, original: draft.text });
  expect(draftIn(fragment.slice(0, -10))).toBeUndefined();
});

test("a dropped mesh replaces the whole statement", () => {
  expect(withMeshFile("a = 1\nmesh = join(\n    b=m,\n)\nc = 2\n", "pipe.msh")).toBe(
    'a = 1\nmesh = read_mesh("pipe.msh")\nc = 2\n',
  );
});
