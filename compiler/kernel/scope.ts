/** Turns graph nodes into statements, giving a variable to each value that is shared or named. */
import type { KernelInput } from "../../runtime/kernel.ts";
import { type Leaf, postorder, type Scalar } from "../symbolic/graph.ts";
import type { Operator } from "../symbolic/operators.ts";
import { entry, literal, loop, operate, product, total, variable } from "./build.ts";
import type { Statement, Value } from "./ir.ts";
import { constantValues, type KernelSymbol, type SymbolTable } from "./pull-back/symbols.ts";
import type { RuleTable } from "./tables.ts";

/** Operators that read well inside a longer expression, with names for their variables. */
const INLINE: Readonly<Partial<Record<Operator, string>>> = {
  add: "sum",
  subtract: "difference",
  multiply: "product",
  divide: "quotient",
  negate: "negative",
  less: "below",
  lessEqual: "atMost",
  equal: "same",
  and: "both",
  or: "either",
  not: "unless",
};
const LONGEST_EXPRESSION = 12;
const LONGEST_UNROLLED_SUM = 20;

/** What a kernel's scopes have read, in the order of first use. */
export interface Usage {
  readonly inputs: Set<KernelInput>;
  readonly numbers: string[];
}

interface Emitted {
  readonly value: Value;
  /** How many operations `value` holds. */
  readonly length: number;
}

export class Scope {
  readonly statements: Statement[] = [];
  private readonly emitted = new Map<Scalar, Emitted>();
  private readonly uses = new Map<Scalar, number>();
  private readonly symbols: SymbolTable;
  private readonly usage: Usage;
  private readonly outer: { readonly scope: Scope; readonly table: RuleTable } | undefined;

  /** `roots` are all the nodes that will be asked for, each as often as it will be. */
  constructor(
    symbols: SymbolTable,
    usage: Usage,
    roots: readonly Scalar[],
    outer?: { readonly scope: Scope; readonly table: RuleTable },
  ) {
    this.symbols = symbols;
    this.usage = usage;
    this.outer = outer;
    const nodes = postorder(roots, (node) => this.find(node) !== undefined);
    const operands = nodes.flatMap((node) => (node.kind === "operation" ? node.operands : []));
    for (const node of [...roots, ...operands]) this.uses.set(node, (this.uses.get(node) ?? 0) + 1);
  }

  /** Adds the statements that `root` needs, and gives its value. */
  valueOf(root: Scalar): Value {
    for (const node of postorder([root], (candidate) => this.find(candidate) !== undefined)) {
      this.emitted.set(node, this.settle(node, this.express(node)));
    }
    return this.known(root).value;
  }

  private find(node: Scalar): Emitted | undefined {
    return this.emitted.get(node) ?? this.outer?.scope.find(node);
  }

  private known(node: Scalar): Emitted {
    const emitted = this.find(node);
    if (emitted === undefined) throw new Error("a node was read before it was computed");
    return emitted;
  }

  private express(node: Scalar): Emitted {
    if (node.kind === "constant") return { value: literal(node.value), length: 0 };
    if (node.kind === "terminal") return this.read(node);
    const operands = node.operands.map((operand) => this.known(operand));
    const value = operate(node.operator, ...operands.map((operand) => operand.value));
    const length = operands.reduce((count, operand) => count + operand.length, 1);
    return { value, length: node.operator in INLINE ? length : LONGEST_EXPRESSION };
  }

  private settle(node: Scalar, emitted: Emitted): Emitted {
    const hint = this.symbols.hints.get(node);
    const shared = emitted.length > 0 && (this.uses.get(node) ?? 0) > 1;
    const named = hint !== undefined && emitted.value.kind !== "variable";
    if (!named && !shared && emitted.length < LONGEST_EXPRESSION) return emitted;
    const name = this.symbols.names.claim(hint ?? this.describe(node));
    this.statements.push({ kind: "define", name, value: emitted.value });
    return { value: variable(name), length: 0 };
  }

  private describe(node: Scalar): string {
    if (node.kind === "operation") return INLINE[node.operator] ?? `${node.operator}Value`;
    const symbol = node.kind === "terminal" ? this.symbols.lookUp(node.terminal) : undefined;
    if (symbol?.kind !== "combination") return "value";
    const along = symbol.column.orders.map((order, axis) => `_d${"XYZ"[axis]}`.repeat(order));
    return `${symbol.input.name.replace(/Dofs$/, "")}Reference${along.join("")}`;
  }

  private get table(): RuleTable {
    if (this.outer === undefined) throw new Error("a point's value was read outside its loop");
    return this.outer.table;
  }

  private read(node: Leaf): Emitted {
    const symbol = this.symbols.lookUp(node.terminal);
    switch (symbol.kind) {
      case "input":
        this.usage.inputs.add(symbol.input);
        return { value: entry(symbol.input.name, symbol.index), length: 0 };
      case "number":
        return { value: entry("numbers", this.usage.numbers.push(symbol.name) - 1), length: 0 };
      case "frame":
        return { value: entry("tables", symbol.index), length: 0 };
      case "weight":
        return { value: this.table.weight(), length: 0 };
      case "combination":
        this.usage.inputs.add(symbol.input);
        return this.combine(node, symbol);
      case "basis":
        throw new Error("a basis function was left inside a factor");
    }
  }

  private combine(node: Leaf, symbol: KernelSymbol & { kind: "combination" }): Emitted {
    const { column, input, axis } = symbol;
    const start = column.span.first * input.width + axis;
    if (column.span.count <= LONGEST_UNROLLED_SUM) {
      const terms = constantValues(column).flatMap((fixed, dof) => {
        const basis = fixed === undefined ? this.table.basis(column, dof) : literal(fixed);
        return fixed === 0 ? [] : [product(basis, entry(input.name, start + dof * input.width))];
      });
      return { value: total(terms), length: LONGEST_EXPRESSION };
    }
    const name = this.symbols.names.claim(this.symbols.hints.get(node) ?? this.describe(node));
    const term = product(
      this.table.basis(column, 0, [{ counter: "dof", stride: 1 }]),
      entry(input.name, start, [{ counter: "dof", stride: input.width }]),
    );
    this.statements.push(
      { kind: "define", name, value: literal(0), mutable: true },
      loop("dof", column.span.count, [{ kind: "accumulate", name, value: term }]),
    );
    return { value: variable(name), length: 0 };
  }
}
