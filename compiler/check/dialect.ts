/** Where another language of forms differs from ours. Undefined or false leaves a case to us. */
import type { Place } from "../../runtime/errors.ts";
import type { ArithmeticOperator, Name, Statement } from "../syntax/ast.ts";
import type { Subscript } from "./expressions/access.ts";
import type { Scope } from "./scope.ts";
import type { Arguments, Value } from "./values/value.ts";

export interface Dialect {
  /** Says whether it has dealt with the statement. */
  statement(statement: Statement, scope: Scope): boolean;
  attribute(target: Value, name: Name): Value | undefined;
  call(callee: Value, args: Arguments): Value | undefined;
  index(target: Value, subscripts: readonly Subscript[]): Value | undefined;
  arithmetic(
    operator: ArithmeticOperator,
    left: Value,
    right: Value,
    places: readonly [Place, Place],
  ): Value | undefined;
}
