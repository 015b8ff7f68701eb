/** Element families, and the spaces made from them. */
import { type Family, referenceCell } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { range, scalar, sizeOf } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { toInteger } from "../values/convert.ts";
import { simpleSpace, toSpace } from "../values/spaces.ts";
import type { Callable, SpacePart, SpaceValue } from "../values/value.ts";
import { toShape } from "./algebra.ts";
import { type Builtins, builtin } from "./builtin.ts";

function family(name: Family, lowest?: (checker: Checker) => number): Callable {
  return builtin(`${name}(k${lowest ? "?" : ""})`, ({ checker, get, optional }) => {
    const degree = lowest && !optional("k") ? lowest(checker) : toInteger(checker, get("k"));
    const space = simpleSpace(name, degree);
    const vectorial = name === "RT" || name === "BDM" || name === "Nedelec";
    return vectorial ? { ...space, shape: [checker.dimension] } : space;
  });
}

function lowestBubble({ signature }: Checker): number {
  return referenceCell(signature.shapes[0]).simplex ? signature.dimension + 1 : 2;
}

function copies(space: SpaceValue, shape: readonly number[]): SpaceValue {
  const size = sizeOf(space.shape);
  const parts = range(sizeOf(shape)).flatMap((copy) =>
    space.parts.map((part) => ({ ...part, component: copy * size + part.component })),
  );
  return { ...space, shape: [...shape, ...space.shape], parts };
}

function copying(name: string, rank: number, ofRank: number): Callable {
  return builtin(`${name}(space, size?)`, ({ checker, get, optional }) => {
    const space = toSpace(checker, get("space"));
    if (space.shape.length !== ofRank) {
      const remedy =
        ofRank === 0 ? "`RT` is a vector already, and `rows(RT(0))` a tensor" : "use `tensor`";
      throw new InputError(
        `\`${name}\` needs a space of ${ofRank === 0 ? "scalars" : "vectors"}; ${remedy}`,
      );
    }
    const size = optional("size") ?? scalar(checker.dimension);
    const extents = range(rank).map(() => size);
    return copies(space, toShape(checker, extents));
  });
}

/** The dimension of the entities that hold all of the part's dofs, if there is one. */
function homeDimension({ element, carrier }: SpacePart, dimension: number): number | undefined {
  if (carrier !== "cells") return element.family === "DG" ? dimension - 1 : undefined;
  if (element.family === "EdgeBubble") return 1;
  return element.family === "FacetBubble" || element.family === "CR" ? dimension - 1 : undefined;
}

function directed(direction: "normal" | "tangential"): Callable {
  return builtin(`${direction}(space)`, ({ checker, get }) => {
    const space = toSpace(checker, get("space"));
    const { dimension, shapes } = checker.signature;
    const home = direction === "normal" ? dimension - 1 : 1;
    const fits = space.parts.every((part) => homeDimension(part, dimension) === home);
    if (!fits || space.shape.length > 0 || !shapes.some((shape) => referenceCell(shape).simplex)) {
      const example =
        direction === "normal" ? "facets, such as `FacetBubble`" : "edges, such as `EdgeBubble`";
      throw new InputError(
        `\`${direction}\` needs triangles or tetrahedra, and scalar functions that belong to ${example}`,
      );
    }
    return {
      ...space,
      shape: [dimension],
      parts: space.parts.map((part) => ({ ...part, direction })),
    };
  });
}

export const SPACES: Builtins = [
  ...(["P", "DG", "RT", "BDM", "Nedelec"] as const).map((name) => family(name)),
  family("CR", () => 1),
  family("Real", () => 0),
  family("Bubble", lowestBubble),
  family("FacetBubble", (checker) => checker.dimension),
  family("EdgeBubble", () => 2),
  builtin("Trace(k)", ({ checker, get }) =>
    simpleSpace("DG", toInteger(checker, get("k")), "facets"),
  ),
  copying("vector", 1, 0),
  copying("tensor", 2, 0),
  copying("rows", 1, 1),
  builtin("broken(space)", ({ checker, get }) => {
    const space = toSpace(checker, get("space"));
    return { ...space, parts: space.parts.map((part) => ({ ...part, broken: true })) };
  }),
  directed("normal"),
  directed("tangential"),
];
