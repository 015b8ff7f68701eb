/** Writes the declarations that the library's entry points reach, into `types/`. */
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { ENTRY_POINTS } from "./bundle/library.ts";

const AMBIENT = "compiler/plugin/form.d.ts";

function declarationOf(source: string): string {
  return source.replace(/\.ts$/, ".d.ts");
}

function reachable(folder: string): Set<string> {
  const files = new Set(Object.values(ENTRY_POINTS).map(declarationOf));
  for (const file of files) {
    const text = readFileSync(join(folder, file), "utf8");
    for (const [, path] of text.matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)) {
      const imported = join(dirname(file), declarationOf(path));
      if (existsSync(join(folder, imported))) files.add(imported);
    }
  }
  return files;
}

export async function writeDeclarations(outdir: string): Promise<void> {
  const all = mkdtempSync(join(tmpdir(), "weakform-"));
  try {
    // Checking is the job of `npm run typecheck`, and would double the build's time.
    const flags = "--noCheck --noEmit false --declaration --emitDeclarationOnly --rootDir .";
    const tsc = ["node_modules/typescript/bin/tsc", ...flags.split(" "), "--outDir", all];
    await promisify(execFile)(process.execPath, tsc);
    for (const file of reachable(all)) cpSync(join(all, file), join(outdir, "types", file));
    cpSync(AMBIENT, join(outdir, "types", AMBIENT));
  } finally {
    rmSync(all, { recursive: true });
  }
}
