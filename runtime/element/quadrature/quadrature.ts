import { InputError } from "../../errors.ts";
import { type CellShape, type ReferenceCell, referenceCell } from "../cell.ts";
import type { QuadratureRule } from "../element.ts";
import { gaussRule } from "./gauss.ts";
import { expandOrbits, type PublishedRule } from "./orbits.ts";
import { TETRAHEDRON_HIGH } from "./tetrahedron-high.ts";
import { TETRAHEDRON_LOW } from "./tetrahedron-low.ts";
import { TRIANGLE_HIGH } from "./triangle-high.ts";
import { TRIANGLE_LOW } from "./triangle-low.ts";

export const MAXIMUM_QUADRATURE_DEGREE = 60;

const rules = new Map<string, QuadratureRule>();

function equalWeights(cell: ReferenceCell, points: readonly (readonly number[])[]): QuadratureRule {
  return {
    pointCount: points.length,
    points: Float64Array.from(points.flat()),
    weights: new Float64Array(points.length).fill(cell.volume / points.length),
  };
}

function publishedRule(shape: CellShape, degree: number): PublishedRule | undefined {
  if (shape === "triangle") return TRIANGLE_LOW[degree === 3 ? 4 : degree] ?? TRIANGLE_HIGH[degree];
  if (shape === "tetrahedron") return TETRAHEDRON_LOW[degree] ?? TETRAHEDRON_HIGH[degree];
  return undefined;
}

function buildRule(cell: ReferenceCell, rule: number | "vertex"): QuadratureRule {
  if (rule === "vertex") return equalWeights(cell, cell.vertices);
  if (rule <= 1) {
    const middle = cell.simplex ? 1 / (cell.dimension + 1) : 1 / 2;
    return equalWeights(cell, [new Array<number>(cell.dimension).fill(middle)]);
  }
  const published = publishedRule(cell.shape, rule);
  return published ? expandOrbits(published, cell.dimension) : gaussRule(cell, rule);
}

/** As `quadrature`, with no limit: a moment adds its own degree to the one that a form asks for. */
export function unlimitedQuadrature(shape: CellShape, rule: number | "vertex"): QuadratureRule {
  const key = `${shape} ${rule}`;
  const found = rules.get(key) ?? buildRule(referenceCell(shape), rule);
  rules.set(key, found);
  return found;
}

/**
 * A rule that is exact up to a degree (total on a simplex, along each axis otherwise), or the
 * vertices with equal weights. The arrays are shared: do not change them.
 */
export function quadrature(shape: CellShape, rule: number | "vertex"): QuadratureRule {
  if (
    rule !== "vertex" &&
    !(Number.isInteger(rule) && rule >= 0 && rule <= MAXIMUM_QUADRATURE_DEGREE)
  ) {
    throw new InputError(
      `there is no quadrature rule of degree ${rule}; choose a whole number from 0 to ${MAXIMUM_QUADRATURE_DEGREE}`,
    );
  }
  return unlimitedQuadrature(shape, rule);
}
