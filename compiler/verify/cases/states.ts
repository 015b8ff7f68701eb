/** Random values for the fields on an entity. */
import { type Element, referenceCell } from "../../../runtime/element/index.ts";
import { range } from "../basis/geometry.ts";
import { type Functions, functionsKey, type State } from "../interpreter/entity.ts";
import type { Random } from "./random.ts";

/** "positive" stays clear of 0 and 1, for forms with logarithms, roots and quotients. */
export type StateKind = "zero" | "positive" | "random";

const RANGES: Readonly<Record<StateKind, readonly [number, number]>> = {
  zero: [0, 0],
  positive: [0.45, 0.65],
  random: [-1, 1],
};

export function randomCoefficients(kind: StateKind, count: number, random: Random): number[] {
  return random.list(count, ...RANGES[kind]);
}

/** Only the shared entities of a mapped element on a quadrilateral or hexahedron can be reversed. */
function randomSigns({ shape, mapping, entityDofs }: Element, random: Random): number[] {
  const cell = referenceCell(shape);
  return entityDofs.flatMap(({ dimension, count }) => {
    const isSigned = !cell.simplex && mapping !== "identity" && dimension < cell.dimension;
    const sign = isSigned && random.below(2) === 1 ? -1 : 1;
    return range(count).map(() => sign);
  });
}

export function remembered<Value>(
  draw: (functions: Functions, element: Element) => Value,
): (functions: Functions, element: Element) => Value {
  const known = new Map<string, Value>();
  return (functions, element) => {
    const key = functionsKey(functions);
    const value = known.get(key) ?? draw(functions, element);
    known.set(key, value);
    return value;
  };
}

export function randomState(
  kindOf: (field: string) => StateKind,
  number: State["number"],
  random: Random,
): State {
  return {
    number,
    coefficients: remembered((functions, { size }) =>
      randomCoefficients(kindOf(functions.field), size, random.stream(functionsKey(functions))),
    ),
    signs: remembered((functions, element) =>
      randomSigns(element, random.stream(`signs ${functionsKey(functions)}`)),
    ),
    isIn: (region, view) => random.stream(`in ${region} ${view.key}`).below(2) === 1,
  };
}
