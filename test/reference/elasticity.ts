/** Isotropic elasticity with linear elements, as |K| BᵀDB. The unknowns go node by node. */
import { dot, times, zeros } from "./textbook/algebra.ts";
import type { Cell } from "./textbook/inputs.ts";
import { simplex } from "./textbook/simplex.ts";

/** Voigt's order of the strains: the axes of each. */
const STRAINS = ["00", "11", "22", "12", "02", "01"].map((pair) => Array.from(pair, Number));

export function jacobian({ vertices, params: { lambda, mu } }: Cell): number[][] {
  const { volume, gradients } = simplex(vertices);
  const axes = zeros(vertices.length - 1).map((_, axis) => axis);
  const strains = STRAINS.filter(([, b]) => b < axes.length);
  const material = strains.map(([a, b], row) =>
    strains.map(([c, d], column) => {
      const diagonal = row !== column ? 0 : a === b ? 2 * mu : mu;
      return diagonal + (a === b && c === d ? lambda : 0);
    }),
  );
  // The columns of B, with engineering shear strains.
  const columns = gradients.flatMap((gradient) =>
    axes.map((axis) =>
      strains.map(([a, b]) => (axis === a ? gradient[b] : axis === b ? gradient[a] : 0)),
    ),
  );
  const stresses = columns.map((strain) => times(material, strain));
  return columns.map((strain) => stresses.map((stress) => volume * dot(strain, stress)));
}

export function residual(cell: Cell): number[] {
  return times(jacobian(cell), cell.values.u);
}
