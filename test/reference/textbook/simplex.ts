/** Triangles and tetrahedra. Facet i lies opposite vertex i, where the coordinate λᵢ vanishes. */
import { dot, invert, length, minus, type Vector, zeros } from "./algebra.ts";

export interface Simplex {
  readonly volume: number;
  /** `[vertex][axis]`: the gradients of the barycentric coordinates. */
  readonly gradients: readonly Vector[];
}

export function simplex(vertices: readonly Vector[]): Simplex {
  const edges = vertices.slice(1).map((vertex) => minus(vertex, vertices[0]));
  const { rows, determinant } = invert(edges);
  const volume = Math.abs(determinant) / (edges.length === 2 ? 2 : 6);
  return { volume, gradients: [rows.reduce(minus, zeros(edges.length)), ...rows] };
}

/** The height over facet i is 1/|∇λᵢ|, and ∇λᵢ points inwards. */
export function facetOf(
  { volume, gradients }: Simplex,
  facet: number,
): { area: number; normal: number[] } {
  const inward = gradients[facet];
  const slope = length(inward);
  return { area: inward.length * volume * slope, normal: inward.map((entry) => -entry / slope) };
}

export function diameter(vertices: readonly Vector[]): number {
  return Math.max(...vertices.flatMap((a) => vertices.map((b) => length(minus(a, b)))));
}

/** λᵢ(x) = 1 + ∇λᵢ·(x − xᵢ) */
export function barycentric(vertices: readonly Vector[], point: Vector): number[] {
  const { gradients } = simplex(vertices);
  return vertices.map((vertex, i) => 1 + dot(gradients[i], minus(point, vertex)));
}

export function pointAt(vertices: readonly Vector[], lambda: Vector): number[] {
  return vertices[0].map((_, axis) =>
    vertices.reduce((sum, vertex, i) => sum + lambda[i] * vertex[axis], 0),
  );
}
