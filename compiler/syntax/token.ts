/** Tokens: what the lexer and the layout passes hand to the grammar. */
import type { Place } from "../../runtime/errors.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { Statement } from "./ast.ts";

const TYPES = [
  "name",
  "keyword",
  "number",
  "unit",
  "string",
  "additive", // + -
  "multiplicative", // * / // % @
  "comparison", // == != < <= > >= in, not in
  "equals", // the == between the sides of an equation
  "update", // += -= *= and their kin
  "open",
  "close",
  "symbol", // any other operator or punctuation
  "invalid",
  "newline", // the end of a logical line
  "block", // the indented statements under a line
] as const;

export type TokenType = (typeof TYPES)[number];
export const TOKEN_TYPES: ReadonlySet<TokenType> = new Set(TYPES);

/** The grammar matches `%name` against `type`, and `"solve"` against `text`. */
export interface Token {
  type: TokenType;
  /** The usual spelling: `**` for `^`, `-` for a pasted minus sign. A string keeps its quotes. */
  text: string;
  /** The contents of a string; for other tokens, the text as it was typed. */
  value: string;
  place: Place;
  /** The white space before the first token of a line; undefined for the others. */
  indent: string | undefined;
  /** How many brackets enclose the token. A bracket does not enclose itself. */
  depth: number;
  /** Why no statement can hold this token. */
  fault: Diagnostic | undefined;
  /** The contents of a block. */
  statements?: readonly Statement[];
}

export function makeToken(type: TokenType, text: string, place: Place): Token {
  return { type, text, value: text, place, indent: undefined, depth: 0, fault: undefined };
}

export function errorAt(place: Place, message: string): Diagnostic {
  return { severity: "error", message, place };
}

export function endsOperand({ type }: Token): boolean {
  return type === "name" || type === "number" || type === "string" || type === "close";
}

export function startsOperand({ type }: Token): boolean {
  return type === "name" || type === "number" || type === "string" || type === "open";
}

/** The place just after a token. */
export function after({ place }: Token): Place {
  return { ...place, column: place.column + (place.length ?? 1), length: 1 };
}

/** Whether no space parts two tokens. */
export function touching(first: Token, second: Token): boolean {
  return first.place.line === second.place.line && after(first).column === second.place.column;
}

/** The place from the first part to the last one that starts on the same line. */
export function span(parts: readonly ({ readonly place: Place } | null | undefined)[]): Place {
  let first: Place | undefined;
  let end = 0;
  for (let index = 0; index < parts.length; index++) {
    const place = parts[index]?.place;
    if (place === undefined) continue;
    first ??= place;
    if (place.line !== first.line) break;
    end = place.column + (place.length ?? 1);
  }
  if (first === undefined) throw new Error("a span needs at least one part");
  return { file: first.file, line: first.line, column: first.column, length: end - first.column };
}
