/** The tensor operators that UFL has and our own language lacks. */
import { InputError } from "../../../runtime/errors.ts";
import { curl, div, grad, normal } from "../../symbolic/calculus.ts";
import { constant, ONE, type Scalar, terminalsOf, ZERO } from "../../symbolic/graph.ts";
import * as algebra from "../../symbolic/tensor.ts";
import { range, scalar, sizeOf, type Tensor, tensor } from "../../symbolic/tensor.ts";
import { toShape } from "../builtins/algebra.ts";
import { type Builtins, builtin, onTensors, variadic } from "../builtins/builtin.ts";
import type { Checker } from "../checker.ts";
import { LIMITS } from "../limits.ts";
import { mismatch, toInteger, toScalar, toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { type Arguments, tuple, type Value } from "../values/value.ts";
import type { Declarations } from "./declarations.ts";

function unitTensor(shape: readonly number[], entry: number): Tensor {
  return tensor(
    shape,
    range(sizeOf(shape)).map((index) => (index === entry ? ONE : ZERO)),
  );
}

function units(checker: Checker, extents: readonly Value[]): Value {
  const shape = toShape(checker, extents);
  toShape(checker, [...extents, ...extents]);
  return tuple(range(sizeOf(shape)).map((entry) => unitTensor(shape, entry)));
}

function permutationSymbol(checker: Checker, size: Value): Tensor {
  const [count] = toShape(checker, [size]);
  const shape = toShape(
    checker,
    range(count).map(() => size),
  );
  const signOf = (entry: number): Scalar => {
    const indices = shape.map((_, axis) => Math.floor(entry / count ** (count - 1 - axis)) % count);
    const gaps = indices.flatMap((first, axis) =>
      indices.slice(axis + 1).map((next) => next - first),
    );
    return constant(gaps.reduce((sign, gap) => sign * Math.sign(gap), 1));
  };
  return tensor(shape, range(sizeOf(shape)).map(signOf));
}

/** The gradient, curl or divergence, whichever the function's element conforms to. */
function exteriorDerivative(declared: Declarations, value: Tensor): Tensor {
  const { dimension } = declared.checker;
  const families = terminalsOf(value.components).flatMap((terminal) =>
    terminal.kind === "function"
      ? terminal.field.description.parts.map(({ element }) => element.family)
      : [],
  );
  const [family, other] = new Set(families);
  if (other === undefined) {
    if (family === "DG") return value;
    if (family === "P" && dimension === 1) return { ...grad(value, 1), shape: value.shape };
    if (family === "P") return grad(value, dimension);
    if (family === "Nedelec" || family === "Nedelec2") return curl(value, dimension);
    if (family === "RT" || family === "BDM") return div(value, dimension);
  }
  throw new InputError("`exterior_derivative` needs a function in H1, H(curl), H(div) or L2");
}

function outerProduct(operands: readonly Value[]): Tensor {
  const tensors = operands.map(toTensor);
  if (tensors.length > 0 && sizeOf(tensors.flatMap(({ shape }) => shape)) <= LIMITS.tensorSize) {
    return tensors.reduce(algebra.outer);
  }
  throw new InputError(`\`outer\` needs operands, and gives at most ${LIMITS.tensorSize} entries`);
}

function elementwise(checker: Checker, args: Arguments): Tensor {
  const [operator, ...rest] = args.positional;
  const operands = rest.map(toTensor);
  if (operator?.kind !== "function") throw mismatch("a function", operator ?? tuple([]));
  const [first] = operands;
  if (!first || operands.some(({ shape }) => !algebra.sameShape(shape, first.shape))) {
    throw new InputError("`elem_op` needs a function, and tensors of one shape");
  }
  const components = first.components.map((_, index) => {
    const positional = operands.map((operand) => scalar(operand.components[index]));
    return toScalar(operator.invoke(checker, { ...args, positional }));
  });
  return tensor(first.shape, components);
}

export function operatorBuiltins(declared: Declarations): Builtins {
  return [
    ["e", scalar(Math.E)],
    ...["p", "q", "r", "s"].map((name) => [name, { kind: "index", name }] as const),
    builtin("Index(count?)", () => ({ kind: "index", name: declared.wishes("i")[0] })),
    ...["conj", "real", "as_ufl"].map((name) => onTensors(`${name}(a)`, ([a]) => a)),
    builtin("shape(a)", ({ get }) => tuple(toTensor(get("a")).shape.map(scalar))),
    builtin("rank(a)", ({ get }) => scalar(toTensor(get("a")).shape.length)),
    onTensors("Dn(a)", ([a], { dimension }) => algebra.dot(grad(a, dimension), normal(dimension))),
    onTensors("transpose(a)", ([a]) => (a.shape.length === 0 ? a : algebra.transpose(a))),
    onTensors("exterior_derivative(a)", ([a]) => exteriorDerivative(declared, a)),
    variadic("outer", (_, { positional }) => pointwise(positional, outerProduct)),
    variadic("elem_op", elementwise),
    builtin("unit_vectors(d)", ({ checker, get }) => units(checker, [get("d")])),
    builtin("unit_matrices(d)", ({ checker, get }) => units(checker, [get("d"), get("d")])),
    builtin("unit_matrix(i, j, d)", ({ checker, get }) => {
      const shape = toShape(checker, [get("d"), get("d")]);
      const [row, column] = [get("i"), get("j")].map((index) => toInteger(checker, index));
      if (Math.min(row, column) >= 0 && Math.max(row, column) < shape[0]) {
        return unitTensor(shape, row * shape[0] + column);
      }
      throw new InputError(`the indices must be from 0 to ${shape[0] - 1}`);
    }),
    builtin("PermutationSymbol(dim)", ({ checker, get }) => permutationSymbol(checker, get("dim"))),
  ];
}
