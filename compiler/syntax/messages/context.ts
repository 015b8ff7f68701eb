/** What the rules that explain a syntax error know about it. */
import type { Mismatch } from "../earley.ts";
import { partsStatements } from "../layout/keywords.ts";
import type { Token } from "../token.ts";

export interface Context {
  /** The statement's tokens before the one that does not fit. */
  readonly before: readonly Token[];
  readonly head: Token;
  /** The statement's keyword, or "". */
  readonly keyword: string;
  readonly previous: Token;
  readonly token: Token;
  readonly next: Token | undefined;
  readonly expected: ReadonlySet<string>;
}

export function contextOf(tokens: readonly Token[], { index, expected }: Mismatch): Context {
  const at = Math.min(index, tokens.length - 1);
  const start = tokens.slice(0, at).findLastIndex(partsStatements) + 1;
  const head = tokens[start];
  return {
    before: tokens.slice(start, at),
    head,
    keyword: head.type === "keyword" && head.text !== "not" && start < at ? head.text : "",
    previous: tokens[Math.max(0, at - 1)],
    token: tokens[at],
    next: tokens.at(at + 1),
    expected,
  };
}

export function spelling(token: Token): string {
  const text = token.type === "string" ? token.text : token.value;
  const [line] = text.slice(0, 30).split("\n");
  return line === text ? text : `${line}…`;
}

export function show(token: Token): string {
  return token.type === "newline" ? "the end of the line" : `\`${spelling(token)}\``;
}
