/** Measures, and sums of integrals. */
import type { Domain, Region } from "../../runtime/description.ts";
import type { Place } from "../../runtime/errors.ts";
import { type Scalar, ZERO } from "./graph.ts";
import type { Notation } from "./notation.ts";

export interface Measure {
  readonly kind: "measure";
  readonly over: Domain["kind"];
  /** It covers their intersection. */
  readonly regions: readonly Region[];
  readonly rule?: number | "vertex";
  /** As the form wrote it. */
  readonly text: string;
}

export interface Term {
  readonly integrand: Scalar;
  readonly measure: Measure;
  readonly place: Place;
  readonly notation?: Notation;
}

export interface Form {
  readonly kind: "form";
  readonly terms: readonly Term[];
  /** A number added to the integrals, as in the condition `integral(p*dx) - 1 == 0`. */
  readonly offset: Scalar;
}

export function form(terms: readonly Term[]): Form {
  return { kind: "form", terms, offset: ZERO };
}

const MEASURE_NAMES: Readonly<Record<Domain["kind"], string>> = {
  cells: "dx",
  boundary: "ds",
  interior: "dS",
  cellBoundaries: "dK",
  facets: "(ds + dS)",
};

export function plainMeasure(over: Domain["kind"], regions: readonly Region[] = []): Measure {
  return { kind: "measure", over, regions, text: MEASURE_NAMES[over] };
}

export function mapIntegrands(terms: readonly Term[], rule: (root: Scalar) => Scalar): Term[] {
  return terms.map((term) => ({ ...term, integrand: rule(term.integrand) }));
}

export function integrandsOf(terms: readonly Term[]): Scalar[] {
  return terms.map((term) => term.integrand);
}
