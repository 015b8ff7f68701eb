/** Bounds what nests to the right: it costs an Earley parser quadratic time, and later passes stack. */
import { MAX_NESTING } from "../limits.ts";
import { endsOperand, type Token } from "../token.ts";

/** The constructs still open within one pair of brackets. */
interface Level {
  readonly outside: number;
  /** Each `else` stays open to the end of the expression. */
  choices: number;
  /** Signs, `not` and `**` stay open until a looser operator. */
  prefixes: number;
  comparing: boolean;
}

/** `a < (b) < c` holds b twice, so a tree could double in size at each such level. */
const COMPARISON_LEVELS = 10;

function advance(level: Level, token: Token, previous: Token | undefined): void {
  const isSign = token.type === "additive" && (previous === undefined || !endsOperand(previous));
  if (isSign || token.text === "**" || token.text === "not") {
    level.prefixes++;
  } else if (!endsOperand(token) && token.text !== ".") {
    level.prefixes = 0;
    if (token.type === "comparison") level.comparing = true;
    if (token.type === "keyword" || token.text === ",") level.comparing = false;
    if (token.text === "else" || token.text === "=>") level.choices++;
    if (token.text === "," || token.text === ";") level.choices = 0;
  }
}

/** The first token of a line with sound brackets that lies deeper than the limit. */
export function tooDeep(tokens: readonly Token[]): Token | undefined {
  const levels: Level[] = [{ outside: 0, choices: 0, prefixes: 0, comparing: false }];
  return tokens.find((token, index) => {
    const level = levels[token.depth];
    if (token.type !== "open") advance(level, token, tokens[index - 1]);
    const depth = level.outside + level.choices + level.prefixes;
    if (token.type !== "open") return depth > MAX_NESTING;
    const outside = depth + (level.comparing ? COMPARISON_LEVELS : 1);
    levels[token.depth + 1] = { outside, choices: 0, prefixes: 0, comparing: false };
    return outside > MAX_NESTING;
  });
}
