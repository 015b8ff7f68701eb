/** A formula as its author wrote it, with `def`s expanded. It is printed, never computed with. */
import type { Field } from "./field.ts";

export type Notation =
  /** `testOf` marks a local operator that was applied to a test function. */
  | { readonly kind: "text"; readonly text: string; readonly testOf?: Field }
  | { readonly kind: "field"; readonly text: string; readonly field: Field }
  | { readonly kind: "named"; readonly name: string; readonly body: Notation }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Notation[] }
  | { readonly kind: "list"; readonly args: readonly Notation[]; readonly braces?: boolean }
  | { readonly kind: "negate"; readonly operand: Notation }
  /** An index, a side, `.T` or `.dx(i)`: all linear in the operand. */
  | { readonly kind: "suffix"; readonly operand: Notation; readonly suffix: string }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Notation;
      readonly right: Notation;
    };

export function text(content: string | number): Notation {
  return { kind: "text", text: String(content) };
}

export function call(name: string, ...args: readonly Notation[]): Notation {
  return { kind: "call", name, args };
}

export function binary(left: Notation, operator: string, right: Notation): Notation {
  return { kind: "binary", operator, left, right };
}

const PRECEDENCE: Readonly<Record<string, number>> = {
  ":": 0,
  or: 1,
  and: 2,
  "+": 4,
  "-": 4,
  "*": 5,
  "/": 5,
  "//": 5,
  "%": 5,
  "@": 5,
  "**": 7,
};
const COMPARISON = 3;
const NEGATION = 5;
const ATOM = 8;

export function precedenceOf(notation: Notation): number {
  if (notation.kind === "binary") return PRECEDENCE[notation.operator] ?? COMPARISON;
  return notation.kind === "negate" ? NEGATION : ATOM;
}

/** Its negative, if it is a product that starts with a minus. */
function withoutMinus(notation: Notation): Notation | undefined {
  if (notation.kind === "negate") return notation.operand;
  if (notation.kind !== "binary" || !["*", "/"].includes(notation.operator)) return undefined;
  const left = withoutMinus(notation.left);
  return left && { ...notation, left };
}

/** Expanded `def`s can double in size at each level, so printing stops after this many nodes. */
const LONGEST = 1500;

/** As form text, in brackets if it binds more loosely than `context` asks. */
export function printNotation(root: Notation, context = 0): string {
  let budget = LONGEST;
  function print(notation: Notation, least: number): string {
    if (--budget < 0) return "…";
    const printed = bare(notation);
    return precedenceOf(notation) < least ? `(${printed})` : printed;
  }
  function list(args: readonly Notation[]): string {
    return args.map((argument) => print(argument, 0)).join(", ");
  }
  function bare(notation: Notation): string {
    switch (notation.kind) {
      case "text":
      case "field":
        return notation.text;
      case "named":
        return notation.name;
      case "call":
        return `${notation.name}(${list(notation.args)})`;
      case "list":
        return notation.braces ? `{${list(notation.args)}}` : `[${list(notation.args)}]`;
      case "negate": {
        const positive = withoutMinus(notation.operand);
        return positive ? print(positive, NEGATION) : `-${print(notation.operand, NEGATION)}`;
      }
      case "suffix":
        return print(notation.operand, ATOM) + notation.suffix;
      case "binary": {
        const { operator } = notation;
        const own = precedenceOf(notation);
        const left = print(notation.left, operator === "**" ? ATOM : own);
        const right = print(notation.right, operator === "+" ? own : own + 1);
        return own >= PRECEDENCE["*"] ? left + operator + right : `${left} ${operator} ${right}`;
      }
    }
  }
  return print(root, context);
}

/** As the left operand of `*`. */
export function printFactor(notation: Notation): string {
  return printNotation(notation, PRECEDENCE["*"]);
}
