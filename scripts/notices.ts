/** Collects the licences of the packages and data that the bundles hold. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../package.json" with { type: "json" };

const SOURCE_FOLDERS = ["compiler", "runtime", "docs/playground"];
const IMPORT =
  /(?:from |import\(|resolve\()"(?:[./]*node_modules\/)?((?:@[\w.-]+\/)?\w[\w.-]*)["/]/g;
const RULE = `\n\n${"-".repeat(80)}\n\n`;

interface Manifest {
  readonly version: string;
  readonly license?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

function manifestOf(name: string): Manifest {
  return JSON.parse(readFileSync(join("node_modules", name, "package.json"), "utf8"));
}

/** The development dependencies that the source imports, and all that they depend on. */
function bundledPackages(): string[] {
  const imported = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".ts"))
      .flatMap((file) => [...readFileSync(join(folder, file), "utf8").matchAll(IMPORT)]),
  );
  const names = new Set(
    imported
      .map(([, name]) => name)
      .filter((name) => name in manifest.devDependencies && !(name in manifest.peerDependencies)),
  );
  for (const name of names) {
    for (const needed of Object.keys(manifestOf(name).dependencies ?? {})) names.add(needed);
  }
  return [...names].sort();
}

function noticeOf(name: string): string {
  const folder = join("node_modules", name);
  const { version, license = "see below" } = manifestOf(name);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

export function writeNotices(outdir: string): void {
  const notices = [
    "weakform's bundles hold data from the sources below, and parts of the packages below.\n" +
      "Each package's own dependencies are listed too, whether or not any of their code is used.",
    readFileSync("scripts/data-notices.txt", "utf8").trim(),
    ...bundledPackages().map(noticeOf),
  ];
  writeFileSync(join(outdir, "NOTICES.txt"), `${notices.join(RULE)}\n`);
}
