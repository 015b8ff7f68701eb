/** Index notation: values with free indices, and the sum over a repeated one. */
import { InputError } from "../../../runtime/errors.ts";
import { add } from "../../symbolic/scalar.ts";
import { combine, range, sizeOf, stack, type Tensor } from "../../symbolic/tensor.ts";
import { toTensor } from "./convert.ts";
import type { FreeIndex, Indexed, Value } from "./value.ts";

type Assignment = ReadonlyMap<FreeIndex, number>;
export type Extents = Map<FreeIndex, number>;

export function noteExtent(extents: Extents, index: FreeIndex, extent: number): void {
  const known = extents.get(index) ?? extent;
  if (known !== extent) {
    throw new InputError(`\`${index.name}\` runs over both ${known} and ${extent} entries`);
  }
  extents.set(index, extent);
}

function assignments(indices: readonly FreeIndex[], extents: Extents): Assignment[] {
  return indices.reduce<Assignment[]>(
    (partial, index) =>
      partial.flatMap((fixed) =>
        range(extents.get(index) ?? 0).map((value) => new Map([...fixed, [index, value]])),
      ),
    [new Map()],
  );
}

export function entryAt(value: Value, assignment: Assignment): Value {
  if (value.kind !== "indexed") return value;
  const position = value.indices.reduce(
    (partial, index, axis) => partial * value.extents[axis] + (assignment.get(index) ?? 0),
    0,
  );
  return value.entries[position];
}

export function extentsOf(values: readonly Value[]): Extents {
  const extents: Extents = new Map();
  for (const value of values) {
    if (value.kind !== "indexed") continue;
    for (const [axis, index] of value.indices.entries()) {
      noteExtent(extents, index, value.extents[axis]);
    }
  }
  return extents;
}

export function freeIndicesOf(value: Value): readonly FreeIndex[] {
  return value.kind === "indexed" ? value.indices : [];
}

/** Evaluates `rule` for every assignment, summing over the indices that `uses` lists twice. */
export function overIndices(
  uses: readonly FreeIndex[],
  extents: Extents,
  rule: (assignment: Assignment) => Value,
): Tensor | Indexed {
  const all = [...extents.keys()];
  const summed = all.filter((index) => uses.indexOf(index) !== uses.lastIndexOf(index));
  const indices = all.filter((index) => !summed.includes(index));
  const entries = assignments(indices, extents).map((free) =>
    assignments(summed, extents)
      .map((bound) => toTensor(rule(new Map([...free, ...bound]))))
      .reduce((total, term) => combine(total, term, add)),
  );
  if (indices.length === 0) return entries[0];
  return {
    kind: "indexed",
    indices,
    extents: indices.map((one) => extents.get(one) ?? 0),
    entries,
  };
}

/** Applies a rule for plain values to values that may have free indices. */
export function pointwise(values: readonly Value[], rule: (values: Value[]) => Value): Value {
  const extents = extentsOf(values);
  if (extents.size === 0) return rule([...values]);
  return overIndices([], extents, (at) => rule(values.map((value) => entryAt(value, at))));
}

/** Turns free indices into leading axes. */
export function asTensor(value: Value, indices: readonly FreeIndex[]): Value {
  const extents = extentsOf([value]);
  const missing = indices.find((index) => !extents.has(index));
  if (missing !== undefined) throw new InputError(`\`${missing.name}\` is not a free index here`);
  const shape = indices.map((index) => extents.get(index) ?? 0);
  const rest: Extents = new Map([...extents].filter(([index]) => !indices.includes(index)));
  return overIndices([], rest, (free) => {
    const entries = assignments(indices, extents).map((bound) =>
      toTensor(entryAt(value, new Map([...free, ...bound]))),
    );
    const stacked = stack(entries);
    if (entries.length !== sizeOf(shape)) throw new InputError("an index is listed twice");
    return { ...stacked, shape: [...shape, ...stacked.shape.slice(1)] };
  });
}
