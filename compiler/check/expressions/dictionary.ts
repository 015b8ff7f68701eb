import type { Checker } from "../checker.ts";
import type { Value } from "../values/value.ts";

type Entry = readonly [Value, Value];

/** Equal for equal numbers and equal strings. Any other key is like no other. */
function identityOf(checker: Checker, key: Value, position: number): string {
  if (key.kind === "text") return `text ${JSON.stringify(key.value)}`;
  const isNumber = key.kind === "tensor" && key.shape.length === 0;
  if (!isNumber || !checker.params.decides(key.components[0])) return `entry ${position}`;
  return `number ${checker.params.decide(key.components[0])}`;
}

/** As in Python, a repeated key keeps its first place and takes its last value. */
export function dictionary(checker: Checker, entries: readonly Entry[]): Value {
  const byKey = new Map(
    entries.map((entry, position) => [identityOf(checker, entry[0], position), entry]),
  );
  return { kind: "dict", entries: [...byKey.values()] };
}
