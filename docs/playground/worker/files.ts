/** The compiler reads files at once, so all that a form names are fetched beforehand. */
import { InputError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import { decodeText } from "../../../runtime/io/text.ts";
import { files, host } from "../../../runtime/platform/browser.ts";
import type { Job } from "../protocol.ts";

const downloads = new Map<string, Uint8Array>();

async function download(path: string, address: string): Promise<Uint8Array> {
  const known = downloads.get(address);
  if (known !== undefined) return known;
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok)
    throw new InputError(`cannot fetch ${path}; check the connection, and run again`);
  const content = new Uint8Array(await response.arrayBuffer());
  downloads.set(address, content);
  return content;
}

function pathsIn(text: string, file: string): string[] {
  return [...text.matchAll(/"([^"\n]+)"|'([^'\n]+)'/g)].map(([, double, single]) =>
    joinPath(file, "..", double ?? single),
  );
}

/** Gives the job that is to be done, which for a file with an importer is to run that. */
export async function provideFiles(job: Job): Promise<Job> {
  const { file, importer, library, dropped, edits } = job;
  files.clear();
  const given = Object.values(job.settings).flatMap((list) => list.split(","));
  const wanted = new Set([
    ...(importer === undefined ? [] : [importer]),
    ...pathsIn(job.text, file),
    ...given.map((path) => joinPath(path.trim())),
  ]);
  for (const path of wanted) {
    if (!Object.hasOwn(library, path)) continue;
    const content = await download(path, library[path]);
    files.set(path, content);
    if (!path.endsWith(".form")) continue;
    const original = decodeText(content, path);
    const text = edits.find((edit) => edit.file === path && edit.original === original)?.text;
    if (text !== undefined) files.set(path, new TextEncoder().encode(text));
    for (const named of pathsIn(text ?? original, path)) wanted.add(named);
  }
  for (const [name, content] of dropped) {
    files.set(name, content);
    files.set(joinPath(file, "..", name), content);
  }
  if (importer === undefined) return job;
  files.set(file, new TextEncoder().encode(job.text));
  return { ...job, file: importer, text: decodeText(host.readFile(importer), importer) };
}
