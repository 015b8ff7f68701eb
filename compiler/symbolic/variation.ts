/** The Gateaux derivative in the author's notation, for `explain` and for comments. */
import type { Field } from "./field.ts";
import { binary, call, type Notation, text } from "./notation.ts";

/** Undefined stands for zero. */
type Variation = Notation | undefined;

const LINEAR = new Set(
  `grad nabla_grad div nabla_div curl rot tr dev sym skew transpose jump avg outside as_vector
   as_matrix as_tensor variable project perp Dx diag sum piecewise`.split(/\s+/),
);
const BILINEAR = new Set(["inner", "dot", "outer", "cross", "elem_mult"]);
const FROZEN = new Set(["last", "old", "sign", "floor"]);

function times(left: Notation, right: Notation): Notation {
  return binary(left, "*", right);
}

function negated(operand: Notation): Notation {
  return { kind: "negate", operand };
}

function plus(left: Variation, right: Variation): Variation {
  if (left === undefined || right === undefined) return left ?? right;
  return right.kind === "negate" ? binary(left, "-", right.operand) : binary(left, "+", right);
}

function squared(a: Notation): Notation {
  return binary(a, "**", text(2));
}

/** δf(a), given a and δa. */
const CHAIN_RULES: Readonly<Record<string, (a: Notation, da: Notation) => Notation>> = {
  norm: (a, da) => binary(call("inner", a, da), "/", call("norm", a)),
  sqrt: (a, da) => binary(da, "/", times(text(2), call("sqrt", a))),
  abs: (a, da) => times(call("sign", a), da),
  exp: (a, da) => times(call("exp", a), da),
  ln: (a, da) => binary(da, "/", a),
  log: (a, da) => binary(da, "/", a),
  sin: (a, da) => times(call("cos", a), da),
  cos: (a, da) => negated(times(call("sin", a), da)),
  tan: (a, da) => binary(da, "/", squared(call("cos", a))),
  sinh: (a, da) => times(call("cosh", a), da),
  cosh: (a, da) => times(call("sinh", a), da),
  tanh: (a, da) => binary(da, "/", squared(call("cosh", a))),
  atan: (a, da) => binary(da, "/", binary(text(1), "+", squared(a))),
  det: (a, da) => call("inner", call("cofac", a), da),
  inv: (a, da) => negated(times(times(call("inv", a), da), call("inv", a))),
};

function ofCall(whole: Notation & { kind: "call" }, changes: readonly Variation[]): Variation {
  const { name, args } = whole;
  const [da, db, dc] = changes;
  if (FROZEN.has(name) || changes.every((change) => change === undefined)) return undefined;
  if (LINEAR.has(name) && da !== undefined) return call(name, da, ...args.slice(1));
  if (BILINEAR.has(name)) return plus(da && call(name, da, args[1]), db && call(name, args[0], db));
  if (name === "conditional")
    return (db ?? dc) && call(name, args[0], db ?? text(0), dc ?? text(0));
  if (Object.hasOwn(CHAIN_RULES, name) && da !== undefined) return CHAIN_RULES[name](args[0], da);
  return call("δ", whole);
}

function ofPower(whole: Notation & { kind: "binary" }, da: Variation, db: Variation): Variation {
  const { left: a, right: b } = whole;
  const known = b.kind === "text" ? Number(b.text) : Number.NaN;
  const lowered = Number.isNaN(known) ? binary(b, "-", text(1)) : text(known - 1);
  const slope = times(b, known === 2 ? a : binary(a, "**", lowered));
  return plus(da && times(slope, da), db && times(times(whole, call("ln", a)), db));
}

function ofBinary(whole: Notation & { kind: "binary" }, da: Variation, db: Variation): Variation {
  const { left: a, operator, right: b } = whole;
  switch (operator) {
    case "+":
      return plus(da, db);
    case "-":
      return plus(da, db && negated(db));
    case "*":
    case "@":
      return plus(da && binary(da, operator, b), db && binary(a, operator, db));
    case "/":
      return plus(da && binary(da, "/", b), db && negated(binary(times(a, db), "/", squared(b))));
    case "**":
      return ofPower(whole, da, db);
    case ":":
      return db && binary(a, ":", db);
    default:
      return undefined;
  }
}

/** Deeper formulas are left as δ(…), which keeps this recursion within the stack. */
const DEEPEST = 400;

/** A field varies in the direction that `directions` gives it, or else as δ and its name. */
export function variationOf(
  root: Notation,
  unknowns: ReadonlySet<Field>,
  directions?: ReadonlyMap<Field, Notation>,
): Variation {
  const known = new Map<Notation, Variation>();
  function vary(notation: Notation, depth: number): Variation {
    if (depth > DEEPEST) return call("δ", notation);
    if (!known.has(notation)) known.set(notation, rule(notation, depth + 1));
    return known.get(notation);
  }
  function rule(notation: Notation, depth: number): Variation {
    switch (notation.kind) {
      case "text":
        return undefined;
      case "field":
        if (!unknowns.has(notation.field)) return undefined;
        return directions?.get(notation.field) ?? text(`δ${notation.text}`);
      case "named":
        return vary(notation.body, depth);
      case "negate":
      case "suffix": {
        const operand = vary(notation.operand, depth);
        return operand && { ...notation, operand };
      }
      case "binary":
        return ofBinary(notation, vary(notation.left, depth), vary(notation.right, depth));
      case "call":
      case "list": {
        const changes = notation.args.map((argument) => vary(argument, depth));
        if (notation.kind === "call") return ofCall(notation, changes);
        if (changes.every((change) => change === undefined)) return undefined;
        const args = changes.map((change) => change ?? (notation.braces ? [] : text(0)));
        return { ...notation, args: args.flat() };
      }
    }
  }
  return vary(root, 0);
}
