/** The open form: it is checked as it is edited, and run when asked. */
import type { Fault, Gallery, Job, Library, Param } from "../protocol.ts";
import { byId, showStatus } from "./dom.ts";
import { Editor } from "./editor.ts";
import { learnNames } from "./language.ts";
import { hasMesh } from "./mesh-line.ts";
import { Panes } from "./panes.ts";
import { showParams } from "./params.ts";
import { Service } from "./service.ts";
import { allDrafts, type Draft, keepDraft } from "./storage.ts";

const CHECK_AFTER_MS = 350;
const NO_FAULT: Fault = { message: "", diagnostics: [] };

export class Session {
  readonly editor = new Editor(
    byId("editor", HTMLElement),
    () => this.edited(),
    () => this.run(),
  );
  readonly dropped: Map<string, Uint8Array>;
  private readonly cases: Gallery["cases"];
  private readonly panes = new Panes();
  private readonly checker = new Service((notice) => {
    if (notice.kind === "ready") learnNames(notice.functions, notice.values);
  });
  private readonly runner = new Service((notice) => {
    if (notice.kind === "progress") showStatus(notice.text, "busy");
  });
  private id = "";
  private library: Library = {};
  private opened: Draft = { file: "", original: "", text: "", settings: {} };
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(dropped: Map<string, Uint8Array>, cases: Gallery["cases"]) {
    this.dropped = dropped;
    this.cases = cases;
  }

  /** A setting is dropped with its param. */
  get draft(): Draft {
    const { text } = this.editor;
    const settings = Object.entries(this.opened.settings).filter(([name]) => !this.hasLost(name));
    return { ...this.opened, text, settings: Object.fromEntries(settings) };
  }

  open(id: string, draft: Draft, library: Library): void {
    this.id = id;
    this.opened = draft;
    this.library = library;
    this.editor.open(draft.text);
    this.panes.clear();
    this.showParams([]);
    this.showFault(NO_FAULT);
    this.run();
  }

  reset(): void {
    const { original } = this.opened;
    this.opened = { ...this.opened, settings: {} };
    this.showParams([]);
    this.editor.replace(original);
    this.run();
  }

  async run(): Promise<void> {
    const job = this.job("run");
    const asked = JSON.stringify(this.draft);
    keepDraft(this.id, this.draft);
    const checked = this.check();
    this.panes.setStale(true);
    this.setRunning(true);
    showStatus("Compiling", "busy");
    const outcome = await this.runner.do(job);
    if (outcome === undefined) return;
    this.setRunning(false);
    if (outcome.kind === "solved") {
      this.panes.showSolved(outcome);
      this.panes.setStale(job.text !== this.editor.text);
      const through = job.importer?.replace(/.*\//, "");
      showStatus(through ? `Run through ${through}: ${outcome.summary}` : outcome.summary);
    } else if (outcome.kind === "failed") {
      showStatus("The run failed", "failed");
      // The check knows nothing of a fault that only a run meets, and would wipe it away.
      await checked;
      if (JSON.stringify(this.draft) === asked) this.showFault(outcome);
    }
  }

  stop(): void {
    this.runner.stop();
    this.setRunning(false);
    showStatus("Stopped");
  }

  private get importer(): string | undefined {
    const { file } = this.opened;
    const known = Object.hasOwn(this.cases, file) && Object.hasOwn(this.library, this.cases[file]);
    return known && !hasMesh(this.editor.text) ? this.cases[file] : undefined;
  }

  private hasLost(name: string): boolean {
    const declared = this.editor.text.matchAll(/^\s*param\s+([\p{L}\p{N}_]+)/gmu);
    const imports = this.importer !== undefined || /^from\s/m.test(this.editor.text);
    return !imports && ![...declared].some(([, one]) => one === name);
  }

  private edited(): void {
    keepDraft(this.id, this.draft);
    this.panes.setStale(true);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), CHECK_AFTER_MS);
  }

  private async check(): Promise<void> {
    clearTimeout(this.timer);
    const job = this.job("check");
    const outcome = await this.checker.do(job);
    if (job.text !== this.editor.text) return;
    if (outcome?.kind === "failed") this.showFault(outcome);
    if (outcome?.kind !== "checked") return;
    this.showFault({ message: "", diagnostics: outcome.diagnostics });
    this.panes.showChecked(outcome);
    this.showParams(outcome.params);
  }

  private showParams(params: readonly Param[]): void {
    showParams(params, this.opened.settings, (name, value) => {
      const entries = Object.entries({ ...this.opened.settings, [name]: value });
      const settings = Object.fromEntries(entries.filter(([, one]) => one !== ""));
      this.opened = { ...this.opened, settings };
      this.run();
    });
  }

  private showFault({ message, diagnostics }: Fault): void {
    byId("faults", HTMLElement).textContent = message;
    this.editor.mark(diagnostics, this.opened.file);
  }

  private setRunning(running: boolean): void {
    byId("stop", HTMLButtonElement).disabled = !running;
  }

  private job(kind: Job["kind"]): Job {
    const { file, text, settings } = this.draft;
    const { importer, library, dropped } = this;
    const edits = allDrafts().filter((draft) => draft.text !== draft.original);
    const edges = byId("edges", HTMLInputElement).checked;
    return { kind, file, text, importer, settings, library, edits, dropped, edges };
  }
}
