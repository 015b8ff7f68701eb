import type { Statement, Value } from "./ir.ts";

function inValue(value: Value): number {
  if (value.kind !== "operation") return 0;
  return value.operands.reduce((count, operand) => count + inValue(operand), 1);
}

/** The operations that statements carry out or, without `repeated`, that their text holds. */
export function countOperations(statements: readonly Statement[], repeated = true): number {
  return statements.reduce((count, statement) => {
    if (statement.kind === "comment") return count;
    if (statement.kind === "loop") {
      return count + (repeated ? statement.count : 1) * countOperations(statement.body, repeated);
    }
    return count + inValue(statement.value) + Number(statement.kind === "accumulate");
  }, 0);
}
