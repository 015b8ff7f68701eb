/** Π v = Π1 v + Π2 (v − Π1 v), over a module that was built from operator.form. */
import {
  type Field,
  InputError,
  type RunOptions,
  type RunResult,
  type System,
} from "weakform/runtime";
import { average } from "./averaging.ts";
import { bubbleCoefficients } from "./correction.ts";

export type Fields = Readonly<
  Record<"cellwise" | "facetwise" | "averaged" | "correction" | "moments" | "defect", Field>
>;

export type Params = Readonly<Record<string, number | string>>;

/** The `run` of such a module. */
export type Run = (
  params: Params,
  options: Pick<RunOptions<Fields>, "solve">,
) => Promise<RunResult<object, Fields>>;

const VARIANTS = ["lp", "trace", "local", "reduced"];

/** The share of an edge's ends in its midpoint, for the basis that the variant averages in. */
function shareOf(variant: string, dimension: number): number {
  if (variant === "reduced") return 1 / 2;
  return variant === "local" ? 1 / 4 - 1 / (2 * (dimension + 1)) : 0;
}

/** The right side of a linear system without conditions, for each dof of its one field. */
function loadOf(system: System<Fields>, field: Field): Float64Array {
  const residual = system.residual(new Float64Array(system.size));
  return Float64Array.from(system.indicesOf(field), (index) => -residual[index]);
}

function applyOperator(system: System<Fields>, variant: string): void {
  const { cellwise, facetwise, averaged, moments, correction } = system.fields;
  const share = shareOf(variant, system.mesh.dimension);
  average(cellwise, averaged, { share, trace: variant === "trace" ? facetwise : undefined });

  const load = loadOf(system, moments);
  const amounts = new Float64Array(load.length);
  for (const [dof, edge] of moments.dofs().entities.entries()) amounts[edge] = load[dof];
  const coefficients = bubbleCoefficients(system.mesh, amounts);
  correction.setValues(Float64Array.from(correction.dofs().entities, (edge) => coefficients[edge]));
}

function measureDefect(system: System<Fields>): void {
  const { defect } = system.fields;
  defect.setValues(loadOf(system, defect));
}

export async function runFortin(run: Run, settings: Params): Promise<RunResult<object, Fields>> {
  const { variant = "lp", ...params } = settings;
  if (typeof variant !== "string" || !VARIANTS.includes(variant)) {
    throw new InputError(`there is no variant ${variant}; choose one of ${VARIANTS.join(", ")}`);
  }
  if ("degree" in params) {
    throw new InputError("the variant decides the degree; set variant=reduced for degree 1");
  }
  // One for each `solve` of the form, in order.
  const stages = [applyOperator, measureDefect];
  const result = await run(
    { degree: variant === "reduced" ? 1 : 2, ...params },
    { solve: (system) => stages.shift()?.(system, variant) },
  );
  return { ...result, params: { ...result.params, variant } };
}
