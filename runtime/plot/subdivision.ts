/** Cuts a reference cell into simplices so small that a field is close to linear on each. */
import { type CellShape, referenceCell } from "../element/index.ts";

export interface Subdivision {
  readonly pointCount: number;
  /** `[point][axis]` */
  readonly points: Float64Array;
  /** `[point]`: a bit for each facet of the shape that the point lies on. */
  readonly facetBits: Int32Array;
  /** `[simplex][corner]`: points. */
  readonly simplices: readonly (readonly number[])[];
}

function orderings(axes: readonly number[]): number[][] {
  if (axes.length === 0) return [[]];
  return axes.flatMap((first) =>
    orderings(axes.filter((axis) => axis !== first)).map((rest) => [first, ...rest]),
  );
}

/** Kuhn's triangulation of a lattice: each cube has a simplex for each path along its edges. */
function latticePaths(dimension: number, divisions: number): number[][][] {
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const orders = orderings(axes);
  return Array.from({ length: divisions ** dimension }).flatMap((_, cube) => {
    const origin = axes.map((axis) => Math.floor(cube / divisions ** axis) % divisions);
    return orders.map((order) => {
      const path = [origin];
      for (const [step, axis] of order.entries())
        path.push(path[step].with(axis, path[step][axis] + 1));
      return path;
    });
  });
}

function facetBitsOf(shape: CellShape, point: readonly number[]): number {
  const { normals, vertices, entities, dimension } = referenceCell(shape);
  return normals.reduce((bits, normal, facet) => {
    const corner = vertices[entities[dimension - 1][facet][0]];
    const height = normal.reduce((sum, n, axis) => sum + n * (point[axis] - corner[axis]), 0);
    return Math.abs(height) < 1e-9 ? bits | (1 << facet) : bits;
  }, 0);
}

export function subdivide(shape: CellShape, divisions: number): Subdivision {
  const { dimension, simplex } = referenceCell(shape);
  // The nodes whose coordinates descend fill a simplex, which differences shear into ours.
  const sheared = (node: number[]): number[] => node.map((at, axis) => at - (node[axis + 1] ?? 0));
  const paths = latticePaths(dimension, divisions)
    .map((path) => (simplex ? path.map(sheared) : path))
    .filter((path) => path.every((node) => node.every((at) => at >= 0)));
  const numbers = new Map<string, number>();
  const points: number[][] = [];
  const simplices = paths.map((path) =>
    path.map((node) => {
      const number = numbers.get(node.join()) ?? points.push(node.map((at) => at / divisions)) - 1;
      numbers.set(node.join(), number);
      return number;
    }),
  );
  return {
    pointCount: points.length,
    points: Float64Array.from(points.flat()),
    facetBits: Int32Array.from(points, (point) => facetBitsOf(shape, point)),
    simplices,
  };
}

/** A subdivision of one facet of a three-dimensional cell, with its points in the cell. */
export function subdivideFacet(shape: CellShape, facet: number, divisions: number): Subdivision {
  const { facetShape, entities, vertices } = referenceCell(shape);
  const [a, b, c] = entities[2][facet].map((corner) => vertices[corner]);
  const flat = subdivide(facetShape, divisions);
  const points = new Float64Array(3 * flat.pointCount).map((_, index) => {
    const axis = index % 3;
    const [s, t] = flat.points.subarray((2 * (index - axis)) / 3);
    return a[axis] + s * (b[axis] - a[axis]) + t * (c[axis] - a[axis]);
  });
  return { ...flat, points };
}
