/** Tensor algebra and the elementary functions. */
import { InputError } from "../../../runtime/errors.ts";
import { constant, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import type { Operator, UnaryOperator } from "../../symbolic/operators.ts";
import { add, apply, divide, multiply, negate, power, subtract } from "../../symbolic/scalar.ts";
import * as algebra from "../../symbolic/tensor.ts";
import { ShapeError, scalar, type Tensor } from "../../symbolic/tensor.ts";
import type { ComparisonOperator } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { choose, compare } from "../expressions/logic.ts";
import { LIMITS } from "../limits.ts";
import { mismatch, toInteger, toItems, toScalar, toTensor, toTruth } from "../values/convert.ts";
import { asTensor, pointwise } from "../values/indexed.ts";
import { type Callable, type FreeIndex, truth, type Value } from "../values/value.ts";
import { type Builtins, builtin, onTensors, variadic } from "./builtin.ts";

const ELEMENTARY: readonly UnaryOperator[] = [
  ...(["sign", "floor", "sqrt", "exp", "ln", "erf"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
];

function onScalars(declaration: string, operator: Operator): Callable {
  return onTensors(declaration, (operands) => {
    if (operands.some((operand) => operand.shape.length > 0)) {
      throw new ShapeError("it needs scalars; take a component, or the `norm`");
    }
    return scalar(apply(operator, ...operands.map((operand) => operand.components[0])));
  });
}

/** A function that is linear in each operand, so that a plain 0, of any shape, gives 0. */
function linear(declaration: string, rule: (operands: Tensor[]) => Tensor): Callable {
  return onTensors(declaration, (operands) => operands.find(algebra.isPlainZero) ?? rule(operands));
}

export function norm(value: Tensor): Scalar {
  if (value.components.length === 1) return apply("abs", value.components[0]);
  return apply("sqrt", algebra.inner(value, value).components[0]);
}

export function toShape(checker: Checker, extents: readonly Value[]): number[] {
  const shape = extents.map((extent) => toInteger(checker, extent));
  if (shape.every((extent) => extent >= 1) && algebra.sizeOf(shape) <= LIMITS.tensorSize)
    return shape;
  throw new InputError(
    `a tensor holds from 1 to ${LIMITS.tensorSize} entries, not ${shape.join("x")}`,
  );
}

function toIndices(value: Value): FreeIndex[] {
  return (value.kind === "index" ? [value] : toItems(value)).map((item) => {
    if (item.kind === "index") return item;
    throw mismatch("a free index", item);
  });
}

function gathering(name: string): Callable {
  return builtin(`${name}(entries, indices?)`, ({ get, optional }) => {
    const [entries, indices] = [get("entries"), optional("indices")];
    if (indices !== undefined) return asTensor(entries, toIndices(indices));
    if (entries.kind !== "list" && entries.kind !== "tuple") return toTensor(entries);
    return pointwise(entries.items, (items) => toTensor({ kind: "list", items }));
  });
}

function diagonalOf(a: Tensor): Scalar[] {
  if (a.shape.length === 1) return [...a.components];
  algebra.trace(a);
  return algebra.range(a.shape[0]).map((index) => a.components[index * (a.shape[0] + 1)]);
}

function diagonalMatrix(a: Tensor): Tensor {
  const entries = diagonalOf(a);
  return algebra.matrix(entries.length, entries.length, (i, j) => (i === j ? entries[i] : ZERO));
}

function perpendicular(a: Tensor): Tensor {
  if (!algebra.sameShape(a.shape, [2])) throw new ShapeError("it needs a vector of 2");
  return algebra.vector([negate(a.components[1]), a.components[0]]);
}

function outerProduct(a: Tensor, b: Tensor): Tensor {
  if (a.components.length * b.components.length <= LIMITS.tensorSize) return algebra.outer(a, b);
  throw new ShapeError(`a tensor holds at most ${LIMITS.tensorSize} entries`);
}

function comparing(name: string, operator: ComparisonOperator): Callable {
  return builtin(`${name}(a, b)`, ({ checker, get }) =>
    compare(checker, operator, get("a"), get("b")),
  );
}

/** The default tolerance is relative, so that it suits a mesh in any unit. */
function near(a: Scalar, b: Scalar, tolerance: Scalar | undefined): Scalar {
  const size = add(apply("abs", a), apply("abs", b));
  const allowed = tolerance ?? add(multiply(constant(1e-9), size), constant(1e-13));
  return apply("lessEqual", apply("abs", subtract(a, b)), allowed);
}

export const ALGEBRA: Builtins = [
  ["pi", scalar(Math.PI)],
  ...ELEMENTARY.map((name) => onScalars(`${name}(a)`, name)),
  onScalars("log(a)", "ln"),
  onTensors("log10(a)", ([a]) => scalar(divide(apply("ln", toScalar(a)), constant(Math.LN10)))),
  onTensors("ceil(a)", ([a]) => scalar(negate(apply("floor", negate(toScalar(a)))))),
  onScalars("atan2(y, x)", "atan2"),
  onScalars("min_value(a, b)", "min"),
  onScalars("max_value(a, b)", "max"),
  onTensors("abs(a)", ([a]) => algebra.mapComponents(a, (entry) => apply("abs", entry))),
  onTensors("norm(a)", ([a]) => scalar(norm(a))),
  onTensors("inner(a, b)", ([a, b]) => algebra.inner(a, b)),
  onTensors("dot(a, b)", ([a, b]) => algebra.dot(a, b)),
  linear("outer(a, b)", ([a, b]) => outerProduct(a, b)),
  linear("cross(a, b)", ([a, b]) => algebra.cross(a, b)),
  linear("perp(a)", ([a]) => perpendicular(a)),
  linear("tr(a)", ([a]) => algebra.trace(a)),
  linear("dev(a)", ([a]) => algebra.deviator(a)),
  linear("sym(a)", ([a]) => algebra.symmetricPart(a)),
  linear("skew(a)", ([a]) => algebra.skewPart(a)),
  onTensors("det(a)", ([a]) => algebra.determinant(a)),
  onTensors("inv(a)", ([a]) => algebra.inverse(a)),
  onTensors("cofac(a)", ([a]) => algebra.cofactors(a)),
  linear("transpose(a)", ([a]) => algebra.transpose(a)),
  onTensors("diag(a)", ([a]) => diagonalMatrix(a)),
  onTensors("diag_vector(a)", ([a]) => algebra.vector(diagonalOf(a))),
  onTensors("elem_mult(a, b)", ([a, b]) => algebra.combine(a, b, multiply)),
  onTensors("elem_div(a, b)", ([a, b]) => algebra.combine(a, b, divide)),
  onTensors("elem_pow(a, b)", ([a, b]) => algebra.combine(a, b, power)),
  builtin("Identity(size)", ({ checker, get }) => {
    return algebra.identity(toShape(checker, [get("size"), get("size")])[0]);
  }),
  builtin("unit_vector(axis, size)", ({ checker, get }) => {
    const [size] = toShape(checker, [get("size")]);
    const axis = toInteger(checker, get("axis"));
    if (axis < 0 || axis >= size) throw new InputError(`the axis must be from 0 to ${size - 1}`);
    return algebra.vector(algebra.range(size).map((index) => (index === axis ? ONE : ZERO)));
  }),
  variadic("zero", (checker, { positional }) => {
    const extents = positional.flatMap((value) => (value.kind === "tuple" ? value.items : [value]));
    return algebra.shaped(scalar(0), toShape(checker, extents));
  }),
  ...["as_vector", "as_matrix", "as_tensor"].map(gathering),
  builtin("conditional(condition, a, b)", ({ get }) => {
    return choose(toTruth(get("condition")), get("a"), get("b"));
  }),
  builtin("near(a, b, tolerance?)", ({ get, optional }) => {
    const tolerance = optional("tolerance");
    return truth(near(toScalar(get("a")), toScalar(get("b")), tolerance && toScalar(tolerance)));
  }),
  comparing("lt", "<"),
  comparing("le", "<="),
  comparing("gt", ">"),
  comparing("ge", ">="),
  comparing("eq", "=="),
  comparing("ne", "!="),
  builtin("And(a, b)", ({ get }) => truth(apply("and", toTruth(get("a")), toTruth(get("b"))))),
  builtin("Or(a, b)", ({ get }) => truth(apply("or", toTruth(get("a")), toTruth(get("b"))))),
  builtin("Not(a)", ({ get }) => truth(apply("not", toTruth(get("a"))))),
];
