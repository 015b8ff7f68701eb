/** Bundles the command line: a launcher, all the commands, and `run` again for a quick start. */
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { inlinedKatexStyle } from "./katex-style.ts";
import { wasmBinaries } from "./wasm-binaries.ts";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["ts-morph", "koffi"],
  plugins: [wasmBinaries, inlinedKatexStyle],
  logLevel: "warning",
};
const MAIN = "compiler/cli/main.ts";

/** Bundled CommonJS packages still call `require` for Node's own modules. */
const REQUIRE = `import { createRequire as makeRequire } from "node:module";
const require = makeRequire(import.meta.url);`;

/** The commands that are loaded on demand never run from the quick bundle. */
const withoutOtherCommands: Plugin = {
  name: "without-other-commands",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/commands\// }, ({ kind, path }) => {
      return kind === "dynamic-import" ? { path, external: true } : undefined;
    });
  },
};

/** `run` refuses a UFL file before it compiles anything, so it need not load their reader. */
const withoutUfl: Plugin = {
  name: "without-ufl",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]check[\\/]ufl[\\/]index\.ts$/ }, () => ({
      contents: "export const checkUfl = undefined;",
    }));
  },
};

/** What `run` loads only to draw or to typeset. Each takes plain data, so it can be bundled apart. */
const ON_DEMAND: Readonly<Record<string, string>> = {
  draw: "runtime/plot/draw/index.ts",
  report: "compiler/report/page/index.ts",
};

const withoutOnDemand: Plugin = {
  name: "without-on-demand",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const wanted = resolve(resolveDir, path);
      const name = Object.keys(ON_DEMAND).find((key) => resolve(ON_DEMAND[key]) === wanted);
      return name === undefined ? undefined : { path: `./${name}.cjs`, external: true };
    });
  },
};

/** Modules that take milliseconds to load, and that a small run never calls. */
const lazyModules: Plugin = {
  name: "lazy-modules",
  setup({ onResolve, onLoad }) {
    const filter = /^(node:(child_process|worker_threads|v8|module)|fflate)$/;
    onResolve({ filter }, ({ path, namespace }) => {
      return namespace === "lazy" ? undefined : { path, namespace: "lazy" };
    });
    onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => {
      const getters = Object.keys(await import(path)).map(
        (name) => `get ${name}() { return require("${path}").${name}; }`,
      );
      return { contents: `module.exports = { ${getters.join(", ")} };`, resolveDir: "." };
    });
  },
};

/** esbuild escapes all but the characters in regular expressions. */
function escaped(source: string): string {
  return source.replace(/[\u0080-\uffff]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

function cacheBytecode(binary: string): void {
  const out = mkdtempSync(join(tmpdir(), "weakform-"));
  try {
    execFileSync(process.execPath, [binary, "run", "scripts/warm-up.form", "--out", out], {
      env: { ...process.env, WEAKFORM_WRITE_CACHE: "1" },
    });
  } finally {
    rmSync(out, { recursive: true });
  }
}

export async function bundleCli(outdir: string): Promise<void> {
  const binary = join(outdir, "cli.cjs");
  const quick = join(outdir, "run.js");
  // V8 compares only the source's length, so an old cache could pass for a new one.
  rmSync(`${quick}.cache`, { force: true });
  await Promise.all([
    build({
      ...COMMON,
      entryPoints: ["compiler/cli/launcher.ts"],
      outfile: binary,
      format: "cjs",
      banner: { js: "#!/usr/bin/env node" },
    }),
    build({
      ...COMMON,
      entryPoints: { commands: MAIN },
      outdir,
      chunkNames: "command-[name]-[hash]",
      splitting: true,
      format: "esm",
      banner: { js: REQUIRE },
    }),
    build({
      ...COMMON,
      entryPoints: [MAIN],
      outfile: quick,
      format: "cjs",
      minify: true,
      legalComments: "none",
      banner: { js: "(function (require, moduleUrl) {" },
      footer: { js: "})" },
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "moduleUrl" },
      plugins: [withoutOtherCommands, withoutOnDemand, lazyModules, withoutUfl, wasmBinaries],
    }),
    build({
      ...COMMON,
      entryPoints: ON_DEMAND,
      outdir,
      outExtension: { ".js": ".cjs" },
      format: "cjs",
      minifyWhitespace: true,
    }),
  ]);
  writeFileSync(quick, escaped(readFileSync(quick, "utf8")));
  chmodSync(binary, 0o755);
  cacheBytecode(binary);
}
