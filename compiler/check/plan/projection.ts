/** `project`: a local problem onto a space without continuity, and a global one otherwise. */
import { InputError, type Place } from "../../../runtime/errors.ts";
import { isTest } from "../../symbolic/analysis/linearity.ts";
import type { Support } from "../../symbolic/field.ts";
import { plainMeasure } from "../../symbolic/form.ts";
import { terminalsOf } from "../../symbolic/graph.ts";
import { subtract } from "../../symbolic/scalar.ts";
import {
  combine,
  describeShape,
  inner,
  isPlainZero,
  sameShape,
  shaped,
  type Tensor,
} from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { fieldTensor } from "../values/convert.ts";
import { declareField, localSpace, spaceOn } from "../values/spaces.ts";
import type { SpaceValue } from "../values/value.ts";
import { defineLocal, inferredSupport, register } from "./definition.ts";
import { isSingleValued } from "./placement.ts";
import { requiredFunctions } from "./support.ts";

function isCellwise({ parts }: SpaceValue): boolean {
  return parts.every(({ element, broken, carrier }) => {
    return (
      typeof carrier === "string" &&
      (broken || element.family === "DG" || element.family === "Bubble")
    );
  });
}

export function project(
  checker: Checker,
  given: Tensor,
  target: SpaceValue,
  degree?: number,
): Tensor {
  const value = isPlainZero(given) ? shaped(given, target.shape) : given;
  const onScalars = target.shape.length === 0 && value.shape.length > 0;
  if (!sameShape(value.shape, target.shape)) {
    throw new InputError(
      `cannot project a ${describeShape(value.shape)} onto a space of ${describeShape(target.shape)}` +
        (onScalars ? "; use `vector(…)` or `tensor(…)` of the space" : ""),
    );
  }
  const { cells } = inferredSupport(checker, value.components);
  const onFacets = target.parts[0].carrier !== "cells";
  const local = isCellwise(target);
  const whole =
    cells === undefined ? target : spaceOn(checker, target, { kind: "region", region: cells });
  const field = declareField(checker, {
    label: checker.subject ?? "projection",
    role: "derived",
    space: local ? localSpace(checker, whole, facetSupport(checker, value)) : whole,
    ...(local && onFacets && isSingleValued(value.components) ? { continuous: true } : {}),
  });
  const over = onFacets ? (local ? "cellBoundaries" : "facets") : "cells";
  const difference = combine(fieldTensor(field, "value"), value, subtract);
  const [integrand] = inner(difference, fieldTensor(field, "test")).components;
  const { place } = checker;
  const terms = [{ integrand, measure: { ...plainMeasure(over), rule: degree }, place }];
  if (local) return defineLocal(checker, { field, tests: [field], terms, place });
  if (terminalsOf(value.components).some(isTest)) throw globalProjectionError(place);
  return register(checker, { kind: "global", field, tests: [field], terms, place });
}

function facetSupport(checker: Checker, value: Tensor): Support {
  const facets = requiredFunctions(value.components).map(({ field }) => field.support.facets);
  return { facets: checker.regions.intersection(facets) };
}

export function globalProjectionError(place: Place): InputError {
  return new InputError(
    "a projection onto a continuous space is a global solve, of known data only; " +
      "make it a further unknown with its own equation, or project onto `DG`",
    place,
  );
}
