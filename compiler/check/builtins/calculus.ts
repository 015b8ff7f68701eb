/** Geometry, derivatives, sides and measures. */
import { InputError } from "../../../runtime/errors.ts";
import { AXIS_NAMES } from "../../names.ts";
import * as calculus from "../../symbolic/calculus.ts";
import { partial, spatial } from "../../symbolic/differentiate.ts";
import { plainMeasure } from "../../symbolic/form.ts";
import { constant, leaf, leavesOf, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import { printNotation, text } from "../../symbolic/notation.ts";
import { add, apply, negate, select, subtract } from "../../symbolic/scalar.ts";
import * as algebra from "../../symbolic/tensor.ts";
import { combine, mapComponents, scalar, type Tensor } from "../../symbolic/tensor.ts";
import type { SizeName } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { partialDerivative } from "../expressions/access.ts";
import { LIMITS } from "../limits.ts";
import { mismatch, toInteger, toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { toRegion } from "../values/regions.ts";
import {
  type Callable,
  deferred,
  describe,
  notationOf,
  tuple,
  type Value,
} from "../values/value.ts";
import { type Builtins, builtin, onTensors, variadic } from "./builtin.ts";

function named(name: string, value: Tensor): readonly [string, Value] {
  return [name, { ...value, notation: text(name) }];
}

function sizeOf(size: SizeName): Tensor {
  return scalar(leaf({ kind: "size", size }));
}

function coordinate(axis: number): Scalar {
  return leaf({ kind: "coordinate", axis });
}

function tangent(checker: Checker): Tensor {
  if (checker.dimension !== 2) {
    throw new InputError(
      "`tangent` exists in 2D only; the tangential part of w is w - dot(w, n)*n",
    );
  }
  const [first, second] = calculus.normal(2).components;
  return algebra.vector([negate(second), first]);
}

function derivative(name: string, rule: (a: Tensor, dimension: number) => Tensor): Callable {
  return onTensors(`${name}(a)`, ([a], { dimension }) => {
    if (algebra.isPlainZero(a)) return a;
    const tooLarge = a.components.length * dimension > LIMITS.tensorSize;
    const orders = terminalsOf(a.components).map((one) =>
      one.kind === "function" ? one.axes.length : 0,
    );
    if (tooLarge || orders.some((order) => order >= LIMITS.derivativeOrder)) {
      throw new InputError(
        `a field has at most ${LIMITS.derivativeOrder} derivatives in one formula`,
      );
    }
    return rule(a, dimension);
  });
}

function side(a: Tensor, name: "+" | "-"): Tensor {
  return mapComponents(a, calculus.restriction(name));
}

/** a⁺ − a⁻, or with a normal a⁺n⁺ + a⁻n⁻, contracted unless `a` is a scalar. */
function jump(a: Tensor, n: Tensor | undefined): Tensor {
  if (n === undefined) return combine(side(a, "+"), side(a, "-"), subtract);
  const flux = a.shape.length === 0 ? algebra.outer(a, n) : algebra.dot(a, n);
  return combine(side(flux, "+"), side(flux, "-"), add);
}

let markers = 0;
/** What `variable` has added to each of its components. */
const markerOf = new WeakMap<Scalar, Scalar>();

function variable(a: Tensor): Tensor {
  return mapComponents(a, (component) => {
    const marker = leaf({ kind: "marker", id: markers++ });
    const marked = add(component, marker);
    markerOf.set(marked, marker);
    return marked;
  });
}

function derivativeBy(by: Scalar): (root: Scalar) => Scalar {
  const marker = markerOf.get(by);
  if (marker !== undefined) return partial(marker);
  if (by.kind === "terminal" && by.terminal.kind === "coordinate") return spatial(by.terminal.axis);
  if (leavesOf([by])[0] === by) return partial(by);
  throw new InputError(
    "`diff` differentiates by a param, a loop variable, a coordinate, a field or a `variable(…)`",
  );
}

function diff(a: Tensor, by: Tensor): Tensor {
  const derivatives = by.components.map(derivativeBy);
  const components = a.components.flatMap((component) =>
    derivatives.map((rule) => rule(component)),
  );
  return algebra.tensor([...a.shape, ...by.shape], components);
}

/** Where no key applies the value is NaN, which the runtime reports if it is ever used. */
function piecewise(checker: Checker, pieces: Value): Tensor {
  if (pieces.kind !== "dict" || pieces.entries.length === 0) {
    throw mismatch('a value for each region, as in {"fluid": 1, "bed": 2}', pieces);
  }
  const values = pieces.entries.map(([, value]) => toTensor(value));
  const { shape } = values.find((value) => !algebra.isPlainZero(value)) ?? values[0];
  let result = mapComponents(algebra.shaped(scalar(0), shape), () => constant(Number.NaN));
  for (const [index, [key]] of pieces.entries.entries()) {
    const value = values[index];
    if (!algebra.isPlainZero(value) && !algebra.sameShape(value.shape, shape)) {
      throw new InputError(
        `the pieces must be alike, but are ${describe(result)} and ${describe(value)}`,
      );
    }
    const region = toRegion(checker, key, { prefer: "cells" });
    const wish = key.kind === "text" ? key.value : printNotation(notationOf(key)).slice(0, 20);
    const member = leaf({ kind: "membership", name: checker.regions.ask(region, wish), region });
    const inside = apply("less", constant(0.5), member);
    result = combine(value, result, (here, elsewhere) => select(inside, here, elsewhere));
  }
  return result;
}

function geometric(name: string, value: (checker: Checker) => Tensor): Callable {
  return builtin(`${name}(mesh?)`, ({ checker }) => value(checker));
}

function freeIndex(name: string): Value {
  return { kind: "index", name };
}

export const CALCULUS: Builtins = [
  ...[...AXIS_NAMES].map((name, axis) => named(name, scalar(coordinate(axis)))),
  ["dim", deferred((checker) => named("dim", scalar(checker.dimension))[1])],
  ["n", deferred((checker) => named("n", calculus.normal(checker.dimension))[1])],
  ["tangent", deferred((checker) => named("tangent", tangent(checker))[1])],
  named("h", sizeOf("cellDiameter")),
  named("cell_volume", sizeOf("cellVolume")),
  named("facet_area", sizeOf("facetArea")),
  named("facet_diameter", sizeOf("facetDiameter")),
  geometric("SpatialCoordinate", ({ dimension }) =>
    algebra.vector(algebra.range(dimension).map(coordinate)),
  ),
  geometric("FacetNormal", ({ dimension }) => calculus.normal(dimension)),
  geometric("CellDiameter", () => sizeOf("cellDiameter")),
  geometric("CellVolume", () => sizeOf("cellVolume")),
  geometric("FacetArea", () => sizeOf("facetArea")),
  ...["i", "j", "k", "l"].map((name) => [name, freeIndex(name)] as const),
  builtin("indices(count)", ({ checker, get }) => {
    const count = Math.min(toInteger(checker, get("count")), LIMITS.listLength);
    return tuple(algebra.range(count).map((index) => freeIndex(`i${index}`)));
  }),
  derivative("grad", calculus.grad),
  derivative("nabla_grad", calculus.nablaGrad),
  derivative("div", calculus.div),
  derivative("nabla_div", calculus.nablaDiv),
  derivative("curl", calculus.curl),
  derivative("rot", calculus.curl),
  onTensors("Dn(a)", ([a], { dimension }) =>
    algebra.dot(calculus.grad(a, dimension), calculus.normal(dimension)),
  ),
  variadic("Dx", (checker, { positional: [target, ...axes] }) => {
    if (axes.length === 0) throw new InputError("`Dx` needs a value and an axis, as in `Dx(u, 0)`");
    return partialDerivative(checker, target, axes);
  }),
  onTensors("variable(a)", ([a]) => variable(a)),
  onTensors("diff(a, by)", ([a, by]) => diff(a, by)),
  builtin("jump(a, n?)", ({ get, optional }) => {
    const n = optional("n");
    return pointwise([get("a")], ([a]) => jump(toTensor(a), n && toTensor(n)));
  }),
  onTensors("avg(a)", ([a]) =>
    algebra.scale(constant(0.5), combine(side(a, "+"), side(a, "-"), add)),
  ),
  onTensors("outside(a)", ([a]) => side(a, "-")),
  builtin("piecewise(pieces)", ({ checker, get }) => piecewise(checker, get("pieces"))),
  ["dx", plainMeasure("cells")],
  ["ds", plainMeasure("boundary")],
  ["dS", plainMeasure("interior")],
  ["dK", plainMeasure("cellBoundaries")],
];
