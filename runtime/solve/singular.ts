/** Explains a singular matrix in the form's own names. */
import type { Discretisation } from "../assembly/discretisation.ts";
import { nearCell } from "../assembly/entities/locations.ts";
import { singularLocalError } from "../assembly/not-finite.ts";
import type { Problem } from "../description.ts";
import { SolveError } from "../errors.ts";
import { SingularBlockError, SingularMatrixError } from "../linalg/index.ts";
import type { Layout } from "./layout.ts";

/** Entries of a null vector below this share of the largest are taken for round-off. */
const NEGLIGIBLE = 1e-5;

function largest(values: Float64Array): number {
  return values.reduce((best, value) => Math.max(best, Math.abs(value)), 0);
}

function isConstant(values: Float64Array): boolean {
  const tolerance = 1e-3 * largest(values);
  return values.every((value) => Math.abs(value - values[0]) <= tolerance);
}

function explain(
  discretisation: Discretisation,
  problem: Problem,
  layout: Layout,
  nullVector: Float64Array,
): string {
  const threshold = NEGLIGIBLE * largest(nullVector);
  const free = layout.stretches
    .filter(({ kind }) => kind !== "local")
    .map((stretch) => ({
      ...stretch,
      ...discretisation.field(stretch.columns[0]),
      mode: nullVector.subarray(stretch.first, stretch.end),
    }))
    .filter(({ mode }) => largest(mode) > threshold);
  const named = free.filter(({ kind }) => kind === "field");
  if (named.length === 0) {
    return "a condition on a mean or an integral repeats another, or holds only fixed values; remove it";
  }
  const names = named.map(({ description }) => `\`${description.label}\``).join(" and ");
  const { label, shape } = named[0].description;
  const constant = named.every(({ space, mode }) =>
    space.parts.every(({ offset, dofMap }) => {
      const part = mode.subarray(offset, offset + dofMap.size);
      return largest(part) <= threshold || isConstant(part);
    }),
  );
  if (constant && shape.length === 0) {
    return `a constant can be added to ${names}; add \`mean(${label}) == 0\` to the block of this \`solve\`, or a boundary condition`;
  }
  const { carrier, parts } = named[0].description;
  const causes = [
    ...(carrier === "facets" && discretisation.mesh.contacts
      ? [
          "a field on the facets of both joined blocks, where `& boundary_of(block)` would choose one",
        ]
      : []),
    ...(parts.length > named[0].space.valueSize
      ? ["a function that lies in two parts of a sum of spaces"]
      : []),
    shape.length > 0
      ? "a missing boundary condition, which leaves rigid motions free"
      : "a missing boundary condition",
    ...(layout.stretches.length > 1
      ? ["an unstable pair of spaces, such as equal degrees for velocity and pressure"]
      : []),
    "a term or region that is missing",
    ...(problem.residual
      ? [`a Jacobian that vanishes at the present values, which \`set ${label} = …\` changes`]
      : []),
  ];
  return `the equations leave ${names} undetermined; look for ${causes.join("; or ")}`;
}

/** Other errors pass through. */
export function explainedFailure(
  discretisation: Discretisation,
  problem: Problem,
  layout: Layout,
  error: unknown,
): unknown {
  if (error instanceof SingularMatrixError) {
    return new SolveError(
      `the matrix is singular: ${explain(discretisation, problem, layout, error.nullVector)}`,
      problem.place,
    );
  }
  if (!(error instanceof SingularBlockError)) return error;
  const local = layout.stretches.filter(({ kind }) => kind === "local")[error.elimination];
  if (local === undefined) return error;
  return singularLocalError(
    nearCell(discretisation.mesh, error.cell),
    discretisation.field(local.columns[0]).description.place,
  );
}
