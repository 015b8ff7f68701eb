/** What the compiler has to say about a form file, and how it is shown. */
import type { Place } from "../runtime/errors.ts";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place: Place | undefined;
  readonly notes?: readonly { readonly message: string; readonly place: Place }[];
}

/** A longer source line is cut to this many characters round the caret. */
const WINDOW = 110;
const BEFORE_CARET = 60;
const MARGIN = "    ";

/** Shows the characters that could move a terminal's cursor, or reorder its text, as `�`. */
function harmless(text: string): string {
  return text.replaceAll("\t", " ").replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

/** About how many terminal cells the text fills: accents take none, East Asian letters two. */
function width(text: string): number {
  const visible = text.replace(/[\p{Mn}\p{Cf}]/gu, "");
  const wide = visible.match(/[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60]/g);
  return [...visible].length + (wide?.length ?? 0);
}

/** The source line, and under it the carets. */
function excerpt(place: Place, source: string): string[] {
  const line = source
    .replace(/^\ufeff/, "")
    .split(/\r\n?|\n/, place.line)
    .at(place.line - 1);
  if (line === undefined || line.trim() === "") return [];
  const caret = Math.max(0, Math.min(place.column - 1, line.length));
  const start = Math.max(0, Math.min(caret - BEFORE_CARET, line.length - WINDOW));
  const end = start + WINDOW;
  const before = (start > 0 ? "…" : "") + harmless(line.slice(start, caret));
  const after = harmless(line.slice(caret, end));
  const carets = "^".repeat(Math.max(1, width(after.slice(0, place.length ?? 1))));
  return [
    MARGIN + before + after + (end < line.length ? "…" : ""),
    MARGIN + " ".repeat(width(before)) + carets,
  ];
}

function entry(
  label: string,
  message: string,
  place: Place | undefined,
  sources: ReadonlyMap<string, string>,
): string[] {
  const text = `${label}: ${message.split("\n").map(harmless).join("\n")}`;
  if (place === undefined) return [text];
  const heading = `${harmless(place.file)}:${place.line}:${place.column}: ${text}`;
  return [heading, ...excerpt(place, sources.get(place.file) ?? "")];
}

/** `file:line:column: error: message`, the source line and a caret; `sources` is text by file. */
export function formatDiagnostic(
  diagnostic: Diagnostic,
  sources: ReadonlyMap<string, string>,
): string {
  const { severity, message, place, notes = [] } = diagnostic;
  return [
    ...entry(severity, message, place, sources),
    ...notes.flatMap((note) => entry("note", note.message, note.place, sources)),
  ].join("\n");
}
