import compile from "watr/compile";
import { COUPLING, PATTERN, PATTERN_SOURCE } from "../assembly/matrix/pattern-source.ts";
import { extendAddSource } from "../linalg/dense/extend-add.ts";
import { FRONT, pivotLayout, WORK } from "../linalg/dense/front.ts";
import { pivotingSource } from "../linalg/dense/pivoting.ts";
import { DOUBLE, type Precision, SINGLE } from "../linalg/dense/precision.ts";
import { productSource } from "../linalg/dense/products.ts";
import { triangularSource } from "../linalg/dense/triangular.ts";
import { updateSource } from "../linalg/dense/updates.ts";
import { vectorSource } from "../linalg/dense/vectors.ts";
import { MATRIX, MATRIX_SOURCE } from "../linalg/direct/sources/matrix.ts";
import { FACTORS, multifrontalSource } from "../linalg/direct/sources/multifrontal.ts";
import { SCALING, SCALING_SOURCE } from "../linalg/direct/sources/scaling.ts";
import { STRUCTURE_SOURCE } from "../linalg/direct/sources/structure.ts";
import { SUBSTITUTION_SOURCE } from "../linalg/direct/sources/substitution.ts";
import { CUT_SOURCE, SWEEP } from "../linalg/ordering/cuts.ts";
import { CUTTER, DISSECTION, DISSECTION_SOURCE } from "../linalg/ordering/dissection.ts";
import { GRAPH, GRAPH_SOURCE } from "../linalg/ordering/graph.ts";
import { CANDIDATE, MINIMUM_DEGREE_SOURCE } from "../linalg/ordering/minimum-degree.ts";
import { ARC, SEPARATOR_SOURCE, VERTEX } from "../linalg/ordering/separator.ts";
import { TREE, TREE_SOURCE } from "../linalg/ordering/tree.ts";
import type { Layout } from "./language/records.ts";
import { translate } from "./language/translate.ts";

/** Finding patterns; analysing and scaling; and factorising, in either precision. */
export const MODULE_NAMES = ["pattern", "general", "single", "double"] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

/** Assembles one of the runtime's modules. The build replaces this file by its results. */
export function wasmBinary(name: ModuleName): Uint8Array<ArrayBuffer> {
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
