/** The lowest Raviart–Thomas functions on a triangle: φᵢ = (x − xᵢ)/2|K| has flux 1 out of edge i. */
import { dot, minus, type Vector, zeroMatrix } from "./algebra.ts";
import { EDGE_MIDPOINTS } from "./quadrature.ts";
import { pointAt, simplex } from "./simplex.ts";

/** ∫ φᵢ·φⱼ */
export function fluxMass(vertices: readonly Vector[]): number[][] {
  const { volume } = simplex(vertices);
  const matrix = zeroMatrix(3);
  for (const { lambda, weight } of EDGE_MIDPOINTS) {
    const point = pointAt(vertices, lambda);
    const arms = vertices.map((vertex) => minus(point, vertex));
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) matrix[i][j] += (weight * dot(arms[i], arms[j])) / (4 * volume);
    }
  }
  return matrix;
}
