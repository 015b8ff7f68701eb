/** Builds statements. Each function takes the parts of its production in grammar.ne. */
import { InputError, type Place } from "../../../runtime/errors.ts";
import type {
  Argument,
  ArithmeticOperator,
  Equation,
  Expression,
  Name,
  Option,
  Parameter,
  Statement,
  StatementOf,
} from "../ast.ts";
import { span, type Token } from "../token.ts";

/** An `elif` or an `else`, which blocks.ts joins to the `if` above it. */
export interface Branch {
  readonly condition?: Expression;
  readonly body: readonly Statement[];
  readonly place: Place;
}

type Body = readonly Statement[];
type Maybe = Expression | null;
type Problem = StatementOf<"solve" | "spectrum">;
type ForAll = NonNullable<StatementOf<"equation">["test"]>;

/** `pass` and docstrings give no statement, and `import a, b` gives several. */
export function simpleLine([statements]: [(Statement | Statement[])[]]): Body {
  return statements.flat();
}

export function pass(): Statement[] {
  return [];
}

export function block([, , token]: [Token, Token, Token]): Body {
  return token.statements ?? [];
}

export function ifStatement([word, condition, body]: [Token, Expression, Body]): Statement {
  return { kind: "if", condition, body, otherwise: [], place: span([word, condition]) };
}

export function elifBranch([word, condition, body]: [Token, Expression, Body]): Branch {
  return { condition, body, place: span([word, condition]) };
}

export function elseBranch([word, body]: [Token, Body]): Branch {
  return { body, place: word.place };
}

export function def([word, name, , parameters, close, body]: [
  Token,
  Name,
  Token,
  Parameter[],
  Token,
  Body,
]): Statement {
  const seen = new Set<string>();
  for (const {
    name: { name: text, place },
  } of parameters) {
    if (seen.has(text))
      throw new InputError(`two parameters are named \`${text}\`; rename one`, place);
    seen.add(text);
  }
  return { kind: "def", name, parameters, body, place: span([word, name, close]) };
}

export function parameter([name, fallback]: [Name, Maybe]): Parameter {
  return { name, ...(fallback && { fallback }) };
}

export function returnStatement(parts: [Token, Maybe]): Statement {
  const [, value] = parts;
  return { kind: "return", ...(value && { value }), place: span(parts) };
}

export function forLoop([word, target, , values, body]: [
  Token,
  Expression,
  Token,
  Expression,
  Body,
]): Statement {
  return { kind: "for", target, values, body, place: span([word, target, values]) };
}

export function iterate([word, counter, , until, options, body]: [
  Token,
  Name,
  Token,
  Expression,
  Option[],
  Body,
]): Statement {
  return { kind: "iterate", counter, until, options, body, place: span([word, until, ...options]) };
}

export function adapt([word, , until, options, body]: [
  Token,
  Token,
  Expression,
  Option[],
  Body,
]): Statement {
  return { kind: "adapt", until, options, body, place: span([word, until, ...options]) };
}

export function option(parts: [Name, Expression]): Option {
  return { name: parts[0], value: parts[1], place: span(parts) };
}

function checkTarget(target: Expression): void {
  if (target.kind === "tuple" || target.kind === "list") {
    target.items.forEach(checkTarget);
  } else if (target.kind !== "name" && target.kind !== "index") {
    const remedy = target.kind === "call" ? ", and a function with `def`" : "";
    throw new InputError(
      `only a name can stand before \`=\`; write an equation with \`==\`${remedy}`,
      target.place,
    );
  }
}

export function assign([targets, value]: [Expression[], Expression]): Statement {
  targets.forEach(checkTarget);
  return { kind: "assign", targets, value, place: span([...targets, value]) };
}

const UPDATES: Readonly<Record<string, ArithmeticOperator>> = {
  "+=": "+",
  "-=": "-",
  "*=": "*",
  "/=": "/",
  "//=": "//",
  "%=": "%",
  "**=": "**",
  "@=": "@",
  "|=": "|",
  "&=": "&",
};

export function update(parts: [Name, Token, Expression]): Statement {
  const [target, { text }, value] = parts;
  return { kind: "update", target, operator: UPDATES[text], value, place: span(parts) };
}

