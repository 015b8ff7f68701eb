/** A formula in the author's notation, as LaTeX that needs only amsmath. */
import type { Notation } from "../../symbolic/notation.ts";
import type { LocalNames } from "./locals.ts";
import type { Ranks } from "./rank.ts";
import { nameLatex, numberLatex, textLatex } from "./symbols.ts";

/** How tightly a printed formula holds together. */
export const BINDING = {
  relation: 0,
  sum: 1,
  contraction: 2,
  product: 3,
  prefix: 4,
  fraction: 5,
  power: 6,
  atom: 7,
} as const;

interface Printed {
  readonly latex: string;
  readonly binding: number;
}

type Of<Kind extends Notation["kind"]> = Notation & { readonly kind: Kind };

const WORDS = new Map([
  [String(Math.PI), "\\pi"],
  ["tangent", "\\boldsymbol{t}"],
  ["n", "\\boldsymbol{n}"],
  ["dim", "d"],
  ["facet_area", "|F|"],
  ["facet_diameter", "h_F"],
  ["cell_volume", "|K|"],
]);
const PREFIXES = new Map([
  ["grad", "\\nabla"],
  ["div", "\\operatorname{div}"],
  ["curl", "\\operatorname{curl}"],
  ["rot", "\\operatorname{rot}"],
  ["tr", "\\operatorname{tr}"],
  ["det", "\\det"],
]);
const FENCES = new Map([
  ["norm", ["\\left|", "\\right|"]],
  ["abs", ["\\left|", "\\right|"]],
  ["sqrt", ["\\sqrt{", "}"]],
  ["floor", ["\\left\\lfloor ", "\\right\\rfloor"]],
  ["jump", ["\\left[\\!\\left[", "\\right]\\!\\right]"]],
  ["avg", ["\\left\\{\\!\\!\\left\\{", "\\right\\}\\!\\!\\right\\}"]],
]);
const MARKS = new Map([
  ["transpose", "\\mathsf{T}"],
  ["inv", "-1"],
  ["perp", "\\perp"],
  ["old", "\\text{old}"],
  ["last", "\\text{last}"],
  ["outside", "\\text{out}"],
  ["('+')", "+"],
  ["('-')", "-"],
  [".T", "\\mathsf{T}"],
]);
const PRODUCTS = new Map([
  ["outer", "\\otimes"],
  ["cross", "\\times"],
]);
const RELATIONS = new Map([
  ["<", "<"],
  [">", ">"],
  ["<=", "\\le"],
  [">=", "\\ge"],
  ["==", "="],
  ["!=", "\\ne"],
]);
/** Expanded `def`s can double in size at each level, so printing stops after this many nodes. */
const LONGEST = 600;

function atom(latex: string): Printed {
  return { latex, binding: BINDING.atom };
}

function bracketed(latex: string): string {
  return `\\left(${latex}\\right)`;
}

