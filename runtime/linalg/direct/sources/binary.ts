import compile from "watr/compile";
import { extendAddSource } from "../../dense/extend-add.ts";
import { FRONT, pivotLayout, WORK } from "../../dense/front.ts";
import { pivotingSource } from "../../dense/pivoting.ts";
import { DOUBLE, type Precision, SINGLE } from "../../dense/precision.ts";
import { productSource } from "../../dense/products.ts";
import { triangularSource } from "../../dense/triangular.ts";
import { updateSource } from "../../dense/updates.ts";
import { vectorSource } from "../../dense/vectors.ts";
import { CUT_SOURCE, SWEEP } from "../../ordering/cuts.ts";
import { CUTTER, DISSECTION, DISSECTION_SOURCE } from "../../ordering/dissection.ts";
import { GRAPH, GRAPH_SOURCE } from "../../ordering/graph.ts";
import { CANDIDATE, MINIMUM_DEGREE_SOURCE } from "../../ordering/minimum-degree.ts";
import { ARC, SEPARATOR_SOURCE, VERTEX } from "../../ordering/separator.ts";
import { TREE, TREE_SOURCE } from "../../ordering/tree.ts";
import type { Layout } from "../language/records.ts";
import { translate } from "../language/translate.ts";
import { MATRIX, MATRIX_SOURCE } from "./matrix.ts";
import { FACTORS, multifrontalSource } from "./multifrontal.ts";
import { COUPLING, PATTERN, PATTERN_SOURCE } from "./pattern.ts";
import { SCALING, SCALING_SOURCE } from "./scaling.ts";
import { STRUCTURE_SOURCE } from "./structure.ts";
import { SUBSTITUTION_SOURCE } from "./substitution.ts";

/** The kernels that find patterns, those that analyse and scale, and those that factorise in either precision. */
export const MODULE_NAMES = ["pattern", "general", "single", "double"] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

/** Assembles one of the solver's modules. The build replaces this file by its results. */
export function solverBinary(name: ModuleName): Uint8Array<ArrayBuffer> {
  if (name === "pattern") return assembled(PATTERN_SOURCE, [COUPLING, PATTERN], DOUBLE);
  const precision = name === "single" ? SINGLE : DOUBLE;
  const sources = name === "general" ? generalSources() : factorSources(precision);
  const layouts = [
    ...[GRAPH, DISSECTION, CUTTER, SWEEP, VERTEX, ARC, CANDIDATE, TREE],
    ...[pivotLayout(precision), FRONT, WORK, MATRIX, SCALING, FACTORS],
  ];
  return assembled(sources.join("\n"), layouts, precision);
}

function assembled(
  source: string,
  layouts: readonly Layout[],
  { aliases }: Precision,
): Uint8Array<ArrayBuffer> {
  return new Uint8Array(compile(translate(source, layouts, aliases)));
}

function generalSources(): string[] {
  return [
    vectorSource(DOUBLE),
    GRAPH_SOURCE,
    DISSECTION_SOURCE,
    CUT_SOURCE,
    SEPARATOR_SOURCE,
    MINIMUM_DEGREE_SOURCE,
    TREE_SOURCE,
    MATRIX_SOURCE,
    SCALING_SOURCE,
    STRUCTURE_SOURCE,
  ];
}

function factorSources(precision: Precision): string[] {
  return [
    vectorSource(precision),
    productSource(precision),
    triangularSource(precision),
    pivotingSource(precision),
    updateSource(precision),
    extendAddSource(precision),
    multifrontalSource(precision),
    SUBSTITUTION_SOURCE,
  ];
}
