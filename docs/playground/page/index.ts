/** Starts the page: the gallery, the buttons, dropped files and links. */

import { katexStyle } from "../../../compiler/report/page/katex-style.ts";
import { SECTION_STYLE } from "../../../compiler/report/page/style.ts";
import { decodeText } from "../../../runtime/io/text.ts";
import type { Gallery, Library, Opened } from "../protocol.ts";
import { byId, make, showStatus } from "./dom.ts";
import { draftIn, fragmentFor, LINK_START } from "./link.ts";
import { hasMesh, withMeshFile } from "./mesh-line.ts";
import { Session } from "./session.ts";
import { draftOf, droppedFiles, forgetDropped, keepDropped, latestId } from "./storage.ts";

const FIRST_EXAMPLE = "forms/forchheimer.form";
/** The ids of the forms that are not in the gallery, whose own are their paths. */
const SHARED = "shared";
const LOCAL = "local:";

async function fetched(address: string): Promise<Response> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`cannot fetch ${address}`);
  return response;
}

function complain(error: unknown): void {
  showStatus(error instanceof Error ? error.message : String(error), "failed");
}

const gallery: Gallery = await (await fetched("gallery.json")).json();
const opened: Opened | null = await (await fetched("opened.json")).json();
const session = new Session(await droppedFiles(), gallery.cases);
const choice = byId("gallery", HTMLSelectElement);

function listForms(): void {
  const shared = draftOf(SHARED);
  const own = [
    ...(opened ? [new Option(opened.file, LOCAL + opened.file)] : []),
    ...(shared ? [new Option(shared.file, SHARED)] : []),
  ];
  const groups = gallery.groups.map(({ title, forms }) => {
    const options = forms.map((path) => new Option(path.replace(/^forms\/|\.form$/g, ""), path));
    return make("optgroup", { label: title }, ...options);
  });
  choice.replaceChildren(...own, ...groups);
}

/** A draft is taken up again unless the file has changed under it. */
async function openFile(id: string, file: string, library: Library): Promise<void> {
  choice.value = id;
  const content = await (await fetched(library[file])).arrayBuffer();
  if (choice.value !== id) return;
  const original = decodeText(new Uint8Array(content), file);
  const draft = draftOf(id);
  const fresh = { file, original, text: original, settings: {} };
  session.open(id, draft?.original === original ? draft : fresh, library);
}

function openShared(draft = draftOf(SHARED)): void {
  if (draft === undefined) return;
  session.open(SHARED, draft, gallery.library);
  listForms();
  choice.value = SHARED;
}

async function openById(id: string | undefined): Promise<void> {
  if (id === SHARED && draftOf(SHARED)) return openShared();
  if (opened && id === LOCAL + opened.file) return openFile(id, opened.file, opened.library);
  const path = id !== undefined && Object.hasOwn(gallery.library, id) ? id : FIRST_EXAMPLE;
  return openFile(path, path, gallery.library);
}

/** The fragment is then dropped, so that a reload keeps later edits. */
function openLink(): boolean {
  if (!location.hash.startsWith(LINK_START)) return false;
  const draft = draftIn(location.hash);
  history.replaceState(null, "", location.pathname);
  if (draft === undefined)
    showStatus("This link is damaged; ask for it again, or choose an example", "failed");
  else openShared(draft);
  return true;
}

async function share(): Promise<void> {
  const link = location.origin + location.pathname + fragmentFor(session.draft);
  try {
    await navigator.clipboard.writeText(link);
    showStatus("A link to this form is on the clipboard");
  } catch {
    prompt("A link to this form:", link);
  }
}

/** One form is opened. Anything else lies beside the open form, which then runs on a mesh among them. */
async function take(files: readonly File[]): Promise<void> {
  const forms = files.filter(({ name }) => name.endsWith(".form"));
  const texts = await Promise.all(
    forms.map(async (form) => decodeText(new Uint8Array(await form.arrayBuffer()), form.name)),
  );
  const main = Math.max(0, texts.findIndex(hasMesh));
  for (const file of files.filter((one) => one !== forms[main])) {
    session.dropped.set(file.name, new Uint8Array(await file.arrayBuffer()));
    await keepDropped(file);
  }
  if (forms.length > 0) {
    const text = texts[main];
    return openShared({ file: forms[main].name, original: text, text, settings: {} });
  }
  const mesh = files.find(({ name }) => /\.(msh|vtu|geo)$/i.test(name));
  if (mesh !== undefined) session.editor.replace(withMeshFile(session.editor.text, mesh.name));
  if (files.length > 0) await session.run();
}

async function reset(): Promise<void> {
  session.dropped.clear();
  session.reset();
  await forgetDropped();
}

function listen(id: string, type: string, act: () => Promise<void> | void): void {
  byId(id, HTMLElement).addEventListener(type, () => Promise.resolve(act()).catch(complain));
}

const picker = byId("picker", HTMLInputElement);
listen("gallery", "change", () => openById(choice.value));
listen("run", "click", () => session.run());
listen("edges", "change", () => session.run());
listen("stop", "click", () => session.stop());
listen("reset", "click", reset);
listen("share", "click", share);
listen("open", "click", () => picker.click());
listen("picker", "change", () => {
  const files = [...(picker.files ?? [])];
  picker.value = "";
  return take(files);
});
addEventListener("hashchange", openLink);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener(
  "drop",
  (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    // Left to itself, the editor would paste the file's text.
    event.preventDefault();
    event.stopPropagation();
    take(files).catch(complain);
  },
  { capture: true },
);

document.head.prepend(make("style", {}, katexStyle() + SECTION_STYLE));
listForms();
if (!openLink()) await openById(opened ? LOCAL + opened.file : latestId()).catch(complain);