function juxtaposed(first: string, second: string): string {
  return first + (/^(\d|\\frac\{\d+\}\{\d)/.test(second) ? " \\times " : "\\, ") + second;
}

function cases(rows: readonly (readonly string[])[]): Printed {
  const body = rows.map((row) => row.join(" & ")).join(" \\\\ ");
  return atom(`\\left\\{\\begin{array}{ll} ${body} \\end{array}\\right\\}`);
}

function word(text: string): Printed {
  const known = WORDS.get(text);
  if (known !== undefined) return atom(known);
  if (!/^-?\d[\d.]*(e[+-]?\d+)?$/.test(text)) return atom(nameLatex(text));
  const binding = text.startsWith("-")
    ? BINDING.sum
    : text.includes("e")
      ? BINDING.product
      : BINDING.atom;
  return { latex: numberLatex(text), binding };
}

export class FormulaPrinter {
  /** The named formulas that were printed by name, and so want a definition. */
  readonly named = new Map<string, Notation>();
  private readonly ranks: Ranks;
  private readonly expanded: ReadonlySet<string>;
  private readonly locals: LocalNames;
  private budget = 0;

  /** The names in `expanded` are written out in place. */
  constructor(ranks: Ranks, expanded: ReadonlySet<string>, locals: LocalNames) {
    this.locals = locals;
    this.ranks = ranks;
    this.expanded = expanded;
  }

  latex(notation: Notation, least: number = BINDING.relation): string {
    this.budget = LONGEST;
    return this.within(notation, least);
  }

  private within(notation: Notation, least: number = BINDING.relation): string {
    const { latex, binding } = this.print(notation);
    return binding < least ? bracketed(latex) : latex;
  }

  private print(notation: Notation): Printed {
    if (--this.budget < 0) return atom("\\dots");
    const local = this.locals.latex(notation);
    if (local !== undefined) return atom(local);
    switch (notation.kind) {
      case "text":
        return word(notation.text);
      case "field":
        return atom(nameLatex(notation.text));
      case "named":
        if (this.expanded.has(notation.name)) return this.print(notation.body);
        this.named.set(notation.name, notation.body);
        return atom(nameLatex(notation.name));
      case "negate":
        return {
          latex: `-${this.within(notation.operand, BINDING.product)}`,
          binding: BINDING.sum,
        };
      case "suffix":
        return this.suffixed(notation);
      case "list":
        return this.list(notation);
      case "call":
        return this.call(notation);
      case "binary":
        return this.binary(notation);
    }
  }

  private marked(operand: Notation, mark: string): Printed {
    return { latex: `${this.within(operand, BINDING.atom)}^{${mark}}`, binding: BINDING.power };
  }

  private suffixed({ operand, suffix }: Of<"suffix">): Printed {
    const mark = MARKS.get(suffix);
    if (mark !== undefined) return this.marked(operand, mark);
    const axis = /^\.dx\(([012])\)$/.exec(suffix)?.[1];
    if (axis !== undefined) return this.prefixed(`\\partial_${"xyz"[Number(axis)]}`, operand);
    const index = /^\[([A-Za-z\d, :]+)\]$/.exec(suffix)?.[1];
    const base = this.within(operand, BINDING.atom);
    const latex = index === undefined ? base + textLatex(suffix) : `{${base}}_{[${index}]}`;
    return { latex, binding: BINDING.power };
  }

  private prefixed(operator: string, operand: Notation): Printed {
    return {
      latex: `${operator} ${this.within(operand, BINDING.prefix)}`,
      binding: BINDING.prefix,
    };
  }

  private list({ args, braces }: Of<"list">): Printed {
    if (braces) {
      return cases(
        args.map((entry) =>
          entry.kind === "binary"
            ? [this.within(entry.right), `\\text{on } ${this.within(entry.left)}`]
            : [this.within(entry)],
        ),
      );
    }
    const rows = args.map((row) =>
      (row.kind === "list" ? row.args : [row]).map((entry) => this.within(entry)).join(" & "),
    );
    return atom(`\\begin{pmatrix} ${rows.join(" \\\\ ")} \\end{pmatrix}`);
  }

  /** A contraction is bracketed inside any other product, where it would be ambiguous. */
  private contraction(left: Notation, symbol: string, right: Notation): Printed {
    const [a, b] = [left, right].map((side) =>
      this.within(
        side,
        side.kind === "binary" && side.operator === "*" ? BINDING.prefix : BINDING.product,
      ),
    );
    return { latex: `${a} ${symbol} ${b}`, binding: BINDING.contraction };
  }

  private inner(a: Notation, b: Notation): Printed {
    const rank = [a, b].map(this.ranks).find((one) => one >= 0);
    if (rank === 0) return this.product(a, b);
    if (rank === 1 || rank === 2) return this.contraction(a, rank === 1 ? "\\cdot" : ":", b);
    return atom(`\\left\\langle ${this.within(a)}, ${this.within(b)}\\right\\rangle`);
  }

  private call({ name, args }: Of<"call">): Printed {
    const [a, b, c] = args;
    const [prefix, fence, mark] = [PREFIXES.get(name), FENCES.get(name), MARKS.get(name)];
    if (name === "Identity") return atom("\\mathbf{I}");
    if (args.length === 1) {
      if (prefix !== undefined) return this.prefixed(prefix, a);
      if (fence !== undefined) return atom(fence[0] + this.within(a) + fence[1]);
      if (mark !== undefined) return this.marked(a, mark);
      if (["piecewise", "as_vector", "as_matrix"].includes(name)) return this.print(a);
    }
    if (args.length === 2) {
      const symbol = name === "dot" ? "\\cdot" : PRODUCTS.get(name);
      if (symbol !== undefined) return this.contraction(a, symbol, b);
      if (name === "inner") return this.inner(a, b);
      if (fence !== undefined) {
        const latex = `${fence[0]}${this.within(a)}${fence[1]}_{${this.within(b)}}`;
        return { latex, binding: BINDING.power };
      }
    }
    if (name === "conditional" && args.length === 3) {
      return cases([
        [this.within(b), `\\text{if } ${this.within(a)}`],
        [this.within(c), "\\text{otherwise}"],
      ]);
    }
    const plain = name.replace(/_value$/, "");
    const operator = /^[A-Za-z]{2,}$/.test(plain) ? `\\operatorname{${plain}}` : nameLatex(plain);
    const list = args.map((argument) => this.within(argument)).join(", ");
    return { latex: `${operator}\\!${bracketed(list)}`, binding: BINDING.power };
  }

  private product(left: Notation, right: Notation): Printed {
    const negative = left.kind === "negate";
    const first = this.factor(negative ? left.operand : left);
    const second = this.within(right, BINDING.product);
    const latex = (negative ? "-" : "") + juxtaposed(first, second);
    return { latex, binding: negative ? BINDING.sum : BINDING.product };
  }

  /** What follows `div u` would seem to be differentiated too, so only the last factor stands bare. */
  private factor(notation: Notation): string {
    if (notation.kind === "binary" && notation.operator === "*" && --this.budget > 0) {
      const [first, second] = [notation.left, notation.right].map((one) => this.factor(one));
      return juxtaposed(first, second);
    }
    return this.within(notation, BINDING.fraction);
  }

  private binary({ left, operator, right }: Of<"binary">): Printed {
    if (operator === "*" || operator === "@") return this.product(left, right);
    if (operator === "**") return this.marked(left, this.within(right));
    if (operator === "/")
      return {
        latex: `\\frac{${this.within(left)}}{${this.within(right)}}`,
        binding: BINDING.fraction,
      };
    if (operator === "+" || operator === "-") {
      const second = this.within(right, operator === "+" ? BINDING.sum : BINDING.contraction);
      const signed =
        operator === "+" && second.startsWith("-")
          ? `- ${second.slice(1)}`
          : `${operator} ${second}`;
      return { latex: `${this.within(left, BINDING.sum)} ${signed}`, binding: BINDING.sum };
    }
    const symbol = RELATIONS.get(operator) ?? textLatex(` ${operator} `);
    const [a, b] = [left, right].map((side) => this.within(side, BINDING.sum));
    return { latex: `${a} ${symbol} ${b}`, binding: BINDING.relation };
  }
}
