/** The scalar operators, shared by the expression graph and the kernel IR. */

export type UnaryOperator =
  | "negate"
  | "abs"
  | "sign"
  | "floor"
  | "sqrt"
  | "exp"
  | "ln"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "sinh"
  | "cosh"
  | "tanh"
  | "erf";

export type BinaryOperator =
  "add" | "subtract" | "multiply" | "divide" | "power" | "atan2" | "min" | "max";

/** These give a truth value, which only they and the first operand of "select" may take. */
export type LogicalOperator = "less" | "lessEqual" | "equal" | "and" | "or" | "not";

export type Operator = UnaryOperator | BinaryOperator | LogicalOperator | "select";
