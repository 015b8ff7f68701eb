import { host } from "#host";
import { InputError } from "../runtime/errors.ts";
import { readMesh } from "../runtime/io/read-mesh.ts";
import { decodeText } from "../runtime/io/text.ts";
import type { Mesh } from "../runtime/mesh/index.ts";
import type { Files } from "./check/index.ts";

export function isUflFile(path: string): boolean {
  return /\.(py|ufl)$/i.test(path);
}

/** A UFL file has no statements to run. */
export function requireRunnable(path: string): void {
  if (!isUflFile(path)) return;
  throw new InputError(
    `${path} holds forms, but no mesh, conditions or solve; \`weakform build\` makes a module whose ` +
      "`onMesh` assembles them, or state the whole problem in a .form file (`weakform init` writes one)",
  );
}

/** The host's files. A mesh is read once, though the checker and each run of a sweep ask for it. */
export function hostFiles(): Files {
  const meshes = new Map<string, Mesh>();
  return {
    readText: (path) => decodeText(host.readFile(path), path),
    readMesh(path: string): Mesh {
      const mesh = meshes.get(path) ?? readMesh(path);
      meshes.set(path, mesh);
      return mesh;
    },
  };
}

/** The host's files, telling `onRead` of each path before it is read. */
export function recordingFiles(onRead: (path: string) => void): Files {
  const files = hostFiles();
  return {
    readText(path: string): string {
      onRead(path);
      return files.readText(path);
    },
    readMesh(path: string): Mesh {
      onRead(path);
      return files.readMesh(path);
    },
  };
}
