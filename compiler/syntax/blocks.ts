/** Nests logical lines by their indentation, and reads each with the grammar. */
import { InputError, type Place } from "../../runtime/errors.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { Statement } from "./ast.ts";
import { type Reading, readLine } from "./earley.ts";
import type { Line } from "./layout/lines.ts";
import { tooDeep } from "./layout/nesting.ts";
import { MAX_BLOCK_DEPTH, MAX_BRANCHES, MAX_ERRORS, MAX_NESTING } from "./limits.ts";
import { explainIndent } from "./messages/indentation.ts";
import { explainMismatch, faultOf } from "./messages/mismatch.ts";
import { after, errorAt, makeToken, type Token } from "./token.ts";
import type { Branch } from "./tree/statements.ts";

interface Reader {
  readonly lines: readonly Line[];
  readonly diagnostics: Diagnostic[];
  /** The index of the first line not yet read. */
  next: number;
}

function isDeeper(line: Line | undefined, indent: string): boolean {
  return line !== undefined && line.indent !== indent && line.indent.startsWith(indent);
}

function giveUp(reader: Reader, place: Place, message: string): void {
  reader.diagnostics.push(errorAt(place, message));
  reader.next = reader.lines.length;
}

function readTokens(tokens: readonly Token[]): Reading | Diagnostic {
  const fault = faultOf(tokens);
  if (fault !== undefined) return fault;
  const deep = tooDeep(tokens);
  if (deep !== undefined) {
    const message = `this expression is nested more than ${MAX_NESTING} deep; give names to its parts`;
    return errorAt(deep.place, message);
  }
  try {
    const reading = readLine(tokens);
    return "expected" in reading ? explainMismatch(tokens, reading) : reading;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { severity: "error", message: error.message, place: error.place };
  }
}

/** Reads the next line and the block under it. Gives nothing for a line with an error. */
function readStatement(reader: Reader, depth: number): Reading | undefined {
  const line = reader.lines[reader.next++];
  const last = line.tokens[line.tokens.length - 1];
  const tokens = [...line.tokens, makeToken("newline", "", after(last))];
  const hasBlock = isDeeper(reader.lines.at(reader.next), line.indent);
  if (hasBlock && last.text === ":") {
    const statements = readBlock(reader, reader.lines[reader.next].indent, depth + 1);
    tokens.push({ ...makeToken("block", "", after(last)), statements });
  }
  const reading = readTokens(tokens);
  if (!("severity" in reading)) return reading;
  reader.diagnostics.push(reading);
  // The faulty line may have been meant to open a block, so deeper lines are no second mistake.
  if (hasBlock && last.text !== ":") readBlock(reader, reader.lines[reader.next].indent, depth + 1);
  return undefined;
}

function startsWithKeyword(line: Line | undefined, word: string): boolean {
  return line?.tokens[0].type === "keyword" && line.tokens[0].text === word;
}

/** Reads the `elif` and `else` lines that follow an `if`, as its `otherwise`. */
function readBranches(reader: Reader, indent: string, depth: number): readonly Statement[] {
  const branches: Branch[] = [];
  let ended = false;
  while (!ended && reader.diagnostics.length < MAX_ERRORS) {
    const line = reader.lines.at(reader.next);
    ended = startsWithKeyword(line, "else") && line?.tokens.at(1)?.text !== "if";
    const isBranch = startsWithKeyword(line, "elif") || startsWithKeyword(line, "else");
    if (line?.indent !== indent || !isBranch) break;
    if (!ended && branches.length === MAX_BRANCHES) {
      giveUp(
        reader,
        line.tokens[0].place,
        `this \`if\` has more than ${MAX_BRANCHES} \`elif\` branches; look the value up in a list or dict`,
      );
      return [];
    }
    const reading = readStatement(reader, depth);
    if (reading !== undefined && "body" in reading) branches.push(reading);
  }
  return branches.reduceRight<readonly Statement[]>(
    (otherwise, { condition, body, place }) =>
      condition === undefined ? body : [{ kind: "if", condition, body, otherwise, place }],
    [],
  );
}

/** The statements of the next line; for an `if`, with its branches. */
function readWithBranches(reader: Reader, depth: number): readonly Statement[] {
  const { indent, tokens } = reader.lines[reader.next];
  const reading = readStatement(reader, depth);
  if (reading === undefined) {
    readBranches(reader, indent, depth);
    return [];
  }
  if ("body" in reading) {
    const message = `this \`${tokens[0].text}\` follows no \`if\`; line it up with the \`if\` that it belongs to`;
    reader.diagnostics.push(errorAt(tokens[0].place, message));
    return [];
  }
  const statement = reading.at(0);
  if (statement?.kind !== "if") return reading;
  return [{ ...statement, otherwise: readBranches(reader, indent, depth) }];
}

function readBlock(reader: Reader, indent: string, depth: number): Statement[] {
  const statements: Statement[] = [];
  while (reader.next < reader.lines.length && reader.diagnostics.length < MAX_ERRORS) {
    const line = reader.lines[reader.next];
    if (line.indent !== indent && indent.startsWith(line.indent)) break;
    if (depth > MAX_BLOCK_DEPTH) {
      giveUp(
        reader,
        line.tokens[0].place,
        `blocks are nested more than ${MAX_BLOCK_DEPTH} deep here; move the inner ones into a \`def\``,
      );
    } else if (line.indent === indent) {
      for (const statement of readWithBranches(reader, depth)) statements.push(statement);
    } else {
      // A line that starts with an operator gets a better message when it is read.
      if (line.tokens[0].type !== "multiplicative") {
        reader.diagnostics.push(explainIndent(line, reader.lines[reader.next - 1], indent));
      }
      readBlock(reader, line.indent, depth + 1);
    }
  }
  return statements;
}

/** The statements of a file that have no syntax error; the errors are added to `diagnostics`. */
export function readFile(lines: readonly Line[], diagnostics: Diagnostic[]): Statement[] {
  // Text pasted from a page is often indented as a whole.
  const margin = lines.at(0)?.indent ?? "";
  const hasMargin = lines.every((line) => line.indent.startsWith(margin));
  return readBlock({ lines, diagnostics, next: 0 }, hasMargin ? margin : "", 0);
}
