import type { Layout } from "./records.ts";
import type { Tokens } from "./tokens.ts";
import {
  CONVERSIONS,
  commonType,
  inMemory,
  isAddress,
  machineType,
  operation,
  type Signature,
  stepBytes,
  type Value,
} from "./values.ts";

/** From the loosest to the tightest, as in TypeScript. */
const PRECEDENCE: readonly (readonly string[])[] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

export interface Declarations {
  readonly layouts: ReadonlyMap<string, Layout>;
  readonly functions: ReadonlyMap<string, readonly Signature[]>;
}

export function integer(literal: number): Value {
  return { type: "int", code: `(i32.const ${literal})`, literal };
}

/** Reads, checks and translates the expressions of one function. */
export class Expressions {
  /** The declarations of the function's local variables. */
  readonly locals: string[] = [];
  variables = new Map<string, Value>();
  private readonly tokens: Tokens;
  private readonly declarations: Declarations;

  constructor(tokens: Tokens, declarations: Declarations) {
    this.tokens = tokens;
    this.declarations = declarations;
  }

  newLocal(type: string): Required<Omit<Value, "literal">> {
    const name = `$${this.locals.length}`;
    this.locals.push(`${name} ${machineType(type)}`);
    return { type, code: `(local.get ${name})`, store: (code) => `(local.set ${name} ${code})` };
  }

  /** expression = binary ["?" expression ":" expression] */
  expression(): Value {
    const condition = this.binary(0);
    if (!this.tokens.accept("?")) return condition;
    const chosen = this.expression();
    this.tokens.expect(":");
    return this.choice(condition, chosen, this.expression());
  }

