/** Values as TypeScript expressions, with the fewest parentheses that keep the order of rounding. */
import type { Index, Value } from "../../kernel/ir.ts";
import type { Operator } from "../../symbolic/operators.ts";

const PRECEDENCE = {
  conditional: 0,
  or: 1,
  and: 2,
  comparison: 3,
  sum: 4,
  product: 5,
  prefix: 6,
  atom: 7,
};

interface Printed {
  readonly text: string;
  readonly precedence: number;
}

const INFIX: Partial<Record<Operator, Printed>> = {
  or: { text: "||", precedence: PRECEDENCE.or },
  and: { text: "&&", precedence: PRECEDENCE.and },
  less: { text: "<", precedence: PRECEDENCE.comparison },
  lessEqual: { text: "<=", precedence: PRECEDENCE.comparison },
  equal: { text: "===", precedence: PRECEDENCE.comparison },
  add: { text: "+", precedence: PRECEDENCE.sum },
  subtract: { text: "-", precedence: PRECEDENCE.sum },
  multiply: { text: "*", precedence: PRECEDENCE.product },
  divide: { text: "/", precedence: PRECEDENCE.product },
};

/** The functions that `Math` lacks, or has under another name. */
const FUNCTIONS: Partial<Record<Operator, string>> = {
  ln: "Math.log",
  power: "Math.pow",
  erf: "erf",
};

function printIndex({ offset, terms }: Index): string {
  let text = offset === 0 ? "" : String(offset);
  for (const { counter, stride } of terms) {
    const size = Math.abs(stride);
    const term = size === 1 ? counter : `${size} * ${counter}`;
    if (text === "") text = stride < 0 ? `-${term}` : term;
    else text += ` ${stride < 0 ? "-" : "+"} ${term}`;
  }
  return text || "0";
}

function printConstant(value: number): Printed {
  const text = Object.is(value, -0) ? "-0" : String(value);
  return { text, precedence: text.startsWith("-") ? PRECEDENCE.prefix : PRECEDENCE.atom };
}

function printOperand(value: Value, lowestBare: number): string {
  const { text, precedence } = print(value);
  return precedence < lowestBare ? `(${text})` : text;
}

function printOperation(operator: Operator, operands: readonly Value[]): Printed {
  const infix = INFIX[operator];
  if (infix !== undefined) {
    const { precedence } = infix;
    const left = printOperand(operands[0], precedence);
    return {
      text: `${left} ${infix.text} ${printOperand(operands[1], precedence + 1)}`,
      precedence,
    };
  }
  if (operator === "negate" || operator === "not") {
    const text = (operator === "not" ? "!" : "-") + printOperand(operands[0], PRECEDENCE.atom);
    return { text, precedence: PRECEDENCE.prefix };
  }
  if (operator === "select") {
    const condition = printOperand(operands[0], PRECEDENCE.or);
    const whenTrue = printOperand(operands[1], PRECEDENCE.or);
    const text = `${condition} ? ${whenTrue} : ${printValue(operands[2])}`;
    return { text, precedence: PRECEDENCE.conditional };
  }
  const name = FUNCTIONS[operator] ?? `Math.${operator}`;
  return { text: `${name}(${operands.map(printValue).join(", ")})`, precedence: PRECEDENCE.atom };
}

function print(value: Value): Printed {
  switch (value.kind) {
    case "constant":
      return printConstant(value.value);
    case "variable":
      return { text: value.name, precedence: PRECEDENCE.atom };
    case "entry":
      return { text: `${value.array}[${printIndex(value.index)}]`, precedence: PRECEDENCE.atom };
    case "operation":
      return printOperation(value.operator, value.operands);
  }
}

export function printValue(value: Value): string {
  return print(value).text;
}
