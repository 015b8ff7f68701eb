/** What the page, its workers and the site's two lists say to one another. */
import type { Diagnostic } from "../../compiler/diagnostics.ts";

/** For each path that a form may read, the address to fetch it from. */
export type Library = Readonly<Record<string, string>>;

/** `gallery.json` */
export interface Gallery {
  readonly groups: readonly { readonly title: string; readonly forms: readonly string[] }[];
  readonly library: Library;
  /** For each file with no mesh of its own, a form that imports it and has one. */
  readonly cases: Readonly<Record<string, string>>;
}

/** `opened.json`: null, unless `weakform play` was given a file. */
export interface Opened {
  readonly file: string;
  readonly library: Library;
}

/** Text that stands for a file for as long as that still reads `original`. */
export interface Edit {
  readonly file: string;
  readonly original: string;
  readonly text: string;
}

export interface Job {
  readonly kind: "check" | "run";
  readonly file: string;
  readonly text: string;
  /** The form to run in the file's place, which imports it. */
  readonly importer?: string;
  /** As `--set` takes them, so a list sweeps. */
  readonly settings: Readonly<Record<string, string>>;
  readonly library: Library;
  readonly edits: readonly Edit[];
  /** Dropped files by name, which count as lying beside the form. */
  readonly dropped: ReadonlyMap<string, Uint8Array>;
  readonly edges: boolean;
}

export interface Param {
  readonly name: string;
  readonly value: number | string;
  readonly structural: boolean;
}

export interface Fault {
  /** As the command line would print it. */
  readonly message: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Members that end in `Html` are markup, in which the form's own text is escaped. */
export interface Checked {
  readonly kind: "checked";
  readonly diagnostics: readonly Diagnostic[];
  readonly params: readonly Param[];
  readonly problemsHtml: string;
  readonly kernels: readonly { readonly name: string; readonly source: string }[];
}

export interface Solved {
  readonly kind: "solved";
  readonly summary: string;
  readonly picturesHtml: string;
  readonly resultsHtml: string;
  /** What `save` and `plot` wrote. */
  readonly files: readonly { readonly name: string; readonly content: Uint8Array }[];
}

export type Outcome = Checked | Solved | ({ readonly kind: "failed" } & Fault);

export type Reply =
  | Outcome
  | { readonly kind: "progress"; readonly text: string }
  | {
      readonly kind: "ready";
      readonly functions: readonly string[];
      readonly values: readonly string[];
    };
