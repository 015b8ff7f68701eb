/** Indexing, slicing and attributes. */
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { nablaGrad } from "../../symbolic/calculus.ts";
import { constant } from "../../symbolic/graph.ts";
import { type Notation, printNotation } from "../../symbolic/notation.ts";
import { apply, select } from "../../symbolic/scalar.ts";
import {
  combine,
  isPlainZero,
  mapComponents,
  range,
  scalar,
  shaped,
  stack,
  type Tensor,
  transpose,
  unstack,
} from "../../symbolic/tensor.ts";
import type { Name } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { isNumeric, requireUniform, toInteger, toScalar, toTensor } from "../values/convert.ts";
import {
  entryAt,
  extentsOf,
  freeIndicesOf,
  noteExtent,
  overIndices,
  pointwise,
} from "../values/indexed.ts";
import { describe, list, notationOf, tuple, type Value } from "../values/value.ts";
import { equality } from "./logic.ts";

interface Slice {
  readonly kind: "slice";
  readonly start?: Value;
  readonly stop?: Value;
  readonly step?: Value;
}

export type Subscript = Value | Slice;

function slicePositions(checker: Checker, slice: Slice, length: number): number[] {
  const step = slice.step ? toInteger(checker, slice.step) : 1;
  if (step === 0) throw new InputError("a slice's step cannot be 0");
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  function bound(value: Value | undefined, otherwise: number): number {
    if (value === undefined) return otherwise;
    const given = toInteger(checker, value);
    return Math.min(highest, Math.max(lowest, given < 0 ? given + length : given));
  }
  const start = bound(slice.start, step > 0 ? lowest : highest);
  const stop = bound(slice.stop, step > 0 ? highest : lowest);
  return range(Math.max(0, Math.ceil((stop - start) / step))).map((count) => start + count * step);
}

function position(checker: Checker, index: Value, length: number): number {
  const given = toInteger(checker, index);
  if (given >= -length && given < length) return given < 0 ? given + length : given;
  throw new InputError(
    `index ${given} is out of range: there are ${length} entries, counted from 0`,
  );
}

/** An index that is computed during the run picks by a chain of selections. */
function pickedAtRunTime(entries: readonly Tensor[], index: Value): Tensor {
  const wanted = requireUniform(toScalar(index));
  return entries.reduceRight(
    (rest, entry, candidate) => {
      const chosen = apply("equal", wanted, constant(candidate));
      return combine(entry, rest, (a, b) => select(chosen, a, b));
    },
    mapComponents(entries[0], () => constant(Number.NaN)),
  );
}

function isKnown(checker: Checker, subscript: Subscript): boolean {
  if (subscript.kind === "slice") return true;
  return subscript.kind !== "index" && checker.params.decides(toScalar(subscript));
}

function pick(checker: Checker, target: Tensor, subscripts: readonly Subscript[]): Tensor {
  const [first, ...rest] = subscripts;
  if (first === undefined) return target;
  const entries = unstack(target).map((entry) => pick(checker, entry, rest));
  if (first.kind === "slice") {
    const positions = slicePositions(checker, first, entries.length);
    if (positions.length === 0) throw new InputError("this slice of a tensor is empty");
    return stack(positions.map((index) => entries[index]));
  }
  if (isKnown(checker, first)) return entries[position(checker, first, entries.length)];
  checker.params.wish(toScalar(first));
  return pickedAtRunTime(entries, first);
}

function indexTensor(checker: Checker, target: Value, subscripts: readonly Subscript[]): Value {
  const { shape } = toTensor(entryAt(target, new Map()));
  if (subscripts.length > shape.length) {
    const what = describe(entryAt(target, new Map()));
    throw new InputError(
      shape.length === 0
        ? "a scalar has no components; the coordinates, for one, are `x`, `y` and `z`"
        : `this is ${what}, so give it ${shape.length === 1 ? "one index" : `${shape.length} indices`}`,
    );
  }
  const extents = extentsOf([target]);
  const uses = [...freeIndicesOf(target)];
  for (const [axis, subscript] of subscripts.entries()) {
    if (subscript.kind !== "index") continue;
    noteExtent(extents, subscript, shape[axis]);
    uses.push(subscript);
  }
  return overIndices(uses, extents, (at) => {
    const fixed = subscripts.map((one) => (one.kind === "index" ? scalar(at.get(one) ?? 0) : one));
    return pick(checker, toTensor(entryAt(target, at)), fixed);
  });
}