  /** Converts numbers, though never to an int; and takes 0 for "no address". */
  coerce(value: Value, type: string): string {
    if (value.type === type || (value.literal === 0 && isAddress(type))) return value.code;
    const steps = CONVERSIONS[`${value.type} ${type}`];
    if (steps === undefined) this.tokens.fail(`expected ${type}, found ${value.type}`);
    if (steps[0].endsWith("splat") && /^\(f\d\d\.load/.test(value.code)) {
      return value.code.replace(/f(\d\d)\.load/, "v128.load$1_splat");
    }
    return steps.reduce((code, step) => `(${step} ${code})`, value.code);
  }

  truth(value: Value): string {
    return isAddress(value.type) ? value.code : this.coerce(value, "int");
  }

  combine(operator: string, left: Value, right: Value): Value {
    if (operator === "&&") return this.choice(left, this.flag(right), integer(0));
    if (operator === "||") return this.choice(left, integer(1), this.flag(right));
    if (isAddress(left.type) && (operator === "+" || operator === "-")) {
      const step = integer(stepBytes(left.type, this.declarations.layouts));
      const bytes = this.combine("*", right, step);
      const address = this.combine(operator, { type: "int", code: left.code }, bytes);
      return { type: left.type, code: this.coerce(address, "int") };
    }
    const type = commonType(left.type, right.type);
    const found = operation(operator, type);
    if (found === undefined) this.tokens.fail(`${type} has no operator ${operator}`);
    const operands = `${this.coerce(left, type)} ${this.coerce(right, type)}`;
    return { type: found[1], code: `(${found[0]} ${operands})` };
  }

  private flag(value: Value): Value {
    return { type: "int", code: this.truth(value) };
  }

  private choice(condition: Value, chosen: Value, other: Value): Value {
    const type = commonType(chosen.type, other.type);
    const branches = `(then ${this.coerce(chosen, type)}) (else ${this.coerce(other, type)})`;
    return {
      type,
      code: `(if (result ${machineType(type)}) ${this.truth(condition)} ${branches})`,
    };
  }

  private binary(level: number): Value {
    if (level === PRECEDENCE.length) return this.unary();
    let left = this.binary(level + 1);
    while (PRECEDENCE[level].includes(this.tokens.peek())) {
      left = this.combine(this.tokens.next(), left, this.binary(level + 1));
    }
    return left;
  }

  /** unary = ("-" | "!") unary | primary {"[" expression "]" | "." name | "as" type} */
  private unary(): Value {
    if (this.tokens.accept("-")) return this.combine("-", integer(0), this.unary());
    if (this.tokens.accept("!")) {
      return { type: "int", code: `(i32.eqz ${this.truth(this.unary())})` };
    }
    let value = this.primary();
    for (;;) {
      if (this.tokens.accept("[")) value = this.element(value);
      else if (this.tokens.accept(".")) value = this.field(value);
      else if (this.tokens.accept("as")) value = this.cast(value, this.tokens.type());
      else return value;
    }
  }

  private element(array: Value): Value {
    if (!array.type.endsWith("[]")) this.tokens.fail(`${array.type} is not an array`);
    const index = this.expression();
    this.tokens.expect("]");
    const type = array.type.slice(0, -2);
    if (index.literal === undefined) return inMemory(type, this.combine("+", array, index).code, 0);
    const step = stepBytes(array.type, this.declarations.layouts);
    return inMemory(type, array.code, index.literal * step);
  }

  private field(record: Value): Value {
    const field = this.declarations.layouts.get(record.type)?.fields.get(this.tokens.next());
    if (field === undefined) this.tokens.fail(`${record.type} has no such field`);
    return inMemory(this.tokens.resolve(field.type), record.code, field.offset);
  }

  private cast(value: Value, type: string): Value {
    if (machineType(value.type) === machineType(type)) return { type, code: value.code };
    if (value.type === "real" && type === "int") {
      return { type, code: `(i32.trunc_sat_f64_s ${value.code})` };
    }
    return { type, code: this.coerce(value, type) };
  }

  /** primary = "(" expression ")" | number | name | name list */
  private primary(): Value {
    const token = this.tokens.next();
    if (token === "(") {
      const inner = this.expression();
      this.tokens.expect(")");
      return inner;
    }
    if (/^\d+$/.test(token)) return integer(Number(token));
    if (/^\d/.test(token)) return { type: "real", code: `(f64.const ${token})` };
    if (this.tokens.peek() === "(") {
      const operands = this.tokens.parenthesised(() => this.expression());
      return this.call(token, operands);
    }
    return this.variables.get(token) ?? this.tokens.fail(`${token} is not declared`);
  }

  private call(name: string, operands: readonly Value[]): Value {
    if (name === "max" || name === "min") return this.extreme(name, operands[0], operands[1]);
    const signatures = this.declarations.functions.get(name) ?? [];
    const signature =
      signatures.find(({ parameters }) => parameters[0] === operands[0]?.type) ?? signatures[0];
    if (signature?.parameters.length !== operands.length) {
      this.tokens.fail(`there is no function ${name} of ${operands.length} arguments`);
    }
    const codes = operands.map((operand, at) => this.coerce(operand, signature.parameters[at]));
    return { type: signature.result, code: signature.apply(codes) };
  }

  /** The larger or smaller of two numbers, without a branch. */
  private extreme(name: "max" | "min", first: Value, second: Value): Value {
    const type = commonType(first.type, second.type);
    const [left, right] = [this.coerce(first, type), this.coerce(second, type)];
    if (type === "real") {
      const lanes = `(f64x2.p${name} (f64x2.splat ${left}) (f64x2.splat ${right}))`;
      return { type, code: `(f64x2.extract_lane 0 ${lanes})` };
    }
    const [a, b] = [this.newLocal(type), this.newLocal(type)];
    const test = this.combine(name === "max" ? ">" : "<", a, b);
    const select = `(select ${a.code} ${b.code} ${test.code})`;
    const steps = `${a.store(left)} ${b.store(right)} ${select}`;
    return { type, code: `(block (result ${machineType(type)}) ${steps})` };
  }
}
