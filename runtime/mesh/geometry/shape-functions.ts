/*
 * The Lagrange bases of degree 1 and 2 in closed form. Inverting a cell's map needs them at one
 * point after another, which is too dear through an element's general tables.
 */
import { type CellShape, referenceCell } from "../../element/cell.ts";
import { nodeCorners, referenceNodes } from "../blocks.ts";

/** An affine function of the reference point: a constant, then a slope along each of three axes. */
type Factor = readonly [number, number, number, number];

/** `[node][4]`: each basis function's value, then its derivatives along three axes. */
export type ShapeValues = Float64Array;

const knownFactors: Partial<Record<CellShape, Factor[][]>>[] = [{}, {}, {}];

function along(axis: number, constant: number, slope: number): Factor {
  return [constant, axis === 0 ? slope : 0, axis === 1 ? slope : 0, axis === 2 ? slope : 0];
}

/** λ at a vertex for degree 1; for degree 2, λ(2λ - 1) at a vertex and 4λλ' on an edge. */
function simplexFactors(corners: readonly number[], degree: number, dimension: number): Factor[] {
  const barycentric = (corner: number, scale: number, shift: number): Factor => {
    if (corner > 0) return along(corner - 1, shift, scale);
    return [scale + shift, -scale, dimension > 1 ? -scale : 0, dimension > 2 ? -scale : 0];
  };
  if (corners.length === 2) return corners.map((corner) => barycentric(corner, 2, 0));
  const linear = barycentric(corners[0], 1, 0);
  return degree === 1 ? [linear] : [linear, barycentric(corners[0], 2, -1)];
}

/** Along each axis, (X - r)/(node - r) for every other point r of the lattice. */
function tensorFactors(node: readonly number[], degree: number): Factor[] {
  const lattice = degree === 1 ? [0, 1] : [0, 0.5, 1];
  return node.flatMap((own, axis) =>
    lattice
      .filter((root) => root !== own)
      .map((root) => along(axis, root / (root - own), 1 / (own - root))),
  );
}

/** `[node][factor]`: every basis function is a product of affine factors. */
function factorsOf(shape: CellShape, degree: number): Factor[][] {
  const { simplex, dimension } = referenceCell(shape);
  if (simplex && dimension > 0) {
    return nodeCorners(shape, degree).map((corners) => simplexFactors(corners, degree, dimension));
  }
  return referenceNodes(shape, degree).map((node) => tensorFactors(node, degree));
}

export function shapeValues(
  shape: CellShape,
  degree: number,
  point: ArrayLike<number>,
): ShapeValues {
  knownFactors[degree][shape] ??= factorsOf(shape, degree);
  const factors = knownFactors[degree][shape];
  const values = new Float64Array(4 * factors.length);
  for (let node = 0; node < factors.length; node++) {
    const row = 4 * node;
    values[row] = 1;
    for (const factor of factors[node]) {
      let value = factor[0];
      for (let axis = 0; axis < point.length; axis++) value += factor[axis + 1] * point[axis];
      for (let k = 1; k < 4; k++)
        values[row + k] = values[row + k] * value + values[row] * factor[k];
      values[row] *= value;
    }
  }
  return values;
}
