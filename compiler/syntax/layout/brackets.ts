/** Pairs the brackets of a file, so that an unclosed one spoils its own statement only. */
import { endsOperand, errorAt, type Token } from "../token.ts";
import { looksLikeStatement } from "./keywords.ts";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

function abandon(openers: Token[]): void {
  for (const opener of openers.splice(0)) {
    const message = `this \`${opener.text}\` is never closed; add the missing \`${CLOSERS[opener.text]}\``;
    opener.fault = errorAt(opener.place, message);
  }
}

function close(openers: Token[], closer: Token): void {
  const opener = openers.pop();
  if (opener === undefined) {
    const message = `this \`${closer.text}\` closes nothing; delete it, or add its opening bracket`;
    closer.fault = errorAt(closer.place, message);
  } else if (CLOSERS[opener.text] !== closer.text) {
    const message = `this \`${opener.text}\` is closed by \`${closer.text}\`; close it with \`${CLOSERS[opener.text]}\``;
    const notes = [{ message: `the \`${closer.text}\` is here`, place: closer.place }];
    opener.fault = { ...errorAt(opener.place, message), notes };
    closer.fault = opener.fault;
    // In `[f(x]` the `)` is missing, and the `]` has its own partner.
    if (CLOSERS[openers.at(-1)?.text ?? ""] === closer.text) openers.pop();
  }
}

/** Inside brackets a line may start with `name =` only as a keyword argument, after `(` or `,`. */
function interrupts(tokens: readonly Token[], index: number): boolean {
  if (tokens[index].indent === undefined || !looksLikeStatement(tokens, index)) return false;
  const previous = tokens[index - 1];
  return tokens[index + 1].text !== "=" || endsOperand(previous) || previous.type === "invalid";
}

/** Gives each token its depth, counting sound pairs only, and each other bracket a fault. */
export function matchBrackets(tokens: readonly Token[]): void {
  const openers: Token[] = [];
  const paired = new Set<Token>();
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (openers.length > 0 && interrupts(tokens, index)) abandon(openers);
    if (token.type === "open") openers.push(token);
    if (token.type !== "close") continue;
    const opener = openers.at(-1);
    close(openers, token);
    if (opener !== undefined) paired.add(opener).add(token);
  }
  abandon(openers);

  let depth = 0;
  for (const token of tokens) {
    if (token.type === "close" && paired.has(token)) depth--;
    token.depth = depth;
    if (token.type === "open" && paired.has(token)) depth++;
  }
}
