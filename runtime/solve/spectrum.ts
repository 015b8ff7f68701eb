/** The lowest eigenvalues of a system's matrix against a second form. */
import { MatrixAssembler } from "../assembly/matrix/index.ts";
import type { Spectrum } from "../description.ts";
import { lowestEigenvalues } from "../linalg/index.ts";
import type { System } from "./system.ts";
import type { RunContext } from "./workspace.ts";

export function eigenvaluesOf(
  system: System,
  { mass, results }: Spectrum,
  { solver, threads }: RunContext,
): ArrayLike<number> {
  const second = new MatrixAssembler(system.discretisation, mass, system.layout).assemble();
  const resources = { heap: solver.heap(), threads };
  const { hints, rowSigns, ...rest } = system.structure();
  // Changing the signs of rows keeps a system's solution, but not its eigenvalues.
  const symmetric = hints.symmetric && rowSigns === undefined;
  const structure = { ...rest, hints: { ...hints, symmetric } };
  return system.explaining(() =>
    lowestEigenvalues(system.jacobian(), second, structure, results.length, resources),
  );
}
