/** How a predefined function is declared. */
import { call, printNotation, text } from "../../symbolic/notation.ts";
import type { Tensor } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { matchArguments } from "../expressions/call.ts";
import { toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { type Arguments, type Callable, NONE, notationOf, type Value } from "../values/value.ts";

/** Predefined names and their values. */
export type Builtins = readonly (Callable | readonly [string, Value])[];

export interface Call {
  readonly checker: Checker;
  /** An argument that may not be left out. */
  get(name: string): Value;
  optional(name: string): Value | undefined;
}

function noted(name: string, args: Arguments, result: Value): Value {
  const keywords = [...args.keywords].map(([keyword, value]) => {
    return text(`${keyword}=${printNotation(notationOf(value))}`);
  });
  const notation = call(name, ...args.positional.map(notationOf), ...keywords);
  return result.kind === "index" ? result : { ...result, notation };
}

/** `declaration` reads like "rectangle(lo, hi, N, M?)", where `?` marks an optional parameter. */
export function builtin(declaration: string, body: (call: Call) => Value): Callable {
  const [name, ...words] = declaration.split(/[(), ]+/).filter((word) => word !== "");
  const parameters = words.map((word) => word.replace("?", ""));
  const signature = { name, parameters, optional: words.map((word) => word.endsWith("?")) };
  function invoke(checker: Checker, args: Arguments): Value {
    const given = matchArguments(signature, args);
    const get = (parameter: string): Value => given.get(parameter) ?? NONE;
    const optional = (parameter: string): Value | undefined =>
      get(parameter).kind === "none" ? undefined : get(parameter);
    return noted(name, args, body({ checker, get, optional }));
  }
  return { kind: "function", name, invoke };
}

/** A function of any number of arguments. */
export function variadic(
  name: string,
  body: (checker: Checker, args: Arguments) => Value,
): Callable {
  return {
    kind: "function",
    name,
    invoke: (checker, args) => noted(name, args, body(checker, args)),
  };
}

/** A function of tensors, which may have free indices. */
export function onTensors(
  declaration: string,
  rule: (operands: Tensor[], checker: Checker) => Tensor,
): Callable {
  const parameters = declaration.split(/[(), ]+/).slice(1, -1);
  return builtin(declaration, ({ checker, get }) =>
    pointwise(parameters.map(get), (values) => rule(values.map(toTensor), checker)),
  );
}

/** A function that computes when its statement runs: in a Jacobian its result is a constant. */
export function computing(declaration: string, body: (call: Call) => Value): Callable {
  const inner = builtin(declaration, body);
  function invoke(checker: Checker, args: Arguments): Value {
    const result = inner.invoke(checker, args);
    return { ...result, notation: text(printNotation(notationOf(result))) };
  }
  return { ...inner, invoke };
}
