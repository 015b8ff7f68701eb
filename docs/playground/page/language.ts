/** Highlighting and completion for forms, and highlighting for kernels. */
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { INFIX_KEYWORDS, STATEMENT_KEYWORDS } from "../../../compiler/syntax/layout/keywords.ts";

const NAME = /^[\p{L}_][\p{L}\p{N}_]*/u;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;
const MEASURES = new Set(["dx", "ds", "dS", "dK"]);
const KEYWORDS = new Set([...STATEMENT_KEYWORDS, ...INFIX_KEYWORDS, "not", "where"]);

/** The compiler's predefined names, once a worker has told them. */
const predefined = new Map<string, Completion>();

export function learnNames(functions: readonly string[], values: readonly string[]): void {
  for (const label of functions) predefined.set(label, { label, type: "function" });
  for (const label of values) predefined.set(label, { label, type: "constant" });
}

function formToken(stream: StringStream): string | null {
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
  if (stream.match(NUMBER)) return "number";
  if (!stream.match(NAME)) {
    stream.next();
    return null;
  }
  const word = stream.current();
  if (KEYWORDS.has(word) && !stream.match(/^\s*=(?!=)/, false)) return "keyword";
  if (MEASURES.has(word)) return "unit";
  return stream.peek() === "(" ? "variableName.function" : null;
}

function kernelToken(stream: StringStream): string | null {
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(/^(const|let|for|function|new|if|else)\b/)) return "keyword";
  if (!stream.match(NAME)) stream.next();
  return null;
}

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*$/u);
  if (context.matchBefore(/#.*/) || (word === null && !context.explicit)) return null;
  const from = word?.from ?? context.pos;
  const others = `${context.state.sliceDoc(0, from)} ${context.state.sliceDoc(context.pos)}`;
  const own = others.replace(/#.*|"[^"\n]*"/g, " ").match(/(?<![\d.])[\p{L}_][\p{L}\p{N}_]*/gu);
  const options = new Map<string, Completion>([
    ...(own ?? []).map((label) => [label, { label, type: "variable" }] as const),
    ...[...KEYWORDS].map((label) => [label, { label, type: "keyword" }] as const),
    ...predefined,
  ]);
  // A finished short name, such as `u`, must not be completed by the Enter that ends its line.
  if (!context.explicit && options.has(word?.text ?? "")) return null;
  return { from, options: [...options.values()] };
}

const COLOURS = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: "#687180", fontStyle: "italic" },
    { tag: tags.keyword, color: "#7a2fa0", fontWeight: "600" },
    { tag: tags.string, color: "#1a7549" },
    { tag: tags.number, color: "#a84a00" },
    { tag: tags.unit, color: "#b01f4a", fontWeight: "600" },
    { tag: tags.function(tags.variableName), color: "#1559a8" },
  ]),
);

export const FORM_LANGUAGE: Extension = [
  StreamLanguage.define({
    token: formToken,
    languageData: { commentTokens: { line: "#" }, autocomplete: complete },
  }),
  COLOURS,
];

export const KERNEL_LANGUAGE: Extension = [StreamLanguage.define({ token: kernelToken }), COLOURS];
