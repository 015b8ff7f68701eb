/** Source text that knows where it may break, and its layout within the width of a line. */
import { commentLines } from "../typescript/statements.ts";

export const WIDTH = 100;
export const INDENT = "  ";

export type Code =
  | string
  /** Holds no string or comment, so it may break at any space. */
  | { readonly kind: "arithmetic"; readonly text: string }
  | { readonly kind: "lines"; readonly open: Code; readonly lines: readonly Code[] }
  | {
      readonly kind: "affixed";
      readonly before: string;
      readonly code: Code;
      readonly after: string;
    }
  | {
      readonly kind: "list";
      readonly brackets: "()" | "[]" | "{}";
      readonly items: readonly Code[];
      /** When broken, each line takes as many items as fit. */
      readonly packed: boolean;
    };

export function arithmetic(text: string): Code {
  return { kind: "arithmetic", text };
}

export function affixed(before: string, code: Code, after = ""): Code {
  return { kind: "affixed", before, code, after };
}

export function list(brackets: "()" | "[]" | "{}", items: readonly Code[], packed = false): Code {
  return { kind: "list", brackets, items, packed };
}

export function call(callee: string, ...args: readonly Code[]): Code {
  return affixed(callee, list("()", args));
}

/** `open {`, the lines, and `}`. */
export function block(open: Code, lines: readonly Code[]): Code {
  return { kind: "lines", open, lines };
}

export function stringLiteral(text: string): string {
  // What is escaped here could end a script element, pass for a directive or hide other text.
  return JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|<(?=[/!])|(?<=\/[/*])[#@]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

export function propertyName(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : stringLiteral(name);
}

function wrapWords(line: string, width: number): string[] {
  const [margin] = /^ */.exec(line) ?? [""];
  const lines: string[] = [];
  for (const word of line.trim().split(/ +/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(margin + word);
    else if (last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(margin + INDENT + word);
  }
  return lines;
}

/** Any text as lines that are safe inside a comment, and no wider than `width` where it can. */
export function wrapComment(text: string, width: number): string[] {
  const plain = text.replace(/(?<=\/[/*])#/g, " #").replace(/\p{Bidi_Control}/gu, " ");
  return commentLines(plain).flatMap((line) => wrapWords(line, width));
}

/** The space to break at: a late one, after an operator or comma that is in few brackets. */
function breakingPoint(line: string, width: number): number | undefined {
  const margin = line.length - line.trimStart().length;
  let best: { at: number; cost: number } | undefined;
  let depth = 0;
  for (let at = margin + 1; at < line.length && (at <= width || best === undefined); at++) {
    const before = line[at - 1];
    depth += Number("([".includes(before)) - Number(")]".includes(before));
    if (line[at] !== " " || !"+-*/,?:&|=>".includes(before)) continue;
    const cost = 20 * depth + ("*/".includes(before) ? 30 : 0) - at;
    if (best === undefined || cost <= best.cost) best = { at, cost };
  }
  return best?.at;
}

/** Breaks a line of code that holds no string. */
export function wrapArithmetic(line: string, width: number): string[] {
  const margin = " ".repeat(line.length - line.trimStart().length) + INDENT;
  const lines: string[] = [];
  let rest = line;
  while (rest.length > width) {
    const at = breakingPoint(rest, width);
    if (at === undefined) break;
    lines.push(rest.slice(0, at));
    rest = margin + rest.slice(at + 1);
  }
  return [...lines, rest];
}

/** On one line, if that is possible within `room`. */
function flat(code: Code, room: number): string | undefined {
  const text = flatText(code, room);
  return text !== undefined && text.length <= room ? text : undefined;
}

function flatText(code: Code, room: number): string | undefined {
  if (typeof code === "string") return code;
  if (code.kind === "arithmetic") return code.text;
  if (code.kind === "lines") return undefined;
  if (code.kind === "affixed") {
    const inner = flat(code.code, room);
    return inner === undefined ? undefined : code.before + inner + code.after;
  }
  if (code.items.length > room) return undefined;
  const items = code.items.map((item) => flat(item, room));
  if (items.includes(undefined)) return undefined;
  const padding = code.brackets === "{}" && items.length > 0 ? " " : "";
  return code.brackets[0] + padding + items.join(", ") + padding + code.brackets[1];
}

function layOutItems({ items, packed }: Extract<Code, { kind: "list" }>, width: number): string[] {
  const lines: string[] = [];
  let open = false;
  for (const item of items) {
    const own = layOut(item, width, "", ",");
    const last = lines.length - 1;
    if (open && own.length === 1 && lines[last].length + own[0].length < width) {
      lines[last] += ` ${own[0]}`;
    } else {
      for (const line of own) lines.push(line);
    }
    open = packed && own.length === 1;
  }
  return lines;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? line : INDENT + line));
}

/** The lines of `before`, the code and `after`. */
export function layOut(code: Code, width: number, before = "", after = ""): string[] {
  if (typeof code === "string") return [before + code + after];
  const whole = flat(code, width - before.length - after.length);
  if (whole !== undefined) return [before + whole + after];
  const inner = width - INDENT.length;
  switch (code.kind) {
    case "arithmetic": {
      // The text before it may hold a string, which must not be broken.
      const [first, ...rest] = wrapArithmetic("_".repeat(before.length) + code.text + after, width);
      return [before + first.slice(before.length), ...rest];
    }
    case "affixed":
      return layOut(code.code, width, before + code.before, code.after + after);
    case "lines": {
      const body = code.lines.flatMap((line) => layOut(line, inner));
      return [...layOut(code.open, width, before, " {"), ...indented(body), `}${after}`];
    }
    case "list": {
      const [open, close] = code.brackets;
      return [before + open, ...indented(layOutItems(code, inner)), close + after];
    }
  }
}
