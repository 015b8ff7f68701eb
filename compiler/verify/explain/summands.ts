/** Multiplies a term out as it was written, and takes its derivative apart by the product rule. */
import { InputError } from "../../../runtime/errors.ts";
import { isNumeric, toTensor } from "../../check/values/convert.ts";
import { valueWrittenAs } from "../../check/values/value.ts";
import { isTest } from "../../symbolic/analysis/linearity.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Term } from "../../symbolic/form.ts";
import { folding, type Leaf, leavesOf, type Scalar } from "../../symbolic/graph.ts";
import { type Notation, printNotation, text } from "../../symbolic/notation.ts";
import { apply, divide, negate } from "../../symbolic/scalar.ts";
import { dot, inner, mapComponents, outer, type Tensor } from "../../symbolic/tensor.ts";
import { variationOf } from "../../symbolic/variation.ts";

type Written = Tensor & { readonly notation: Notation };

/** A product, which can be put together again from changed factors. */
interface Summand {
  readonly negative: boolean;
  readonly factors: readonly Written[];
  build(factors: readonly Written[]): Written;
}

const MOST_SUMMANDS = 40;
const DEEPEST = 200;
/** The precedence above that of a product. */
const TIGHT = 6;

const PRODUCTS: Readonly<Record<string, (a: Tensor, b: Tensor) => Tensor>> = {
  "*": (a, b) => (a.shape.length > 0 && b.shape.length > 0 ? dot(a, b) : outer(a, b)),
  "/": (a, b) => mapComponents(a, (one) => divide(one, b.components[0])),
  "@": dot,
  dot,
  inner,
  outer,
};

function whole(notation: Notation): Summand[] | undefined {
  const value = valueWrittenAs(notation);
  if (value === undefined || !isNumeric(value)) return undefined;
  return [
    { negative: false, factors: [{ ...toTensor(value), notation }], build: ([only]) => only },
  ];
}

function negated(summands: Summand[] | undefined): Summand[] | undefined {
  return summands?.map((summand) => ({ ...summand, negative: !summand.negative }));
}

function multiplied(
  [lefts, rights]: readonly (Summand[] | undefined)[],
  operator: string,
  write: (left: Notation, right: Notation) => Notation,
): Summand[] | undefined {
  if (!lefts || !rights || !Object.hasOwn(PRODUCTS, operator)) return undefined;
  return lefts.flatMap((left) =>
    rights.map((right) => ({
      negative: left.negative !== right.negative,
      factors: [...left.factors, ...right.factors],
      build(factors: readonly Written[]): Written {
        const a = left.build(factors.slice(0, left.factors.length));
        const b = right.build(factors.slice(left.factors.length));
        return { ...PRODUCTS[operator](a, b), notation: write(a.notation, b.notation) };
      },
    })),
  );
}

let copies = 0;

export class TermSplitter {
  private readonly unknowns: ReadonlySet<Field>;
  private readonly frozenLeaves = new Set<Scalar>();
  private readonly known = new Map<Notation, Summand[] | undefined>();
  /** The same value, from copies of the unknowns' terminals that are not varied. */
  private readonly frozen = folding<Scalar>((node, operands) => {
    if (node.kind === "operation") return apply(node.operator, ...operands);
    if (node.kind === "constant" || !this.varies(node)) return node;
    const copy = { ...node, id: -++copies };
    this.frozenLeaves.add(copy);
    return copy;
  });

  constructor(unknowns: ReadonlySet<Field>) {
    this.unknowns = unknowns;
  }

  readonly varies = (node: Leaf): boolean => {
    const { terminal } = node;
    const isUnknown = terminal.kind === "function" && this.unknowns.has(terminal.field);
    return isUnknown && !isTest(terminal) && !this.frozenLeaves.has(node);
  };

  /** Each summand; and for one with several factors that vary, each factor's share of its slope. */
  split(term: Term): { summand: Term; slopes: Term[] }[] {
    const own = new Set(leavesOf([term.integrand]));
    const isFaithful = ({ factors }: Summand): boolean =>
      leavesOf(factors.flatMap(({ components }) => components)).every(
        (node) => own.has(node) || node.terminal.kind !== "function",
      );
    const summands = (term.notation && this.expand(term.notation, 0))?.filter(isFaithful) ?? [];
    try {
      const parts = summands.map((summand) => this.parts(term, summand));
      if (parts.length > 0) return parts;
    } catch (error) {
      // A 0 that took its shape from a sum has lost it.
      if (!(error instanceof InputError)) throw error;
    }
    return [{ summand: term, slopes: [] }];
  }

  /** The notation of a term's derivative; undefined if it has none. */
  variation({ notation }: Term): Notation | undefined {
    return notation && variationOf(notation, this.unknowns);
  }

  private parts(
    term: Term,
    { negative, factors, build }: Summand,
  ): { summand: Term; slopes: Term[] } {
    const asTerm = ({ components: [value], notation }: Written): Term => ({
      ...term,
      integrand: negative ? negate(value) : value,
      notation: negative ? { kind: "negate", operand: notation } : notation,
    });
    const varying = factors.flatMap(({ components }, index) =>
      leavesOf(components).some(this.varies) ? index : [],
    );
    const held = (factor: Written): Written => ({
      ...mapComponents(factor, this.frozen),
      notation: text(printNotation(factor.notation, TIGHT)),
    });
    const slopes = varying.map((free) =>
      asTerm(build(factors.map((factor, index) => (index === free ? factor : held(factor))))),
    );
    return { summand: asTerm(build(factors)), slopes: slopes.length > 1 ? slopes : [] };
  }

  /** Data stay whole, under their names. */
  private expand(notation: Notation, depth: number): Summand[] | undefined {
    if (this.known.has(notation)) return this.known.get(notation);
    const plain = whole(notation);
    const isLive = (node: Leaf): boolean => this.varies(node) || isTest(node.terminal);
    const isData = plain !== undefined && !leavesOf(plain[0].factors[0].components).some(isLive);
    const opened = isData || depth > DEEPEST ? undefined : this.open(notation, depth + 1);
    const isUseful = opened !== undefined && opened.length <= MOST_SUMMANDS;
    const isAlias =
      notation.kind === "named" && opened?.length === 1 && opened[0].factors.length === 1;
    const summands = isUseful && !(isAlias && plain) ? opened : plain;
    this.known.set(notation, summands);
    return summands;
  }

  private open(notation: Notation, depth: number): Summand[] | undefined {
    const expand = (operand: Notation): Summand[] | undefined => this.expand(operand, depth);
    switch (notation.kind) {
      case "named":
        return expand(notation.body);
      case "negate":
        return negated(expand(notation.operand));
      case "call":
        return multiplied(notation.args.map(expand), notation.name, (...args) => ({
          ...notation,
          args,
        }));
      case "binary": {
        const { operator } = notation;
        const first = expand(notation.left);
        const second = operator === "/" ? whole(notation.right) : expand(notation.right);
        if (operator !== "+" && operator !== "-") {
          return multiplied([first, second], operator, (left, right) => ({
            ...notation,
            left,
            right,
          }));
        }
        const added = operator === "+" ? second : negated(second);
        return first && added && [...first, ...added];
      }
      default:
        return undefined;
    }
  }
}