function printSubscripts(subscripts: readonly Subscript[]): string {
  const print = (value: Value | undefined): string =>
    value ? printNotation(notationOf(value)) : "";
  return subscripts
    .map((one) => (one.kind === "slice" ? `${print(one.start)}:${print(one.stop)}` : print(one)))
    .join(", ");
}

export function suffixed(operand: Value, suffix: string): Notation {
  return { kind: "suffix", operand: notationOf(operand), suffix };
}

function lookUpKey(checker: Checker, dict: Value & { kind: "dict" }, key: Value): Value {
  const matches = ([candidate]: readonly [Value, Value]): boolean =>
    checker.params.decide(equality(checker, candidate, key)) !== 0;
  const found = dict.entries.findLast(matches);
  if (found !== undefined) return found[1];
  const print = (value: Value): string =>
    value.kind === "text" ? JSON.stringify(value.value) : printNotation(notationOf(value));
  const keys = dict.entries.map(([candidate]) => print(candidate)).join(", ");
  const isNumber = key.kind === "tensor" && key.shape.length === 0;
  const wanted = isNumber ? checker.params.decide(key.components[0]) : print(key);
  throw new InputError(`there is no key ${wanted} here; choose one of ${keys}`);
}

export function indexInto(
  checker: Checker,
  target: Value,
  subscripts: readonly Subscript[],
): Value {
  const [first, ...rest] = subscripts;
  if (target.kind === "dict" && first.kind !== "slice") {
    const items = subscripts.filter((subscript) => subscript.kind !== "slice");
    return lookUpKey(checker, target, rest.length === 0 ? first : tuple(items));
  }
  const isSequence = target.kind === "list" || target.kind === "tuple";
  if (isSequence && rest.length === 0 && isKnown(checker, first)) {
    if (first.kind !== "slice") return target.items[position(checker, first, target.items.length)];
    const positions = slicePositions(checker, first, target.items.length);
    return { kind: target.kind, items: positions.map((index) => target.items[index]) };
  }
  if (!isNumeric(target) && target.kind !== "indexed") {
    if (isSequence && first.kind === "tensor") toInteger(checker, first);
    throw new InputError(`${describe(target)} cannot be indexed like this`);
  }
  const notation = suffixed(target, `[${printSubscripts(subscripts)}]`);
  const whole =
    target.kind === "tensor" && isPlainZero(target)
      ? shaped(
          target,
          subscripts.map(() => checker.dimension),
        )
      : target;
  return { ...indexTensor(checker, whole, subscripts), notation };
}

/** `w.dx(i, j)` */
export function partialDerivative(checker: Checker, target: Value, axes: readonly Value[]): Value {
  const derivative = axes.reduce((value, axis) => {
    const all = pointwise([value], ([entry]) => nablaGrad(toTensor(entry), checker.dimension));
    return indexTensor(checker, all, [axis]);
  }, target);
  return { ...derivative, notation: suffixed(target, `.dx(${printSubscripts(axes)})`) };
}

function method(name: string, invoke: (args: readonly Value[]) => Value): Value {
  return { kind: "function", name, invoke: (_, { positional }) => invoke(positional) };
}

export function attributeOf(checker: Checker, target: Value, { name, place }: Name): Value {
  if (target.kind === "dict") {
    const { entries } = target;
    if (name === "items") return method(name, () => list(entries.map(tuple)));
    if (name === "keys") return method(name, () => list(entries.map(([key]) => key)));
    if (name === "values") return method(name, () => list(entries.map(([, value]) => value)));
  } else if (isNumeric(target) || target.kind === "indexed") {
    if (name === "dx") return method(name, (axes) => partialDerivative(checker, target, axes));
    if (name === "shape" || name === "ufl_shape") return tuple(toTensor(target).shape.map(scalar));
    if (name === "T") {
      const matrix = toTensor(target);
      if (isPlainZero(matrix)) return matrix;
      if (matrix.shape.length !== 2) {
        throw new InputError(
          `only a matrix has a transpose, but this is ${describe(matrix)}`,
          place,
        );
      }
      return { ...transpose(matrix), notation: suffixed(target, ".T") };
    }
  }
  const known = target.kind === "dict" ? ["items", "keys", "values"] : ["T", "dx", "shape"];
  const remedy =
    name === "append" ? "; build the list with a comprehension" : didYouMean(name, known);
  throw new InputError(`${describe(target)} has no \`.${name}\`${remedy}`, place);
}
