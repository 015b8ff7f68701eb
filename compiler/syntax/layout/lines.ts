/** Joins the lines of a file that continue one another into logical lines. */
import type { Token } from "../token.ts";
import { looksLikeStatement, markKeywords } from "./keywords.ts";

export interface Line {
  readonly indent: string;
  /** Never empty. */
  readonly tokens: readonly Token[];
}

const OTHER_OPERATORS: ReadonlySet<string> = new Set(["**", "|", "&", "and", "or"]);

function isOperator({ type, text }: Token): boolean {
  const hasOperatorType = type === "additive" || type === "multiplicative" || type === "comparison";
  return hasOperatorType || OTHER_OPERATORS.has(text);
}

/** Whether the line that starts at `index` continues the logical line that starts at `start`. */
function continues(
  tokens: readonly Token[],
  start: number,
  index: number,
  broken: boolean,
): boolean {
  const first = tokens[index];
  const last = tokens[index - 1];
  if (first.depth > 0 || (first.type === "close" && (broken || first.fault === undefined)))
    return true;
  if (last.text === ":") return false;
  if (last.text === "*" && tokens.at(index - 2)?.text === "import") return false;
  const isDeeper = !(tokens[start].indent ?? "").startsWith(first.indent ?? "");
  if (!isDeeper) return isOperator(last) && !looksLikeStatement(tokens, index);
  const awaitsMore = last.text === "=" || last.text === "," || last.type === "update";
  const leadsOn = first.type === "additive" || first.text === "==";
  return broken || awaitsMore || isOperator(last) || leadsOn;
}

export function logicalLines(tokens: readonly Token[]): Line[] {
  const lines: Line[] = [];
  let start = 0;
  let broken = false;
  for (let index = 1; index <= tokens.length; index++) {
    // After an unclosed bracket, deeper lines are taken as its contents, to spare more errors.
    broken ||= tokens[index - 1].type === "open" && tokens[index - 1].fault !== undefined;
    const isLast = index === tokens.length;
    if (!isLast && (tokens[index].indent === undefined || continues(tokens, start, index, broken)))
      continue;
    lines.push({
      indent: tokens[start].indent ?? "",
      tokens: markKeywords(tokens.slice(start, index)),
    });
    start = index;
    broken = false;
  }
  return lines;
}
