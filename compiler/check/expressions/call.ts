/** Calls: of functions, of measures with a region, and of values with a side. */
import { MAXIMUM_QUADRATURE_DEGREE } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { restriction } from "../../symbolic/calculus.ts";
import type { Measure } from "../../symbolic/form.ts";
import { printNotation } from "../../symbolic/notation.ts";
import { describeShape, mapComponents, ShapeError } from "../../symbolic/tensor.ts";
import type { SideName } from "../../symbolic/terminal.ts";
import type { ExpressionOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { isNumeric, toInteger, toPlainText, toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { toRegion, toRegionOf } from "../values/regions.ts";
import { type Arguments, describe, notationOf, type Value } from "../values/value.ts";
import { suffixed } from "./access.ts";

export interface Signature {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Whether each may be left out. */
  readonly optional: readonly boolean[];
}

/** Matches the arguments of a call to parameters, by position and by keyword. */
export function matchArguments(signature: Signature, args: Arguments): Map<string, Value> {
  const { name, parameters, optional } = signature;
  const usage = `\`${name}(${parameters.join(", ")})\``;
  if (args.positional.length > parameters.length) {
    throw new InputError(
      `${usage} was given ${args.positional.length} arguments, which is too many`,
    );
  }
  const matched = new Map(args.positional.map((value, index) => [parameters[index], value]));
  for (const [keyword, value] of args.keywords) {
    if (!parameters.includes(keyword)) {
      throw new InputError(
        `${usage} has no argument \`${keyword}\`${didYouMean(keyword, parameters)}`,
      );
    }
    if (matched.has(keyword)) throw new InputError(`${usage} was given \`${keyword}\` twice`);
    matched.set(keyword, value);
  }
  const missing = parameters.find(
    (parameter, index) => !optional[index] && !matched.has(parameter),
  );
  if (missing !== undefined) throw new InputError(`${usage} needs a value for \`${missing}\``);
  return matched;
}

export function toDegree(checker: Checker, value: Value): number {
  const degree = toInteger(checker, value);
  if (degree >= 0 && degree <= MAXIMUM_QUADRATURE_DEGREE) return degree;
  throw new InputError(
    `a quadrature degree runs from 0 to ${MAXIMUM_QUADRATURE_DEGREE}, not ${degree}`,
  );
}

function ruleOf(checker: Checker, given: ReadonlyMap<string, Value>): Measure["rule"] {
  const [degree, rule] = [given.get("degree"), given.get("rule")];
  const name = rule === undefined ? "default" : toPlainText(checker, rule);
  if (name === "vertex") return name;
  if (name !== "default") {
    throw new InputError(`there is no rule ${JSON.stringify(name)}; use "vertex", or \`degree=\``);
  }
  return degree === undefined || degree.kind === "none" ? undefined : toDegree(checker, degree);
}

function narrowed(checker: Checker, measure: Measure, args: Arguments): Measure {
  const parameters = ["region", "degree", "rule"];
  const signature = { name: measure.text, parameters, optional: [true, true, true] };
  const given = matchArguments(signature, args);
  if (args.positional.length > 1) {
    throw new InputError("a measure takes one region; put several in a list, and write `degree=`");
  }
  const where = given.get("region");
  const regions = [...measure.regions];
  if (where !== undefined && where.kind !== "none") {
    const onCells = measure.over === "cells";
    regions.push(
      onCells
        ? toRegionOf(checker, where, "cells")
        : toRegion(checker, where, { prefer: "facets" }),
    );
  }
  const written = [...given].map(([name, value]) => {
    return (name === "region" ? "" : `${name}=`) + printNotation(notationOf(value));
  });
  const rule = ruleOf(checker, given) ?? measure.rule;
  return { ...measure, regions, rule, text: `${measure.text}(${written.join(", ")})` };
}

export function restricted(value: Value, side: SideName): Value {
  return pointwise([value], ([entry]) => mapComponents(toTensor(entry), restriction(side)));
}

export function invoke(
  checker: Checker,
  callee: Value,
  args: Arguments,
  node: ExpressionOf<"call">,
): Value {
  if (callee.kind === "measure") return narrowed(checker, callee, args);
  if (callee.kind === "function") {
    try {
      return callee.invoke(checker, args);
    } catch (error) {
      if (!(error instanceof ShapeError)) throw error;
      const operands = args.positional.flatMap((value, index) => {
        const written = checker.quote((node.args[index] ?? node).place);
        return isNumeric(value) ? [`${written} (${describeShape(toTensor(value).shape)})`] : [];
      });
      throw new InputError(
        `cannot take \`${callee.name}\` of ${operands.join(" and ")}: ${error.message}`,
      );
    }
  }
  const [first] = args.positional;
  const side = first?.kind === "text" ? toPlainText(checker, first) : undefined;
  if ((isNumeric(callee) || callee.kind === "indexed") && (side === "+" || side === "-")) {
    return { ...restricted(callee, side), notation: suffixed(callee, `('${side}')`) };
  }
  const remedy = isNumeric(callee)
    ? "; write `*` to multiply, '+' or '-' for a side, or `at(…, point)` for a value"
    : "";
  const written = checker.quote(node.callee.place);
  throw new InputError(`${written} is ${describe(callee)}, which cannot be called${remedy}`);
}
