/** The few functions that the language takes from Python. */
import { InputError } from "../../../runtime/errors.ts";
import { constant, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { add, apply, multiply, select, subtract } from "../../symbolic/scalar.ts";
import { range, scalar } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { arithmetic } from "../expressions/arithmetic.ts";
import { LIMITS } from "../limits.ts";
import { toInteger, toItems, toPlainText, toScalar, toTruth } from "../values/convert.ts";
import {
  type Arguments,
  type Callable,
  list,
  NONE,
  truth,
  tuple,
  type Value,
} from "../values/value.ts";
import { type Builtins, builtin, variadic } from "./builtin.ts";

function positionalOnly(name: string, { positional, keywords }: Arguments): readonly Value[] {
  if (keywords.size === 0 && positional.length > 0) return positional;
  throw new InputError(`\`${name}\` takes one or more values, and no keywords`);
}

function wholeNumbers(checker: Checker, args: Arguments): Value {
  const bounds = positionalOnly("range", args).map((bound) => toInteger(checker, bound));
  const [start, stop, step = 1] = bounds.length === 1 ? [0, bounds[0]] : bounds;
  const count = Math.max(0, Math.ceil((stop - start) / step));
  if (bounds.length > 3 || step === 0 || count > LIMITS.listLength) {
    throw new InputError(
      `\`range(start, stop, step)\` gives at most ${LIMITS.listLength} numbers, by a step other than 0`,
    );
  }
  return list(range(count).map((index) => scalar(start + index * step)));
}

function extreme(name: "min" | "max"): Callable {
  return variadic(name, (_, args) => {
    const given = positionalOnly(name, args);
    if (given.length === 1 && given[0].kind === "tensor" && given[0].shape.length === 0) {
      throw new InputError(
        `\`${name}\` compares several values; over the mesh, use \`${name}imum\``,
      );
    }
    const values = (given.length === 1 ? toItems(given[0]) : given).map(toScalar);
    if (values.length === 0) throw new InputError(`\`${name}\` needs at least one value`);
    return scalar(values.reduce((best, value) => apply(name, best, value)));
  });
}

function summed(checker: Checker, items: readonly Value[], start: Value | undefined): Value {
  const [first = scalar(0), ...rest] = start === undefined ? items : [start, ...items];
  const places = [checker.place, checker.place] as const;
  return rest.reduce((total, item) => arithmetic(checker, "+", total, item, places), first);
}

/** Halves go to the even neighbour, as in Python. */
function rounded(value: Scalar): Scalar {
  const half = constant(0.5);
  const nearest = (one: Scalar): Scalar => apply("floor", add(one, half));
  const isHalf = apply("equal", subtract(nearest(value), value), half);
  return select(isHalf, multiply(constant(2), nearest(multiply(half, value))), nearest(value));
}

function truncated(value: Scalar): Scalar {
  return multiply(apply("sign", value), apply("floor", apply("abs", value)));
}

function quantifier(name: string, operator: "and" | "or"): Callable {
  return builtin(`${name}(items)`, ({ get }) => {
    const tests = toItems(get("items")).map(toTruth);
    return truth(tests.reduce((a, b) => apply(operator, a, b), operator === "and" ? ONE : ZERO));
  });
}

export const PYTHON: Builtins = [
  ["True", truth(ONE)],
  ["False", truth(ZERO)],
  ["None", NONE],
  variadic("range", wholeNumbers),
  extreme("min"),
  extreme("max"),
  quantifier("all", "and"),
  quantifier("any", "or"),
  builtin("round(a)", ({ get }) => scalar(rounded(toScalar(get("a"))))),
  builtin("int(a)", ({ get }) => scalar(truncated(toScalar(get("a"))))),
  builtin("float(a)", ({ get }) => scalar(toScalar(get("a")))),
  builtin("reversed(items)", ({ get }) => list(toItems(get("items")).toReversed())),
  builtin("len(items)", ({ get }) => scalar(toItems(get("items")).length)),
  builtin("list(items)", ({ get }) => list(toItems(get("items")))),
  builtin("tuple(items)", ({ get }) => tuple(toItems(get("items")))),
  builtin("sum(items, start?)", ({ checker, get, optional }) => {
    return summed(checker, toItems(get("items")), optional("start"));
  }),
  builtin("enumerate(items)", ({ get }) => {
    return list(toItems(get("items")).map((item, index) => tuple([scalar(index), item])));
  }),
  variadic("zip", (_, args) => {
    const lists = positionalOnly("zip", args).map(toItems);
    const length = Math.min(...lists.map((items) => items.length));
    return list(range(length).map((index) => tuple(lists.map((items) => items[index]))));
  }),
  builtin("str(value)", ({ checker, get }) => {
    const value = get("value");
    if (value.kind === "text") return { kind: "text", value: toPlainText(checker, value) };
    return { kind: "text", value: String(checker.params.decide(toScalar(value))) };
  }),
];
