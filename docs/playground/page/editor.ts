import { autocompletion, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintGutter, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic } from "../../../compiler/diagnostics.ts";
import { FORM_LANGUAGE } from "./language.ts";

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, onEdit: () => void, onRun: () => void) {
    function run(): boolean {
      onRun();
      return true;
    }
    this.view = new EditorView({ parent });
    this.extensions = [
      FORM_LANGUAGE,
      [lineNumbers(), lintGutter(), highlightActiveLine(), bracketMatching()],
      [history(), autocompletion(), closeBrackets(), indentUnit.of("    ")],
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap, indentWithTab]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The form" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** An edit that can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  mark(diagnostics: readonly Diagnostic[], file: string): void {
    const marks = diagnostics.flatMap((diagnostic) => this.markOf(diagnostic, file) ?? []);
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** A fault inside an imported file is marked where this one leads to it. */
  private markOf(
    { severity, message, place, notes = [] }: Diagnostic,
    file: string,
  ): Mark | undefined {
    const { doc } = this.view.state;
    const here = [place, ...notes.map((note) => note.place)].find((one) => one?.file === file);
    if (here === undefined) return undefined;
    const line = doc.line(Math.min(here.line, doc.lines));
    const from = Math.min(line.from + here.column - 1, line.to);
    const to = Math.min(from + (here.length ?? 1), line.to);
    const elsewhere = here === place ? "" : `${place?.file}:${place?.line}: `;
    return { from, to, severity, message: elsewhere + message };
  }
}
