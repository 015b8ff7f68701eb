/** Spatial derivatives and restrictions of tensors. */
import { spatial } from "./differentiate.ts";
import { livesOnFacets } from "./field.ts";
import { leaf, type Scalar, terminalsOf } from "./graph.ts";
import { negate, substitution, subtract, sum } from "./scalar.ts";
import {
  combine,
  dot,
  mapComponents,
  outer,
  range,
  ShapeError,
  sameShape,
  scalar,
  stack,
  type Tensor,
  tensor,
  unstack,
  vector,
} from "./tensor.ts";
import type { SideName } from "./terminal.ts";

export function normal(dimension: number, side?: "+"): Tensor {
  return vector(range(dimension).map((axis) => leaf({ kind: "normal", axis, side })));
}

export function holdsFacetField(components: readonly Scalar[]): boolean {
  return terminalsOf(components).some(
    (terminal) => terminal.kind === "function" && livesOnFacets(terminal.field),
  );
}

/** The derivatives along each axis, as a new first axis; tangential if `a` lives on facets. */
export function nablaGrad(a: Tensor, dimension: number): Tensor {
  const full = range(dimension).map((axis) => mapComponents(a, spatial(axis)));
  const stacked = tensor(
    [dimension, ...a.shape],
    full.flatMap((entry) => entry.components),
  );
  if (!holdsFacetField(a.components)) return stacked;
  const n = normal(dimension, "+");
  return combine(stacked, outer(n, dot(n, stacked)), subtract);
}

/** The derivatives along each axis, as a new last axis. */
export function grad(a: Tensor, dimension: number): Tensor {
  const byAxis = unstack(nablaGrad(a, dimension));
  const components = a.components.flatMap((_, index) => byAxis.map((d) => d.components[index]));
  return tensor([...a.shape, dimension], components);
}

/** Contracts the derivative with the last axis. */
export function div(a: Tensor, dimension: number): Tensor {
  if (a.shape.length === 0) {
    throw new ShapeError("it needs a vector or a matrix; the Laplacian is `div(grad(…))`");
  }
  if (a.shape.at(-1) !== dimension) throw new ShapeError(`the mesh has ${dimension} dimensions`);
  const { components } = grad(a, dimension);
  const diagonal = (row: number): Scalar[] =>
    range(dimension).map((axis) => components[(row * dimension + axis) * dimension + axis]);
  const rows = range(a.components.length / dimension);
  return tensor(
    a.shape.slice(0, -1),
    rows.map((row) => sum(diagonal(row))),
  );
}

/** Contracts the derivative with the first axis. */
export function nablaDiv(a: Tensor, dimension: number): Tensor {
  if (a.shape[0] !== dimension) throw new ShapeError(`its first extent must be ${dimension}`);
  const terms = unstack(a).map((row, axis) => unstack(nablaGrad(row, dimension))[axis]);
  return terms.reduce((total, term) => combine(total, term, (p, q) => sum([p, q])));
}

/** In 2D a scalar gives (∂y, −∂x) and a vector a scalar. A matrix goes by rows. */
export function curl(a: Tensor, dimension: number): Tensor {
  if (a.shape.length === 2) return stack(unstack(a).map((row) => curl(row, dimension)));
  const { components } = grad(a, dimension);
  const turn = (i: number, j: number): Scalar =>
    subtract(components[j * dimension + i], components[i * dimension + j]);
  if (dimension === 2 && a.shape.length === 0)
    return vector([components[1], negate(components[0])]);
  if (dimension === 2 && sameShape(a.shape, [2])) return scalar(turn(0, 1));
  if (dimension === 3 && sameShape(a.shape, [3]))
    return vector([turn(1, 2), turn(2, 0), turn(0, 1)]);
  throw new ShapeError("it needs a vector of the mesh's dimension or, in 2D, a scalar");
}

/** Reads every value that has no side yet from the given one. */
export function restriction(side: SideName): (root: Scalar) => Scalar {
  return substitution((terminal) => {
    switch (terminal.kind) {
      case "normal": {
        if (terminal.side !== undefined) return undefined;
        const outward = leaf({ ...terminal, side: "+" });
        return side === "+" ? outward : negate(outward);
      }
      case "function":
      case "size":
      case "vertex":
      case "membership":
        return terminal.side === undefined ? leaf({ ...terminal, side }) : undefined;
      default:
        return undefined;
    }
  });
}
