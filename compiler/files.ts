import { host } from "#host";
import { readMesh } from "../runtime/io/read-mesh.ts";
import { decodeText } from "../runtime/io/text.ts";
import type { Mesh } from "../runtime/mesh/index.ts";
import type { Files } from "./check/index.ts";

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