function startsWithSign(value: Expression): boolean {
  let leftmost = value;
  while (leftmost.kind === "binary") leftmost = leftmost.left;
  return leftmost.kind === "unary" && leftmost.operator !== "not";
}

export function bareExpression([value]: [Expression]): Statement | Statement[] {
  const { place } = value;
  if (value.kind === "string") return [];
  if (value.kind === "binary" && value.operator === "==") {
    const sides = { left: value.left, right: value.right, place };
    return { kind: "equation", equation: sides, options: [], place };
  }
  // Read as a statement, this would silently drop a term from the formula above.
  if (startsWithSign(value)) {
    throw new InputError(
      "this term stands alone; to continue the line above, indent it deeper than that line",
      place,
    );
  }
  return { kind: "expression", value, place };
}

export function equation(parts: [Expression, Token, Expression]): Equation {
  return { left: parts[0], right: parts[2], place: span(parts) };
}

export function forAll([, name, , space]: [Token, Name, Token, Expression]): ForAll {
  return { name, space };
}

export function equationStatement([equation, region, test, options]: [
  Equation,
  Maybe,
  ForAll | null,
  Option[],
]): Statement {
  const place = span([equation, region, test?.space, ...options]);
  return {
    kind: "equation",
    equation,
    ...(region && { region }),
    ...(test && { test }),
    options,
    place,
  };
}

export function param(parts: [Token, Name, Token, Expression]): Statement {
  return { kind: "param", name: parts[1], value: parts[3], place: span(parts) };
}

export function field(parts: [Token, Name, Token, Expression, Maybe, Name | null]): Statement {
  const [, name, , space, region, test] = parts;
  return {
    kind: "field",
    name,
    space,
    ...(region && { region }),
    ...(test && { test }),
    place: span(parts),
  };
}

export function local([word, name, , space, region, test, body]: [
  Token,
  Name,
  Token,
  Expression,
  Maybe,
  Name | null,
  Body,
]): Statement {
  const place = span([word, space, region, test]);
  return {
    kind: "local",
    name,
    space,
    ...(region && { region }),
    ...(test && { test }),
    body,
    place,
  };
}

export function set([word, target, , value, region, options]: [
  Token,
  Expression,
  Token,
  Expression,
  Maybe,
  Option[],
]): Statement {
  const place = span([word, target, value, region, ...options]);
  return { kind: "set", target, value, ...(region && { region }), options, place };
}

export function solve([word, equation, , unknowns]: [
  Token,
  Equation,
  Token,
  Expression[],
]): Problem {
  return {
    kind: "solve",
    equation,
    unknowns,
    body: [],
    place: span([word, equation, ...unknowns]),
  };
}

export function spectrum([word, name, , stiffness, , mass, , unknowns]: [
  Token,
  Name,
  Token,
  Expression,
  Token,
  Expression,
  Token,
  Expression[],
]): Problem {
  const place = span([word, stiffness, mass, ...unknowns]);
  return { kind: "spectrum", name, stiffness, mass, unknowns, body: [], place };
}

export function withBody([problem, body]: [Problem, Body]): Statement {
  return { ...problem, body };
}

export function refine([word, where, marking, options]: [
  Token,
  Token | null,
  Expression,
  Option[],
]): Statement {
  const place = span([word, marking, ...options]);
  return { kind: "refine", where: where !== null, marking, options, place };
}

/** Unlike Python, this reads `assert (condition, "message")` as it was meant. */
export function assertion([word, values]: [Token, Expression]): Statement {
  const [condition = values, message, extra] = values.kind === "tuple" ? values.items : [values];
  if (extra !== undefined) {
    throw new InputError(
      "`assert` takes one condition and a message; join with `and`",
      extra.place,
    );
  }
  return { kind: "assert", condition, ...(message && { message }), place: span([word, values]) };
}

export function report(parts: [Token, Name, Maybe]): Statement {
  const [, name, value] = parts;
  return { kind: "report", name, value: value ?? name, place: span(parts) };
}

export function output([word, items, , path, options]: [
  Token,
  Argument[],
  Token,
  Expression,
  Option[],
]): Statement {
  const kind = word.text === "save" ? "save" : "plot";
  return { kind, items, path, options, place: span([word, ...items, path, ...options]) };
}
