/** What outlives a reload: drafts and dropped files. A browser that refuses storage still runs forms. */
import type { Edit } from "../protocol.ts";

export interface Draft extends Edit {
  readonly settings: Readonly<Record<string, string>>;
}

const PREFIX = "weakform:draft:";
const LATEST = "weakform:latest";
const DROPPED = "weakform-dropped";

function unlessRefused<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function isDraft(value: unknown): value is Draft {
  if (typeof value !== "object" || value === null) return false;
  const { file, original, text, settings }: Record<string, unknown> = { ...value };
  if (typeof settings !== "object" || settings === null) return false;
  return [file, original, text, ...Object.values(settings)].every((one) => typeof one === "string");
}

export function draftOf(id: string): Draft | undefined {
  const value = unlessRefused((storage): unknown => JSON.parse(storage.getItem(PREFIX + id) ?? ""));
  return isDraft(value) ? value : undefined;
}

export function allDrafts(): Draft[] {
  const keys = unlessRefused((storage) => Object.keys(storage)) ?? [];
  return keys.flatMap((key) => (key.startsWith(PREFIX) && draftOf(key.slice(PREFIX.length))) || []);
}

export function keepDraft(id: string, draft: Draft): void {
  unlessRefused((storage) => {
    storage.setItem(LATEST, id);
    storage.setItem(PREFIX + id, JSON.stringify(draft));
  });
}

export function latestId(): string | undefined {
  return unlessRefused((storage) => storage.getItem(LATEST)) ?? undefined;
}

async function droppedCache(): Promise<Cache | undefined> {
  return "caches" in globalThis ? caches.open(DROPPED).catch(() => undefined) : undefined;
}

export async function keepDropped(file: File): Promise<void> {
  const address = `?${new URLSearchParams({ name: file.name })}`;
  await (await droppedCache())?.put(address, new Response(file)).catch(() => undefined);
}

export async function forgetDropped(): Promise<void> {
  if (await droppedCache()) await caches.delete(DROPPED);
}

export async function droppedFiles(): Promise<Map<string, Uint8Array>> {
  const cache = await droppedCache();
  const files = new Map<string, Uint8Array>();
  for (const request of (await cache?.keys()) ?? []) {
    const name = new URL(request.url).searchParams.get("name");
    const content = await (await cache?.match(request))?.arrayBuffer();
    if (name && content) files.set(name, new Uint8Array(content));
  }
  return files;
}
