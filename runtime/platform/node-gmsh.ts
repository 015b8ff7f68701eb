import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors.ts";

const MAX_MINUTES = 30;
const MAX_LOG_BYTES = 64_000_000;

/** Meshes a `.geo` script with the `gmsh` on the path, and returns the MSH file. */
export function runGmsh(path: string): Uint8Array {
  // Loaded here, since few runs need them and every run would pay for an import.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const folder = mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "weakform-"));
  try {
    const output = join(folder, "mesh.msh");
    // An absolute path cannot be taken for an option. Level 1 prints errors only.
    const options = [resolve(path), "-3", "-format", "msh41", "-v", "1", "-o", output];
    const run = spawnSync("gmsh", options, {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      timeout: MAX_MINUTES * 60_000,
      maxBuffer: MAX_LOG_BYTES,
    });
    if (run.error !== undefined) throw failureToRun(run.error, path);
    const complaint = /^Error\s*: (.*)/m.exec(`${run.stderr}\n${run.stdout}`)?.[1];
    if (complaint !== undefined || run.status !== 0) throw failureToMesh(complaint, path);
    return readOutput(output, path);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function readOutput(output: string, path: string): Uint8Array {
  try {
    return readFileSync(output);
  } catch {
    throw new InputError(`Gmsh wrote no mesh for ${path}; remove any \`Exit\` from the script`);
  }
}

function failureToRun(error: Error, path: string): InputError {
  const code = "code" in error ? error.code : undefined;
  if (code === "ENOENT") {
    return new InputError(
      `${path} needs Gmsh, and there is no \`gmsh\` on the path; install it, or read a .msh file`,
    );
  }
  const cause = code === "ETIMEDOUT" ? `it took over ${MAX_MINUTES} minutes` : error.message;
  return new InputError(
    `Gmsh could not mesh ${path}: ${cause}; run it yourself and read the .msh file`,
  );
}

function failureToMesh(complaint: string | undefined, path: string): InputError {
  const located = /^'(.*)', line (\d+) ?: (.*)/.exec(complaint ?? "");
  if (located === null) {
    return new InputError(
      `Gmsh could not mesh ${path}: ${complaint ?? "it crashed"}; open it in Gmsh to see why`,
    );
  }
  const file = located[1] === resolve(path) ? path : located[1];
  const place = { file, line: Number(located[2]), column: 1 };
  return new InputError(`Gmsh says: ${located[3]}; correct the script`, place);
}
