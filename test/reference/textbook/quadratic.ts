/** The six quadratics on a triangle: λᵢ(2λᵢ − 1) at the vertices, then 4λⱼλₖ opposite each. */
import type { Vector } from "./algebra.ts";

export const NODES = 6;

export function quadratics([a, b, c]: Vector): number[] {
  return [a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * b * c, 4 * c * a, 4 * a * b];
}

/** `[axis][node]` */
export function quadraticSlopes([a, b, c]: Vector, gradients: readonly Vector[]): number[][] {
  return [0, 1].map((axis) => {
    const [da, db, dc] = [gradients[0][axis], gradients[1][axis], gradients[2][axis]];
    return [
      (4 * a - 1) * da,
      (4 * b - 1) * db,
      (4 * c - 1) * dc,
      4 * (b * dc + c * db),
      4 * (c * da + a * dc),
      4 * (a * db + b * da),
    ];
  });
}

/** `[component][node]`, from coefficients that list one component after the other. */
export function components(values: Vector): number[][] {
  return [values.slice(0, NODES), values.slice(NODES)];
}
