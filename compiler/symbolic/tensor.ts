/** Tensor algebra. A tensor is its scalar components, so the graph itself knows no shapes. */
import { InputError } from "../../runtime/errors.ts";
import { constant, ONE, type Scalar, ZERO } from "./graph.ts";
import type { Notation } from "./notation.ts";
import { add, divide, dotProduct, multiply, negate, subtract, sum } from "./scalar.ts";

export interface Tensor {
  readonly kind: "tensor";
  readonly shape: readonly number[];
  /** Row-major. */
  readonly components: readonly Scalar[];
  /** How the form wrote it, for messages and for printing the Jacobian. */
  readonly notation?: Notation;
}

/** Operands of the wrong shape. The checker adds their names and shapes to the message. */
export class ShapeError extends InputError {}

export function tensor(shape: readonly number[], components: readonly Scalar[]): Tensor {
  return { kind: "tensor", shape, components };
}

export function scalar(value: Scalar | number): Tensor {
  return tensor([], [typeof value === "number" ? constant(value) : value]);
}

export function vector(components: readonly Scalar[]): Tensor {
  return tensor([components.length], components);
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function matrix(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => Scalar,
): Tensor {
  const components = range(rows).flatMap((row) => range(columns).map((col) => entry(row, col)));
  return tensor([rows, columns], components);
}

export function identity(size: number): Tensor {
  return matrix(size, size, (row, column) => (row === column ? ONE : ZERO));
}

export function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return "scalar";
  return shape.length === 1 ? `vector of ${shape[0]}` : shape.join("x");
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((extent, axis) => extent === b[axis]);
}

export function isPlainZero(a: Tensor): boolean {
  return a.shape.length === 0 && a.components[0] === ZERO;
}

export function mapComponents(a: Tensor, rule: (component: Scalar) => Scalar): Tensor {
  return tensor(
    a.shape,
    a.components.map((component) => rule(component)),
  );
}

/** `a` with the given shape, which a plain 0 takes on. */
export function shaped(a: Tensor, shape: readonly number[]): Tensor {
  if (sameShape(a.shape, shape)) return a;
  if (!isPlainZero(a)) throw new ShapeError("the shapes must be equal");
  return tensor(shape, new Array<Scalar>(sizeOf(shape)).fill(ZERO));
}

export function combine(a: Tensor, b: Tensor, rule: (a: Scalar, b: Scalar) => Scalar): Tensor {
  const shape = isPlainZero(a) ? b.shape : a.shape;
  const right = shaped(b, shape).components;
  const components = shaped(a, shape).components.map((left, index) => rule(left, right[index]));
  return tensor(shape, components);
}

export function scale(factor: Scalar, a: Tensor): Tensor {
  return mapComponents(a, (component) => multiply(factor, component));
}

/** The tensors as the entries of a new first axis. */
export function stack(entries: readonly Tensor[]): Tensor {
  const shape = entries.find((entry) => !isPlainZero(entry))?.shape ?? [];
  const components = entries.flatMap((entry) => shaped(entry, shape).components);
  return tensor([entries.length, ...shape], components);
}

/** The entries along the first axis. */
export function unstack(a: Tensor): Tensor[] {
  const shape = a.shape.slice(1);
  const size = sizeOf(shape);
  const entry = (index: number): Scalar[] => a.components.slice(index * size, (index + 1) * size);
  return range(a.shape[0]).map((index) => tensor(shape, entry(index)));
}

export function inner(a: Tensor, b: Tensor): Tensor {
  return scalar(sum(combine(a, b, multiply).components));
}

export function outer(a: Tensor, b: Tensor): Tensor {
  const components = a.components.flatMap((left) => scale(left, b).components);
  return tensor([...a.shape, ...b.shape], components);
}

