/** Builds expressions. Each function takes the parts of its production in grammar.ne. */
import { InputError } from "../../../runtime/errors.ts";
import type {
  Argument,
  ComprehensionClause,
  Expression,
  ExpressionOf,
  Name,
  Parameter,
} from "../ast.ts";
import { span, type Token } from "../token.ts";

/** A token that the grammar has matched against one of these operators. */
type Operator<Kind extends "unary" | "binary"> = Token & {
  readonly text: ExpressionOf<Kind>["operator"];
};
type Entry = ExpressionOf<"dict">["entries"][number];
type Maybe = Expression | null;

export function name(parts: [Token]): Name {
  return { kind: "name", name: parts[0].value, place: parts[0].place };
}

export function number(parts: [Token]): Expression {
  return { kind: "number", value: Number(parts[0].text), place: parts[0].place };
}

/** The sign belongs to the number, since -10 degC is not the negative of 10 degC. */
export function quantity(parts: [Token | null, Token, Token]): Expression {
  const [sign, digits, unit] = parts;
  const value = Number((sign?.text ?? "") + digits.text);
  return { kind: "number", value, unit: unit.text, place: span(parts) };
}

export function string([token]: [Token]): Expression {
  return { kind: "string", value: token.value, place: token.place };
}

export function unary(parts: [Operator<"unary">, Expression]): Expression {
  return { kind: "unary", operator: parts[0].text, operand: parts[1], place: span(parts) };
}

export function binary(
  parts: [Expression, Operator<"binary">, Expression],
): ExpressionOf<"binary"> {
  return {
    kind: "binary",
    operator: parts[1].text,
    operatorPlace: parts[1].place,
    left: parts[0],
    right: parts[2],
    place: span(parts),
  };
}

type Link = ExpressionOf<"binary">;

export function firstComparison(parts: [Expression, Operator<"binary">, Expression]): Link[] {
  return [binary(parts)];
}

export function nextComparison([links, operator, right]: [
  Link[],
  Operator<"binary">,
  Expression,
]): Link[] {
  links.push(binary([links[links.length - 1].right, operator, right]));
  return links;
}

/** `a < b < c` is `a < b and b < c`. */
export function comparisons([links]: [Link[]]): Expression {
  return links.reduce((left, right) => ({
    kind: "binary",
    operator: "and",
    operatorPlace: right.operatorPlace,
    left,
    right,
    place: span([left, right]),
  }));
}

export function conditional(parts: [Expression, Token, Expression, Token, Expression]): Expression {
  const [whenTrue, , condition, , whenFalse] = parts;
  return { kind: "conditional", condition, whenTrue, whenFalse, place: span(parts) };
}

export function lambda(parts: [Token, Parameter[], Token, Expression]): Expression {
  const [word, parameters, , value] = parts;
  const place = span([word, value]);
  const name: Name = { kind: "name", name: "lambda", place: word.place };
  const body = [{ kind: "return", value, place: value.place } as const];
  return { kind: "lambda", definition: { kind: "def", name, parameters, body, place }, place };
}

export function attribute(parts: [Expression, Token, Name]): Expression {
  return { kind: "attribute", target: parts[0], name: parts[2], place: span(parts) };
}

function checkArguments(args: readonly Argument[]): void {
  const keywords = new Set<string>();
  for (const { keyword, spread, place } of args) {
    if (keyword === undefined && keywords.size > 0 && !spread) {
      throw new InputError(
        "an argument without a name follows one with a name; move it forward, or name it",
        place,
      );
    }
    if (keyword === undefined) continue;
    if (keywords.has(keyword))
      throw new InputError(`\`${keyword}\` is given twice; delete one`, place);
    keywords.add(keyword);
  }
}

export function call([callee, open, args, close]: [
  Expression,
  Token,
  Argument[],
  Token,
]): Expression {
  if (callee.kind === "number") {
    throw new InputError(
      `a \`*\` is missing before the bracket; write \`${callee.value}*(…)\``,
      open.place,
    );
  }
  if (args.length > 1) checkArguments(args);
  return { kind: "call", callee, args, place: span([callee, open, ...args, close]) };
}

export function argument(parts: [Expression]): Argument {
  return { value: parts[0], place: parts[0].place };
}

export function keywordArgument(parts: [Token, Token, Expression]): Argument {
  return { keyword: parts[0].text, value: parts[2], place: span(parts) };
}

export function spreadArgument(parts: [Token, Expression]): Argument {
  return { spread: true, value: parts[1], place: span(parts) };
}

export function generatorArgument(parts: [Expression]): Argument[] {
  return [argument(parts)];
}

export function index([target, open, indices, , close]: [
  Expression,
  Token,
  Expression[],
  unknown,
  Token,
]): Expression {
  return { kind: "index", target, indices, place: span([target, open, ...indices, close]) };
}

export function slice(parts: [Maybe, Token, Maybe, Token?, Maybe?]): Expression {
  const [start, , stop, , step] = parts;
  return {
    kind: "slice",
    ...(start && { start }),
    ...(stop && { stop }),
    ...(step && { step }),
    place: span(parts),
  };
}

/** `a` is itself; `a,` and `a, b` are tuples. */
export function bareTuple([items, comma]: [Expression[], Token | null]): Expression {
  if (items.length === 1 && comma === null) return items[0];
  return { kind: "tuple", items, place: span([...items, comma]) };
}

export function regions([, items]: [Token, Expression[]]): Expression {
  return bareTuple([items, null]);
}

export function bracketed(parts: [Token, Expression, Token]): Expression {
  return { ...parts[1], place: span(parts) };
}

export function group(parts: [Token, Maybe, Token]): Expression {
  return { ...(parts[1] ?? { kind: "tuple", items: [] }), place: span(parts) };
}

export function restricted(parts: [Token, Expression, Expression, Token]): Expression {
  return { kind: "on", space: parts[1], region: parts[2], place: span(parts) };
}

export function list([open, items, , close]: [Token, Expression[], unknown, Token]): Expression {
  return { kind: "list", items, place: span([open, ...items, close]) };
}

export function emptyList(parts: [Token, Token]): Expression {
  return { kind: "list", items: [], place: span(parts) };
}

export function entry([key, , value]: [Expression, Token, Expression]): Entry {
  return { key, value };
}

export function dict([open, entries, close]: [Token, Entry[], Token]): Expression {
  return {
    kind: "dict",
    entries,
    place: span([open, ...entries.map(({ value }) => value), close]),
  };
}

export function clause([, target, , values, conditions]: [
  Token,
  Expression,
  Token,
  Expression,
  Expression[],
]): ComprehensionClause {
  return { target, values, conditions };
}

export function comprehension([item, clauses]: [Expression, ComprehensionClause[]]): Expression {
  const rest = clauses.flatMap(({ values, conditions }) => [values, ...conditions]);
  return { kind: "comprehension", item, clauses, place: span([item, ...rest]) };
}

export function dictComprehension([open, { key, value }, clauses, close]: [
  Token,
  Entry,
  ComprehensionClause[],
  Token,
]): Expression {
  return { kind: "comprehension", key, item: value, clauses, place: span([open, value, close]) };
}
