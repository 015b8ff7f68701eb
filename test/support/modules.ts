import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import type { Settings } from "../../compiler/check/index.ts";
import { compile } from "../../compiler/index.ts";

/** A folder inside the project, so that vitest can import from it. It goes after the tests. */
export function scratchFolder() {
  mkdirSync("out", { recursive: true });
  const folder = resolve(mkdtempSync("out/scratch-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

let count = 0;

/** Writes the form's module to the folder, and imports it. */
export async function buildModule(folder: string, source: string, file: string, params?: Settings) {
  const text = await compile(source, { file, params }).toModule(folder);
  const path = join(folder, `module${++count}.ts`);
  writeFileSync(path, text);
  return { text, module: await import(/* @vite-ignore */ path) };
}

/** What tsc finds wrong with the folder's files, under the project's own strict options. */
export async function typeErrors(folder: string) {
  const config = { extends: resolve("tsconfig.json"), include: ["*.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const tsc = ["node_modules/typescript/bin/tsc", "--project", folder];
  const { stdout } = await promisify(execFile)(process.execPath, tsc).catch((error) => error);
  return stdout.split("\n").filter((line: string) => line.includes("error TS"));
}
