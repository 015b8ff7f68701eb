/** Runs the grammar on the tokens of one logical line. */
import nearley from "nearley";
import type { Statement } from "./ast.ts";
import compiled from "./grammar.js";
import type { Token } from "./token.ts";
import { first } from "./tree/lists.ts";
import type { Branch } from "./tree/statements.ts";

export type Reading = readonly Statement[] | Branch;

/** Where the grammar gave up, and the token types and words that it would have taken there. */
export interface Mismatch {
  readonly index: number;
  readonly expected: ReadonlySet<string>;
}

/**
 * A production that has matched, with its node not yet built. nearley finishes every prefix that
 * could be a phrase, so building at once would take quadratic time on lists.
 */
class Match<Result> {
  readonly build: (parts: unknown[]) => Result;
  readonly parts: unknown[];
  /** How many of the parts have been replaced by their nodes. */
  done = 0;

  constructor(build: (parts: unknown[]) => Result, parts: unknown[]) {
    this.build = build;
    this.parts = parts;
  }
}

/** Builds the tree from its leaves up, without recursion, since a long sum is a deep tree. */
function buildTree(root: Match<Reading>): Reading {
  const stack: Match<unknown>[] = [root];
  while (stack.length > 1 || root.done < root.parts.length) {
    const match = stack[stack.length - 1];
    if (match.done === match.parts.length) {
      stack.pop();
      const parent = stack[stack.length - 1];
      parent.parts[parent.done++] = match.build(match.parts);
      continue;
    }
    const part = match.parts[match.done];
    if (part instanceof Match) stack.push(part);
    else match.done++;
  }
  return root.build(root.parts);
}

function deferred(rule: nearley.ParserRule): nearley.ParserRule {
  const build = rule.postprocess;
  if (build === undefined || Object.is(build, first)) return rule;
  return { ...rule, postprocess: (parts) => new Match(build, parts) };
}

interface Column {
  readonly scannable: readonly {
    readonly rule: {
      readonly symbols: readonly { readonly type?: string; readonly literal?: string }[];
    };
    readonly dot: number;
  }[];
}

class LineParser extends nearley.Parser {
  declare readonly table: readonly Column[];
  declare results: Match<Reading>[];
  failed = false;

  /** Replaces nearley's own report, which lists every derivation and is slow to make. */
  reportError(): string {
    this.failed = true;
    return "";
  }

  mismatch(): Mismatch {
    const symbols = this.table[this.current].scannable.map(({ rule, dot }) => rule.symbols[dot]);
    const expected = symbols.map(({ type, literal }) => literal ?? `%${type}`);
    return { index: this.current, expected: new Set(expected) };
  }
}

function replay(tokens: readonly Token[]): nearley.Lexer {
  let index = 0;
  return { next: () => tokens[index++], reset: () => {}, save: () => ({}), formatError: () => "" };
}

let grammar: nearley.Grammar | undefined;

/** Reads tokens that end in a newline or a block. Builders throw InputError for what they refuse. */
export function readLine(tokens: readonly Token[]): Reading | Mismatch {
  grammar ??= nearley.Grammar.fromCompiled({
    ParserStart: compiled.ParserStart,
    ParserRules: compiled.ParserRules.map(deferred),
  });
  const parser = new LineParser(grammar, { lexer: replay(tokens) });
  try {
    parser.feed("");
  } catch (error) {
    if (!parser.failed) throw error;
  }
  if (parser.failed || parser.results.length === 0) return parser.mismatch();
  if (parser.results.length > 1) {
    throw new Error(`the grammar is ambiguous on line ${tokens[0].place.line}`);
  }
  return buildTree(parser.results[0]);
}
