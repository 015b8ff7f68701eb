import { isAffine } from "../mesh/geometry/map.ts";
import { blockOf, referencePoint } from "../mesh/index.ts";
import { basesAt } from "./basis.ts";
import { addValue } from "./evaluate.ts";
import { Geometry, type PointSet } from "./geometry.ts";
import { interpolate } from "./interpolation/interpolate.ts";
import type { Sampler, Space } from "./space.ts";

/** Bounds the tables of basis values, which hold every function at every point. */
const POINTS_PER_TABLE = 4096;

/**
 * Interpolates a function onto a refined mesh. `parents` gives each new cell's old cell; where that
 * is -1, or a cell that the function does not live on, the result is zero.
 */
export function transfer(
  from: Space,
  coefficients: ArrayLike<number>,
  to: Space,
  parents: Int32Array,
): Float64Array {
  const cells = new Uint8Array(parents.length);
  for (let cell = 0; cell < cells.length; cell++) {
    if (parents[cell] >= 0) cells[cell] = from.cells[parents[cell]];
  }
  const sample: Sampler = (children, points, pointCount) => {
    const values = new Float64Array(children.length * pointCount * from.valueSize);
    const geometry = new Geometry(to.mesh, blockOf(to.mesh, children[0]), { points, pointCount });
    const step = Math.ceil(POINTS_PER_TABLE / pointCount);
    for (let start = 0; start < children.length; start += step) {
      const chunk = children.subarray(start, start + step);
      const out = values.subarray(start * pointCount * from.valueSize);
      sampleParents(from, coefficients, geometry, chunk, parents, pointCount, out);
    }
    return values;
  };
  const degrees = from.parts.flatMap(({ dofMap }) =>
    dofMap.elements.map((element) => element?.polynomialDegree ?? 0),
  );
  const target = new Float64Array(to.size);
  interpolate(to, sample, target, { degree: Math.max(0, ...degrees), cells });
  return target;
}

/** Fills `out`, as `[child][point][component]`, at the points of the children's geometry. */
function sampleParents(
  from: Space,
  coefficients: ArrayLike<number>,
  fine: Geometry,
  children: Int32Array,
  parents: Int32Array,
  pointCount: number,
  out: Float64Array,
): void {
  from.mesh.blocks.forEach(({ first, count }, block) => {
    const total = children.length * pointCount;
    const at = { pointCount: total, points: new Float64Array(total * from.mesh.cellDimension) };
    const coarse = new Geometry(from.mesh, block, at);
    const rows: number[] = [];
    for (let row = 0; row < total; row++) {
      const child = children[Math.floor(row / pointCount)];
      if (parents[child] < first || parents[child] >= first + count) continue;
      rows.push(row);
      locateInParent(fine, child, row % pointCount, coarse, parents[child], at, row);
    }
    const bases = basesAt(from, block, at);
    for (const row of rows) {
      const parent = parents[children[Math.floor(row / pointCount)]];
      addValue(bases, coefficients, parent, row, out, row * from.valueSize);
    }
  });
}

/** Writes where a child's point lies in the parent's reference cell to point `row` of `at`. */
function locateInParent(
  fine: Geometry,
  child: number,
  point: number,
  coarse: Geometry,
  parent: number,
  at: PointSet,
  row: number,
): void {
  const { mesh } = coarse;
  const start = row * mesh.cellDimension;
  if (!isAffine(mesh, coarse.block)) {
    at.points.set(referencePoint(mesh, parent, fine.position(child, point)), start);
    return;
  }
  coarse.moveTo(parent, row);
  for (let axis = 0; axis < mesh.dimension; axis++) {
    const offset = fine.coordinate(child, point, axis) - coarse.origin(parent, axis);
    for (let along = 0; along < mesh.cellDimension; along++) {
      at.points[start + along] +=
        (coarse.cofactors[3 * axis + along] * offset) / coarse.determinant;
    }
  }
}