/** Contracts the last axis of `a` with the first of `b`. */
export function dot(a: Tensor, b: Tensor): Tensor {
  if (a.shape.length === 0 && b.shape.length === 0) return outer(a, b);
  if (isPlainZero(a) || isPlainZero(b)) return scalar(ZERO);
  const shared = a.shape.at(-1);
  if (shared === undefined || b.shape.length === 0) {
    throw new ShapeError("multiply by a scalar with `*`");
  }
  if (shared !== b.shape[0]) {
    throw new ShapeError("the last extent of the first must be the first extent of the second");
  }
  const width = b.components.length / shared;
  const { components } = matrix(a.components.length / shared, width, (row, column) =>
    dotProduct(
      a.components.slice(row * shared, (row + 1) * shared),
      range(shared).map((index) => b.components[index * width + column]),
    ),
  );
  return tensor([...a.shape.slice(0, -1), ...b.shape.slice(1)], components);
}

/** In 2D the scalar a₀b₁ − a₁b₀. A matrix is crossed row by row. */
export function cross(a: Tensor, b: Tensor): Tensor {
  if (a.shape.length === 2) return stack(unstack(a).map((row) => cross(row, b)));
  const minor = (i: number, j: number): Scalar =>
    subtract(
      multiply(a.components[i], b.components[j]),
      multiply(a.components[j], b.components[i]),
    );
  if (sameShape(a.shape, [2]) && sameShape(b.shape, [2])) return scalar(minor(0, 1));
  if (sameShape(a.shape, [3]) && sameShape(b.shape, [3])) {
    return vector([minor(1, 2), minor(2, 0), minor(0, 1)]);
  }
  throw new ShapeError("it needs two vectors of 3, or two of 2");
}

export function transpose(a: Tensor): Tensor {
  if (a.shape.length !== 2) throw new ShapeError("it needs a matrix");
  const [rows, columns] = a.shape;
  return matrix(columns, rows, (row, column) => a.components[column * columns + row]);
}

function squareSize(a: Tensor): number {
  if (a.shape.length === 2 && a.shape[0] === a.shape[1]) return a.shape[0];
  throw new ShapeError("it needs a square matrix");
}

export function trace(a: Tensor): Tensor {
  const size = squareSize(a);
  return scalar(sum(range(size).map((index) => a.components[index * (size + 1)])));
}

export function deviator(a: Tensor): Tensor {
  const size = squareSize(a);
  const mean = divide(trace(a).components[0], constant(size));
  return combine(a, scale(mean, identity(size)), subtract);
}

export function symmetricPart(a: Tensor): Tensor {
  squareSize(a);
  return scale(constant(0.5), combine(a, transpose(a), add));
}

export function skewPart(a: Tensor): Tensor {
  squareSize(a);
  return scale(constant(0.5), combine(a, transpose(a), subtract));
}

/** Expansion by minors grows as n!, so it stops where it is still instant. */
const LARGEST_DETERMINANT = 6;

function cofactor(a: Tensor, row: number, column: number): Scalar {
  const size = a.shape[0];
  const rest = matrix(size - 1, size - 1, (i, j) => {
    return a.components[(i < row ? i : i + 1) * size + (j < column ? j : j + 1)];
  });
  const minor = determinant(rest).components[0];
  return (row + column) % 2 === 0 ? minor : negate(minor);
}

export function determinant(a: Tensor): Tensor {
  if (a.shape.length === 0) return a;
  const size = squareSize(a);
  if (size > LARGEST_DETERMINANT) {
    throw new ShapeError(`it takes at most ${LARGEST_DETERMINANT} rows`);
  }
  if (size === 0) return scalar(ONE);
  return scalar(sum(range(size).map((j) => multiply(a.components[j], cofactor(a, 0, j)))));
}

export function cofactors(a: Tensor): Tensor {
  const size = squareSize(a);
  return matrix(size, size, (row, column) => cofactor(a, row, column));
}

export function inverse(a: Tensor): Tensor {
  const reciprocal = divide(ONE, determinant(a).components[0]);
  return a.shape.length === 0 ? scalar(reciprocal) : scale(reciprocal, transpose(cofactors(a)));
}
