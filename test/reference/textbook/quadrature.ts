/** Rules in barycentric coordinates, with weights that add up to 1. */
import type { Vector } from "./algebra.ts";

export type Rule = readonly { readonly lambda: Vector; readonly weight: number }[];

function orbit(a: number, weight: number): Rule {
  return [0, 1, 2].map((vertex) => ({ lambda: [a, a, a].with(vertex, 1 - 2 * a), weight }));
}

export const CENTROID: Rule = [{ lambda: [1 / 3, 1 / 3, 1 / 3], weight: 1 }];

/** Exact to degree 2. */
export const EDGE_MIDPOINTS: Rule = orbit(1 / 2, 1 / 3);

/** Radon's seven points, exact to degree 5. */
export const RADON: Rule = [
  { lambda: [1 / 3, 1 / 3, 1 / 3], weight: 9 / 40 },
  ...orbit((6 - Math.sqrt(15)) / 21, (155 - Math.sqrt(15)) / 1200),
  ...orbit((6 + Math.sqrt(15)) / 21, (155 + Math.sqrt(15)) / 1200),
];

/** Two Gauss points on a segment, exact to degree 3. */
export const GAUSS: Rule = [-1, 1].map((side) => {
  const offset = side / Math.sqrt(12);
  return { lambda: [0.5 - offset, 0.5 + offset], weight: 1 / 2 };
});
