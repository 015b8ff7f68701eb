/** Where a formula exists: the intersection of its fields' regions. */
import type { Region } from "../../../runtime/description.ts";
import { livesOnFacets } from "../../symbolic/field.ts";
import { type Measure, plainMeasure } from "../../symbolic/form.ts";
import { type Leaf, postorder, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import type { FunctionTerminal, Terminal } from "../../symbolic/terminal.ts";

function isPiecewise(node: Scalar): boolean {
  if (node.kind !== "operation" || node.operator !== "select") return false;
  const [condition] = node.operands;
  const tested = condition.kind === "operation" ? condition.operands[1] : undefined;
  return tested?.kind === "terminal" && tested.terminal.kind === "membership";
}

/** The terminals that are needed wherever the roots are: all but those inside a `piecewise`. */
export function requiredLeaves(roots: readonly Scalar[]): Leaf[] {
  return postorder(roots, isPiecewise).filter((node) => node.kind === "terminal");
}

export function requiredFunctions(roots: readonly Scalar[]): FunctionTerminal[] {
  return requiredLeaves(roots).flatMap(({ terminal }) =>
    terminal.kind === "function" ? [terminal] : [],
  );
}

/** Regions of cells and of facets, whose intersection is where the roots exist. */
export function supportRegions(roots: readonly Scalar[]): Region[] {
  const regions = requiredFunctions(roots).flatMap(({ field }) => {
    const region = livesOnFacets(field) ? field.support.facets : field.support.cells;
    return region === undefined ? [] : [region];
  });
  return [...new Set(regions)];
}

export function needsFacet(terminal: Terminal): boolean {
  switch (terminal.kind) {
    case "function":
      return livesOnFacets(terminal.field) || terminal.side !== undefined;
    case "normal":
    case "localFacet":
      return true;
    case "vertex":
      return terminal.side !== undefined;
    case "size":
      return terminal.size.startsWith("facet") || terminal.side !== undefined;
    case "membership":
      return terminal.region.of === "facets" || terminal.side !== undefined;
    default:
      return false;
  }
}

/** The measure of a norm, mean or sample: over facets if the region or the formula asks for that. */
export function measureFor(roots: readonly Scalar[], regions: readonly Region[]): Measure {
  const onFacets = regions.some(({ of }) => of === "facets") || terminalsOf(roots).some(needsFacet);
  return plainMeasure(onFacets ? "facets" : "cells", regions);
}
