/** Builds the playground into `playground/`: a static site, with `forms/` as its gallery. */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { groupBy } from "../../compiler/group-by.ts";
import { hasMesh } from "../../docs/playground/page/mesh-line.ts";
import type { Gallery } from "../../docs/playground/protocol.ts";
import { inlinedKatexStyle } from "./katex-style.ts";
import { wasmBinaries } from "./wasm-binaries.ts";

const SOURCE = "docs/playground";

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/"));
}

/** A method goes by the heading of its README. */
function titleOf(folder: string): string {
  if (folder === "forms") return "Starter forms";
  const readme = join(folder, "README.md");
  const text = existsSync(readme) ? readFileSync(readme, "utf8") : "";
  return /^# (.+)/.exec(text)?.[1] ?? folder.slice("forms/".length);
}

function importsOf(path: string): string[] {
  const names = [...readFileSync(path, "utf8").matchAll(/^from\s+"([^"]+)"/gm)];
  const direct = names.map(([, name]) => posix.join(folderOf(path), name));
  return [...direct, ...direct.flatMap(importsOf)];
}

/** Cases in the plane come first, since they are quicker and easier to see. */
function casesAmong(forms: readonly string[]): Gallery["cases"] {
  const textOf = (path: string): string => readFileSync(path, "utf8");
  const solid = (path: string): number => Number(/\b(unit_cube|box)\(/.test(textOf(path)));
  const runnable = forms
    .filter((path) => hasMesh(textOf(path)))
    .sort((a, b) => solid(a) - solid(b));
  const cases: Record<string, string> = {};
  for (const path of runnable) for (const imported of importsOf(path)) cases[imported] ??= path;
  return cases;
}

function galleryOfForms(): Gallery {
  const paths = readdirSync("forms", { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(?!md$|geo$)\w+$/.test(path))
    .map((path) => `forms/${path.replaceAll("\\", "/")}`)
    .sort();
  const all = paths.filter((path) => path.endsWith(".form"));
  return {
    groups: groupBy(all, folderOf)
      .sort(([a], [b]) => a.split("/").length - b.split("/").length)
      .map((forms) => ({ title: titleOf(folderOf(forms[0])), forms })),
    library: Object.fromEntries(paths.map((path) => [path, path])),
    cases: casesAmong(all),
  };
}

export async function bundlePlayground(dist: string): Promise<void> {
  const outdir = join(dist, "playground");
  const common: BuildOptions = {
    bundle: true,
    platform: "browser",
    target: "es2023",
    outdir,
    minify: true,
    plugins: [wasmBinaries, inlinedKatexStyle],
    logLevel: "warning",
  };
  await Promise.all([
    build({ ...common, entryPoints: { page: `${SOURCE}/page/index.ts` }, format: "esm" }),
    build({ ...common, entryPoints: { worker: `${SOURCE}/worker/index.ts` }, format: "iife" }),
  ]);
  const gallery = galleryOfForms();
  for (const path of Object.keys(gallery.library)) cpSync(path, join(outdir, path));
  for (const name of ["index.html", "style.css"]) cpSync(join(SOURCE, name), join(outdir, name));
  writeFileSync(join(outdir, "gallery.json"), JSON.stringify(gallery));
  writeFileSync(join(outdir, "opened.json"), "null");
}
