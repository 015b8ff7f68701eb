/**
 * Tests the package as users get it. It is installed into empty folders, from `npm pack` and from a
 * git URL; there the manual's commands are run, and every form's module is type-checked.
 */
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const TSC = "npx tsc --noEmit --strict --noUnusedLocals --noUnusedParameters --module nodenext";
const root = mkdtempSync(join(tmpdir(), "weakform-package-"));
/** npm passes its own settings to scripts, and a user's shell would have none of them. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
  ),
);

function shell(command: string, cwd: string): string {
  console.log(`$ ${command.slice(0, 98)}`);
  return execSync(command, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** A repository of the files as they are now, so that the checkout is left alone. */
function snapshot(): string {
  const source = join(root, "source");
  const files = shell("git ls-files -z --cached --others --exclude-standard", ".").split("\0");
  for (const file of files) if (existsSync(file)) cpSync(file, join(source, file));
  const author = "-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false";
  shell(`git init --quiet && git add . && git ${author} commit --quiet -m Snapshot`, source);
  return source;
}

function pack(source: string): string {
  symlinkSync(resolve("node_modules"), join(source, "node_modules"));
  const [{ filename, files }] = JSON.parse(shell("npm pack --json", source));
  const paths: string[] = files.map(({ path }: { path: string }) => path);
  const strays = paths.filter((path) => !/^(dist\/|package.json$|README.md$|LICENSE$)/.test(path));
  assert.deepEqual(strays, []);
  assert(paths.includes("dist/NOTICES.txt"));
  return join(source, filename);
}

function install(name: string, specifier: string): string {
  const project = join(root, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  shell(`npm install --no-audit --no-fund "${specifier}" typescript tsx`, project);
  return project;
}

/** Runs a page's `sh` blocks, and writes each `ts` block to the file that its first line names. */
function follow(page: string, project: string): string[] {
  const written: string[] = [];
  for (const [, language, text] of readFileSync(page, "utf8").matchAll(
    /^```(sh|ts)\n(.*?)^```/gms,
  )) {
    const [first, ...others] = text.trimEnd().split("\n");
    if (language === "sh") {
      for (const command of [first, ...others]) shell(command, project);
    } else {
      const file = first.replace("// ", "");
      writeFileSync(join(project, file), text);
      written.push(file);
    }
  }
  return written;
}

const SAME_REPORTS = `import { compile } from "weakform";
import { InputError } from "weakform/runtime";
import { run } from "./built/cylinder.js";

console.log(JSON.stringify((await run()).reports));
try {
  compile("report a = b");
} catch (error) {
  if (!(error instanceof InputError)) throw new Error("there are two copies of the runtime");
}
`;

function compareWithRun(project: string): void {
  cpSync("forms", join(project, "forms"), { recursive: true });
  const { runs } = JSON.parse(shell("npx weakform run forms/cylinder.form --json", project));
  shell("npx weakform build forms/cylinder.form --out built", project);
  writeFileSync(join(project, "same.ts"), SAME_REPORTS);
  shell(`${TSC} same.ts`, project);
  assert.deepEqual(JSON.parse(shell("npx tsx same.ts", project)), runs[0].reports);
}

function checkEntryPoints(project: string): void {
  const installed = join(project, "node_modules", "weakform");
  const { exports } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  const targets: string[] = JSON.stringify(exports).match(/\.\/dist\/[^"]+/g) ?? [];
  const missing = targets.filter((target) => !existsSync(join(installed, target)));
  assert.deepEqual(missing, []);
}

function bundleForBrowser(project: string): void {
  const { outputFiles } = buildSync({
    entryPoints: [join(project, "main.ts")],
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  assert.doesNotMatch(outputFiles[0].text, /\/\/ compiler\/|nearley|ts-morph|"node:/);
}

/** The forms of a folder that can run, which a file of definitions cannot. */
function casesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".form"))
    .map((name) => `${folder}/${name}`)
    .filter((file) => /^\s*mesh\s*=/m.test(readFileSync(file, "utf8")));
}

function typeCheckAllForms(project: string): void {
  const methods = readdirSync("forms", { withFileTypes: true }).filter((one) => one.isDirectory());
  for (const folder of ["forms", ...methods.map(({ name }) => `forms/${name}`)]) {
    const files = casesIn(folder);
    if (files.length > 0)
      shell(`npx weakform build --out all/${folder} ${files.join(" ")}`, project);
  }
  writeFileSync(join(project, "all", "tsconfig.json"), "{}");
  shell(`${TSC} --project all`, project);
}

try {
  const source = snapshot();
  const packed = install("packed", pack(source));
  compareWithRun(packed);
  follow("docs/code-generation.md", packed);
  const routines = follow("docs/verification.md", packed);
  shell(`npx tsc --noEmit --strict --skipLibCheck --module nodenext ${routines.join(" ")}`, packed);
  const examples = follow("docs/api.md", packed);
  shell(`${TSC} ${examples.join(" ")}`, packed);
  for (const example of examples) shell(`npx tsx ${example}`, packed);
  bundleForBrowser(packed);
  compareWithRun(install("cloned", `git+${pathToFileURL(source)}`));
  typeCheckAllForms(packed);
  checkEntryPoints(packed);
  console.log("The package works.");
} catch (error) {
  // tsc and vitest explain themselves on standard output.
  if (error instanceof Error && "stdout" in error) console.error(error.stdout);
  throw error;
} finally {
  if (!process.env.WEAKFORM_DEBUG) rmSync(root, { recursive: true, force: true });
}
