/** The terminals of a kernel on the reference cell: gathered inputs, basis functions, tables. */
import { type Element, referenceCell } from "../../../runtime/element/index.ts";
import type { KernelInput, Slot } from "../../../runtime/kernel.ts";
import { NamePool } from "../../names.ts";
import { constant, holding, leaf, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { multiply, sum } from "../../symbolic/scalar.ts";
import { range } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";

/** Some consecutive basis functions of an element, on one side. */
export interface Span {
  readonly side: number;
  readonly element: Element;
  readonly first: number;
  readonly count: number;
}

/** One reference derivative of one component of a span's functions. */
export interface Column {
  readonly span: Span;
  readonly component: number;
  readonly orders: readonly number[];
}

/** Where a span's test or trial functions go in the output. */
export interface Target {
  readonly slot: Slot;
  readonly optional: boolean;
  /** Each function meets only a few cells, as all do but global and coarsened ones. */
  readonly isCompact: boolean;
  readonly label: string;
  readonly testLabel: string;
}

export type KernelSymbol =
  | { readonly kind: "input"; readonly input: KernelInput; readonly index: number }
  | { readonly kind: "number"; readonly name: string }
  | { readonly kind: "frame"; readonly index: number }
  | { readonly kind: "weight" }
  /** Σ input[dof][axis] × column[dof] */
  | {
      readonly kind: "combination";
      readonly column: Column;
      readonly input: KernelInput;
      readonly axis: number;
    }
  | BasisSymbol;

/** Each function of the column in turn, as a test or trial function. */
export interface BasisSymbol {
  readonly kind: "basis";
  readonly column: Column;
  readonly target: Target;
}

export function elementKey({ name, shape }: Element): string {
  return `${name.family}${name.degree} ${shape}`;
}

export function columnKey({ span, component, orders }: Column): string {
  return `${span.side} ${elementKey(span.element)} ${component} ${orders.join("")}`;
}

/** Points at which no basis function vanishes by accident. */
const GENERIC_POINTS = [
  [0.1372, 0.2719, 0.3163],
  [0.4513, 0.1187, 0.2341],
  [0.2237, 0.5471, 0.0917],
];

type Constants = readonly (number | undefined)[];

const knownConstants = new Map<string, Constants>();

/** For each of the span's functions, its value if that is the same everywhere. */
export function constantValues(column: Column): Constants {
  const key = `${columnKey(column)} ${column.span.first} ${column.span.count}`;
  const constants = knownConstants.get(key) ?? findConstants(column);
  knownConstants.set(key, constants);
  return constants;
}

function findConstants({ span, component, orders }: Column): Constants {
  const { element } = span;
  const { dimension } = referenceCell(element.shape);
  const points = GENERIC_POINTS.flatMap((point) => point.slice(0, dimension));
  const table = element.tabulate(points, GENERIC_POINTS.length, orders);
  const noise = 1e-13 * table.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  return range(span.count).map((index) => {
    const at = (point: number): number =>
      table[(point * element.size + span.first + index) * element.valueSize + component];
    if (Math.abs(at(1) - at(0)) > noise || Math.abs(at(2) - at(0)) > noise) return undefined;
    const whole = Math.round(at(0));
    return Math.abs(at(0) - whole) <= noise ? whole + 0 : at(0);
  });
}

/** The names that every kernel uses for itself. */
export const KERNEL_WORDS = "inputs numbers tables output erf point row column dof entry".split(
  " ",
);

export class SymbolTable {
  readonly names = new NamePool(KERNEL_WORDS);
  /** What to call a node, if it gets a variable. */
  readonly hints = new Map<Scalar, string>();
  private readonly symbols = new Map<string, KernelSymbol>();
  private readonly inputs = new Map<string, KernelInput>();

  /** Whether a node changes from one point of the entity to the next. */
  readonly varies: (node: Scalar) => boolean = holding((terminal) => {
    const { kind } = this.lookUp(terminal);
    return kind === "weight" || kind === "combination";
  });

  lookUp(terminal: Terminal): KernelSymbol {
    const symbol = terminal.kind === "lowered" ? this.symbols.get(terminal.key) : undefined;
    if (symbol === undefined) throw new Error(`a ${terminal.kind} was not pulled back`);
    return symbol;
  }

  hint(node: Scalar, name: string): Scalar {
    if (node.kind !== "constant" && !this.hints.has(node)) this.hints.set(node, name);
    return node;
  }

  /** The one input with this source. */
  input(wish: KernelInput): KernelInput {
    const key = JSON.stringify(wish.source);
    const input = this.inputs.get(key) ?? { ...wish, name: this.names.claim(wish.name) };
    this.inputs.set(key, input);
    return input;
  }

  entry(input: KernelInput, index: number): Scalar {
    return this.register(`${input.name}[${index}]`, { kind: "input", input, index });
  }

  number(name: string): Scalar {
    return this.hint(this.register(`number ${name}`, { kind: "number", name }), name);
  }

  frame(index: number): Scalar {
    return this.register(`frame ${index}`, { kind: "frame", index });
  }

  weight(): Scalar {
    return this.register("weight", { kind: "weight" });
  }

  combination(column: Column, input: KernelInput, axis: number): Scalar {
    const values = constantValues(column);
    const { first } = column.span;
    if (values.every((value) => value !== undefined)) {
      const entry = (dof: number): Scalar => this.entry(input, (first + dof) * input.width + axis);
      return sum(values.map((value, dof) => multiply(constant(value), entry(dof))));
    }
    const key = `${input.name} ${axis} ${first} ${columnKey(column)}`;
    return this.register(key, { kind: "combination", column, input, axis });
  }

  basis(column: Column, target: Target): Scalar {
    if (constantValues(column).every((value) => value === 0)) return ZERO;
    const key = `basis ${target.slot.field} ${target.slot.part} ${column.span.first}`;
    return this.register(`${key} ${columnKey(column)}`, { kind: "basis", column, target });
  }

  /** The derivative of a terminal along a reference axis. */
  derivative(terminal: Terminal, axis: number): Scalar {
    const symbol = this.lookUp(terminal);
    if (symbol.kind !== "basis" && symbol.kind !== "combination") return ZERO;
    const orders = symbol.column.orders.map((order, index) => order + Number(index === axis));
    const column = { ...symbol.column, orders };
    if (symbol.kind === "basis") return this.basis(column, symbol.target);
    return this.combination(column, symbol.input, symbol.axis);
  }

  private register(key: string, symbol: KernelSymbol): Scalar {
    if (!this.symbols.has(key)) this.symbols.set(key, symbol);
    return leaf({ kind: "lowered", key });
  }
}
