/* Gmsh's geometry scripts, which Gmsh itself must mesh. */
import { host } from "#host";
import { InputError } from "../../errors.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { Scanner } from "../mesh-file/scanner.ts";
import { decodeText } from "../text.ts";
import { readGmsh } from "./read.ts";

/** Comments and strings, which are passed over, or a word that starts another program. */
const PROGRAM_CALL =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"]*"|\b(System(?=\s*["(A-Z])|SystemCall|NonBlockingSystemCall|OnelabRun|ExternalProcess)\b/g;

export function readGeo(bytes: Uint8Array, path: string): Mesh {
  refuseProgramCalls(decodeText(bytes, path), path);
  if (host.runGmsh === undefined) {
    throw new InputError(
      `${path} needs Gmsh, which cannot run here; mesh it and read the .msh file`,
    );
  }
  const meshed = host.runGmsh(path);
  try {
    return readGmsh(new Scanner(meshed, `the mesh of ${path}`), 0);
  } catch (error) {
    // The place would be in a file that no longer exists.
    throw error instanceof InputError && error.place
      ? new InputError(`in the mesh of ${path}, ${error.message}`)
      : error;
  }
}

function refuseProgramCalls(script: string, path: string): void {
  for (const { 1: word, index } of script.matchAll(PROGRAM_CALL)) {
    if (word === undefined) continue;
    const lines = script.slice(0, index).split("\n");
    const column = lines[lines.length - 1].length + 1;
    throw new InputError(
      `\`${word}\` would run another program; if you trust the script, run Gmsh on it yourself ` +
        "and read the .msh file",
      { file: path, line: lines.length, column, length: word.length },
    );
  }
}
