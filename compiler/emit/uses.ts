import type { Entry, Statement, Value } from "../kernel/ir.ts";
import type { Operator } from "../symbolic/operators.ts";

export interface UseVisitor {
  readonly variable?: (name: string) => void;
  readonly entry?: (entry: Entry) => void;
  readonly operator?: (operator: Operator) => void;
}

function visitValue(value: Value, visitor: UseVisitor): void {
  if (value.kind === "variable") visitor.variable?.(value.name);
  else if (value.kind === "entry") visitor.entry?.(value);
  else if (value.kind === "operation") {
    visitor.operator?.(value.operator);
    for (const operand of value.operands) visitValue(operand, visitor);
  }
}

/** Reports all that a statement reads or changes, in nested loops too. */
export function visitUses(statement: Statement, visitor: UseVisitor): void {
  if (statement.kind === "comment") return;
  if (statement.kind === "loop") {
    for (const inner of statement.body) visitUses(inner, visitor);
    return;
  }
  if (statement.kind === "accumulate") visitor.variable?.(statement.name);
  if (statement.kind === "store") visitor.entry?.(statement.target);
  visitValue(statement.value, visitor);
}
