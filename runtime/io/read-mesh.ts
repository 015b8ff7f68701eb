import { host } from "#host";
import { InputError } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { readGeo } from "./gmsh/geo.ts";
import { CONVERT, readGmsh } from "./gmsh/read.ts";
import { Scanner } from "./mesh-file/scanner.ts";
import { narrowBytes, refuseArchive } from "./text.ts";
import { readVtu } from "./vtu-reader/read.ts";

/** The format must show within this many bytes. */
const OPENING_BYTES = 65_536;

/** Formats that users may well have, by how they begin. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\$NOD/, `is in MSH version 1; ${CONVERT}`],
  [/^# vtk DataFile/, `is a legacy VTK file; save it as .vtu, or ${CONVERT}`],
  [/^\(\d+ /, "is a Fluent mesh, not one of Gmsh's; convert it to MSH or VTU"],
  [/^version https:\/\/git-lfs/, "is a Git LFS pointer; fetch the mesh with `git lfs pull`"],
  [/^$/, "is empty; write the mesh again"],
];

/** Reads a Gmsh or VTU mesh, which are told apart by their content, or meshes a `.geo` script. */
export function readMesh(path: string): Mesh {
  const bytes = host.readFile(path);
  return /\.geo(_unrolled)?$/i.test(path) ? readGeo(bytes, path) : parseMesh(bytes, path);
}

export function parseMesh(bytes: Uint8Array, path: string): Mesh {
  refuseArchive(bytes, path);
  const scanner = new Scanner(narrowBytes(bytes, path), path);
  const opening = new Scanner(scanner.bytes.subarray(0, OPENING_BYTES), path);
  const start = opening.find("$MeshFormat", 0);
  if (start >= 0) return readGmsh(scanner, start);
  if (opening.find("<VTKFile", 0) >= 0) return readVtu(scanner);
  const text = opening.text(0, OPENING_BYTES).trim();
  const problem =
    OTHER_FORMATS.find(([pattern]) => pattern.test(text))?.[1] ??
    "is not a Gmsh mesh (.msh), a VTK grid (.vtu) or a Gmsh script (.geo); convert it to one";
  throw new InputError(`${path} ${problem}`);
}
