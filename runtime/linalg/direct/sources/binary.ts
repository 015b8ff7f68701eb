import compile from "watr/compile";
import { EXTEND_ADD_SOURCE } from "../../dense/extend-add.ts";
import { FRONT, PIVOT, WORK } from "../../dense/front.ts";
import { PIVOTING_SOURCE } from "../../dense/pivoting.ts";
import { PRODUCT_SOURCE } from "../../dense/products.ts";
import { TRIANGULAR_SOURCE } from "../../dense/triangular.ts";
import { UPDATE_SOURCE } from "../../dense/updates.ts";
import { VECTOR_SOURCE } from "../../dense/vectors.ts";
import { CUT_SOURCE, SWEEP } from "../../ordering/cuts.ts";
import { CUTTER, DISSECTION, DISSECTION_SOURCE } from "../../ordering/dissection.ts";
import { GRAPH, GRAPH_SOURCE } from "../../ordering/graph.ts";
import { CANDIDATE, MINIMUM_DEGREE_SOURCE } from "../../ordering/minimum-degree.ts";
import { ARC, SEPARATOR_SOURCE, VERTEX } from "../../ordering/separator.ts";
import { TREE, TREE_SOURCE } from "../../ordering/tree.ts";
import { translate } from "../language/translate.ts";
import { MATRIX, MATRIX_SOURCE } from "./matrix.ts";
import { FACTORS, MULTIFRONTAL_SOURCE } from "./multifrontal.ts";
import { SCALING, SCALING_SOURCE } from "./scaling.ts";
import { STRUCTURE_SOURCE } from "./structure.ts";
import { SUBSTITUTION_SOURCE } from "./substitution.ts";

/** The module that holds all the solver's kernels. The build replaces this by its result. */
export function solverBinary(): Uint8Array<ArrayBuffer> {
  const ordering = [
    GRAPH_SOURCE,
    DISSECTION_SOURCE,
    CUT_SOURCE,
    SEPARATOR_SOURCE,
    MINIMUM_DEGREE_SOURCE,
    TREE_SOURCE,
  ];
  const dense = [
    VECTOR_SOURCE,
    PRODUCT_SOURCE,
    TRIANGULAR_SOURCE,
    PIVOTING_SOURCE,
    UPDATE_SOURCE,
    EXTEND_ADD_SOURCE,
  ];
  const sparse = [
    MATRIX_SOURCE,
    SCALING_SOURCE,
    STRUCTURE_SOURCE,
    MULTIFRONTAL_SOURCE,
    SUBSTITUTION_SOURCE,
  ];
  const layouts = [
    ...[GRAPH, DISSECTION, CUTTER, SWEEP, VERTEX, ARC, CANDIDATE, TREE],
    ...[PIVOT, FRONT, WORK, MATRIX, SCALING, FACTORS],
  ];
  const source = [...ordering, ...dense, ...sparse].join("\n");
  return new Uint8Array(compile(translate(source, layouts)));
}
