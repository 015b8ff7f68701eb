/** Python's own behaviour, where a `.form` file differs: lists join, repeat and change. */
import { InputError } from "../../../runtime/errors.ts";
import { constant, ONE, ZERO } from "../../symbolic/graph.ts";
import { apply, power } from "../../symbolic/scalar.ts";
import { range, scalar } from "../../symbolic/tensor.ts";
import type { ArithmeticOperator } from "../../syntax/ast.ts";
import { type Builtins, builtin, variadic } from "../builtins/builtin.ts";
import type { Checker } from "../checker.ts";
import { equality } from "../expressions/logic.ts";
import { LIMITS } from "../limits.ts";
import { mismatch, toInteger, toItems, toScalar, toTruth } from "../values/convert.ts";
import { type Callable, list, NONE, truth, tuple, type Value } from "../values/value.ts";

type Sequence = Value & { readonly kind: "list" | "tuple" };

export function isSequence(value: Value): value is Sequence {
  return value.kind === "list" || value.kind === "tuple";
}

function requireLength(length: number): void {
  if (length <= LIMITS.listLength) return;
  throw new InputError(`a list may hold at most ${LIMITS.listLength} items`);
}

/** Every name of a list shares its array, so all of them see the change. */
function store<Item>(items: readonly Item[], index: number, item: Item): void {
  requireLength(index + 1);
  Object.assign(items, { [index]: item });
}

export function onSequences(
  checker: Checker,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
): Value | undefined {
  if (operator === "+" && isSequence(left) && isSequence(right)) {
    requireLength(left.items.length + right.items.length);
    return { kind: left.kind, items: [...left.items, ...right.items] };
  }
  const [sequence, factor] = isSequence(left) ? [left, right] : [right, left];
  if (!isSequence(sequence)) return undefined;
  const isCount = factor.kind === "tensor" && factor.shape.length === 0;
  if (operator !== "*" || !isCount || factor.components[0].kind !== "constant") return undefined;
  const count = Math.max(0, toInteger(checker, factor));
  requireLength(count * Math.max(1, sequence.items.length));
  return { kind: sequence.kind, items: range(count).flatMap(() => sequence.items) };
}

export function listMethod({ items }: Sequence, name: string): Callable | undefined {
  if (name !== "append" && name !== "extend") return undefined;
  return builtin(`${name}(item)`, ({ get }) => {
    const added = name === "append" ? [get("item")] : [...toItems(get("item"))];
    for (const item of added) store(items, items.length, item);
    return NONE;
  });
}

/** `target[key] = value` */
export function assignItem(checker: Checker, target: Value, key: Value, value: Value): void {
  if (target.kind === "dict") {
    const { entries } = target;
    const known = entries.findIndex(([other]) => equality(checker, other, key) === ONE);
    store(entries, known < 0 ? entries.length : known, [key, value]);
    return;
  }
  if (target.kind !== "list") throw mismatch("a list or a dict to change", target);
  const { length } = target.items;
  const index = toInteger(checker, key);
  if (index < -length || index >= length) {
    throw new InputError(`index ${index} is out of range: there are ${length} entries`);
  }
  store(target.items, (index + length) % length, value);
}

function ofNumber(name: string, rule: (value: number) => number): Callable {
  return builtin(`${name}(x)`, ({ checker, get }) =>
    scalar(constant(rule(checker.params.decide(toScalar(get("x")))))),
  );
}

export const PYTHON_BUILTINS: Builtins = [
  ["__name__", { kind: "text", value: "forms" }],
  ofNumber("float", (value) => value),
  ofNumber("int", Math.trunc),
  builtin("pow(a, b)", ({ get }) => scalar(power(toScalar(get("a")), toScalar(get("b"))))),
  builtin("list(items?)", ({ optional }) => list([...toItems(optional("items") ?? list([]))])),
  builtin("tuple(items?)", ({ optional }) => tuple([...toItems(optional("items") ?? list([]))])),
  builtin("reversed(items)", ({ get }) => list(toItems(get("items")).toReversed())),
  builtin("any(items)", ({ get }) =>
    truth(toItems(get("items")).reduce((found, item) => apply("or", found, toTruth(item)), ZERO)),
  ),
  builtin("all(items)", ({ get }) =>
    truth(toItems(get("items")).reduce((found, item) => apply("and", found, toTruth(item)), ONE)),
  ),
  builtin("map(function, items)", ({ checker, get }) => {
    const rule = get("function");
    if (rule.kind !== "function") throw mismatch("a function", rule);
    const { place } = checker;
    const results = toItems(get("items")).map((item) =>
      rule.invoke(checker, { positional: [item], keywords: new Map(), place }),
    );
    return list(results);
  }),
  variadic("dict", (_, { positional, keywords }) => {
    const given = positional.flatMap((one): readonly (readonly Value[])[] =>
      one.kind === "dict" ? one.entries : toItems(one).map(toItems),
    );
    const entries = [
      ...given.map(([key = NONE, value = NONE]) => [key, value] as const),
      ...[...keywords].map(([key, value]) => [{ kind: "text", value: key }, value] as const),
    ];
    return { kind: "dict", entries };
  }),
];
