import type { Integral } from "../../runtime/description.ts";
import type { PointTable } from "../../runtime/kernel.ts";
import type { Product } from "../symbolic/analysis/factorise.ts";
import type { Field } from "../symbolic/field.ts";
import type { Scalar } from "../symbolic/graph.ts";

export type Rule = PointTable["rule"];

/** All that one kernel integrates with one rule. */
export interface JobTerm {
  readonly rule: Rule;
  /** For a matrix, the residual's integrand, of which `products` is the derivative. */
  readonly integrand: Scalar;
  readonly products: readonly Product[];
}

/** The equations for `field` on one cell. Their element matrices are those of `Integral.uses`. */
export interface LocalProblem {
  readonly field: Field;
  readonly tests: readonly Field[];
  /** It acts on test functions, so those matrices hold its equations in their columns. */
  readonly ofTests: boolean;
}

/** A checked integral or formula, still in physical space, for which kernels are wanted. */
export interface KernelJob {
  readonly integral: Integral;
  /** A "sample" is not integrated: it has one term for each of the formula's components. */
  readonly kind: "sample" | "number" | "vector" | "matrix";
  readonly terms: readonly JobTerm[];
  /** For each terminal that is read from a side, that side's index in `integral.sides`. */
  readonly sideOf: ReadonlyMap<Scalar, number>;
  readonly description: readonly string[];
  /** Takes the place of the terms. */
  readonly local?: LocalProblem;
  /** By field, the operators that take locals out of the result. */
  readonly operators?: ReadonlyMap<string, Integral>;
  /** The result is read by other kernels, and not assembled. */
  readonly kept?: boolean;
}
