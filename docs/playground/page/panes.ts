/** The four panes beside the editor. */
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Checked, Solved } from "../protocol.ts";
import { byId, make } from "./dom.ts";
import { KERNEL_LANGUAGE } from "./language.ts";

const MOST_DOWNLOADS = 20;
const KERNEL_VIEW = [
  KERNEL_LANGUAGE,
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "The generated kernel" }),
];

export class Panes {
  private readonly fields = byId("fields", HTMLElement);
  private readonly reports = byId("reports", HTMLElement);
  private readonly jacobian = byId("jacobian", HTMLElement);
  private readonly choice = byId("kernel-choice", HTMLSelectElement);
  private readonly kernel = new EditorView({ parent: byId("kernel", HTMLElement) });
  private kernels: Checked["kernels"] = [];
  private downloads: HTMLAnchorElement[] = [];

  constructor() {
    this.choice.addEventListener("change", () => this.showKernel());
  }

  clear(): void {
    for (const pane of [this.fields, this.reports, this.jacobian, this.choice])
      pane.replaceChildren();
    this.kernels = [];
    this.showKernel();
  }

  /** Dims results that the form has moved on from. */
  setStale(stale: boolean): void {
    for (const pane of [this.fields, this.reports]) pane.classList.toggle("stale", stale);
  }

  showChecked({ problemsHtml, kernels }: Checked): void {
    const names = kernels.map(({ name }) => name);
    const chosen =
      names.find((name) => name === this.choice.value) ??
      names.find((name) => name.includes("Jacobian"));
    this.jacobian.innerHTML = problemsHtml;
    this.kernels = kernels;
    this.choice.replaceChildren(
      ...names.map((name) => new Option(name, name, false, name === chosen)),
    );
    this.showKernel();
  }

  showSolved({ picturesHtml, resultsHtml, files }: Solved): void {
    for (const { href } of this.downloads) URL.revokeObjectURL(href);
    this.downloads = files.slice(-MOST_DOWNLOADS).map(({ name, content }) => {
      const blob = new Blob([content.slice()], { type: "application/octet-stream" });
      return make("a", { download: name, href: URL.createObjectURL(blob) }, name);
    });
    this.fields.innerHTML = picturesHtml;
    this.reports.innerHTML = resultsHtml;
    if (files.length > 0)
      this.reports.append(make("p", { className: "downloads" }, "Download ", ...this.downloads));
    this.setStale(false);
  }

  private showKernel(): void {
    const doc = this.kernels.find(({ name }) => name === this.choice.value)?.source ?? "";
    this.kernel.setState(EditorState.create({ doc, extensions: KERNEL_VIEW }));
  }
}
