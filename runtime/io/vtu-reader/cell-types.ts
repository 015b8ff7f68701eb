/* VTK's cell types. Lagrange cells of any degree are read if their shape is at most quadratic. */
import { type CellShape, createElement, lattice } from "../../element/index.ts";
import { referenceNodes } from "../../mesh/blocks.ts";
import { shapeValues } from "../../mesh/geometry/shape-functions.ts";
import {
  type ElementKind,
  kindFromLayout,
  kindFromRecipes,
  type Recipe,
} from "../mesh-file/element-kind.ts";
import { vtkNodes } from "../vtk-node-order.ts";

const QUADRILATERAL_EDGES = "0 1 2 3 01 12 23 30";
const HEXAHEDRON_EDGES = "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37";

/** The arguments of `kindFromLayout`. */
const LAYOUTS = new Map<number, readonly [CellShape, string, boolean?]>([
  [1, ["point", "0"]],
  [3, ["interval", "0 1"]],
  [5, ["triangle", "0 1 2"]],
  [8, ["quadrilateral", "0 1 2 3", true]],
  [9, ["quadrilateral", "0 1 2 3"]],
  [10, ["tetrahedron", "0 1 2 3"]],
  [11, ["hexahedron", "0 1 2 3 4 5 6 7", true]],
  [12, ["hexahedron", "0 1 2 3 4 5 6 7"]],
  [21, ["interval", "0 1 01"]],
  [22, ["triangle", "0 1 2 01 12 20"]],
  [23, ["quadrilateral", QUADRILATERAL_EDGES]],
  [24, ["tetrahedron", "0 1 2 3 01 12 20 03 13 23"]],
  [25, ["hexahedron", HEXAHEDRON_EDGES]],
  [28, ["quadrilateral", `${QUADRILATERAL_EDGES} 0123`]],
  [29, ["hexahedron", `${HEXAHEDRON_EDGES} 0374 1265 0154 2376 0123 4567 01234567`]],
]);

const LAGRANGE_SHAPES = new Map<number, CellShape>([
  [68, "interval"],
  [69, "triangle"],
  [70, "quadrilateral"],
  [71, "tetrahedron"],
  [72, "hexahedron"],
]);

const POLYGON = 7;
const UNSUPPORTED = new Map([
  [6, "a triangle strip"],
  [POLYGON, "a polygon"],
  [13, "a prism"],
  [14, "a pyramid"],
  [42, "a polyhedron"],
]);

const HIGHEST_DEGREE = 10;

export interface VtkKind extends ElementKind {
  /** `[listed node]`: where the quadratic cell puts it. Empty unless the degree is above 2. */
  readonly fits: readonly Recipe[];
}

export function typeName(type: number, size: number): string {
  return `${UNSUPPORTED.get(type) ?? `of VTK type ${type}`} with ${size} points`;
}

/** `listed` and `points` give one such cell, to settle what the type leaves open. */
export function vtkKind(
  type: number,
  listed: Int32Array,
  points: Float64Array,
): VtkKind | undefined {
  const size = listed.length;
  const layout = LAYOUTS.get(type === POLYGON ? (size === 3 ? 5 : 9) : type);
  if (layout !== undefined) {
    const kind = kindFromLayout(...layout);
    return kind.size === size ? { ...kind, fits: [] } : undefined;
  }
  const shape = LAGRANGE_SHAPES.get(type);
  for (let degree = 1; shape !== undefined && degree <= HIGHEST_DEGREE; degree++) {
    if (vtkNodes(shape, degree).length !== size) continue;
    return lagrangeKind(shape, degree, lagrangeNodes(shape, degree, listed, points));
  }
  return undefined;
}

type Node = readonly number[];

/** `[listed node][axis]`: reference coordinates times the degree. */
function lagrangeNodes(
  shape: CellShape,
  degree: number,
  listed: Int32Array,
  points: Float64Array,
): Node[] {
  const nodes = vtkNodes(shape, degree);
  if (shape !== "hexahedron" || degree === 1) return nodes;
  // A Lagrange cell lists its faces along x, y and z, as does the quadratic one. But versions of
  // VTK differ on the order of its last two edges, so see which of them the first node lies on.
  const last = 8 + 10 * (degree - 1);
  const swapped = nodes.map((node, k) =>
    k >= last && k < last + 2 * (degree - 1) ? node.with(0, degree - node[0]) : node,
  );
  const corners = kindFromLayout(shape, "0 1 2 3 4 5 6 7").order;
  const miss = (candidate: readonly Node[]): number =>
    misfit(weightsAt(shape, 1, candidate[last], degree, corners), last, listed, points);
  return miss(swapped) < miss(nodes) ? swapped : nodes;
}

/** The basis of `basisDegree` at a node, as a recipe over the nodes `order`. */
function weightsAt(
  shape: CellShape,
  basisDegree: number,
  node: Node,
  degree: number,
  order: ArrayLike<number>,
): Recipe {
  const values = shapeValues(
    shape,
    basisDegree,
    node.map((value) => value / degree),
  );
  return Array.from(order, (listedNode, k) => ({ node: listedNode, weight: values[4 * k] }));
}

/** How far a listed node is from where the recipe puts it. */
export function misfit(
  recipe: Recipe,
  node: number,
  listed: Int32Array,
  points: Float64Array,
): number {
  let distance = 0;
  for (let axis = 0; axis < 3; axis++) {
    const own = points[3 * listed[node] + axis];
    let offset = 0;
    for (const term of recipe) offset += term.weight * (points[3 * listed[term.node] + axis] - own);
    distance += Math.abs(offset);
  }
  return distance;
}

const NO_WEIGHT = 1e-11;

function lagrangeKind(shape: CellShape, degree: number, nodes: readonly Node[]): VtkKind {
  const { points, pointCount } = lattice(shape, degree);
  const dimension = nodes[0].length;
  const places = new Map(nodes.map((node, place) => [node.map(Math.round).join(), place]));
  const placeOfDof = Array.from({ length: pointCount }, (_, dof) => {
    const point = points.subarray(dof * dimension, (dof + 1) * dimension);
    return places.get(point.map((value) => Math.round(value * degree)).join()) ?? -1;
  });
  const element = createElement({ family: "P", degree }, shape);
  const recipes = referenceNodes(shape, Math.min(degree, 2)).map((point): Recipe => {
    const values = element.tabulate(
      point,
      1,
      point.map(() => 0),
    );
    return placeOfDof
      .map((node, dof) => ({ node, weight: values[dof] }))
      .filter(({ weight }) => Math.abs(weight) > NO_WEIGHT);
  });
  const fits = (degree <= 2 ? [] : nodes).map((node) =>
    weightsAt(shape, 2, node, degree, [...recipes.keys()])
      .filter(({ weight }) => Math.abs(weight) > NO_WEIGHT)
      .flatMap((outer) =>
        recipes[outer.node].map((inner) => ({
          node: inner.node,
          weight: outer.weight * inner.weight,
        })),
      ),
  );
  return { ...kindFromRecipes(shape, nodes.length, recipes), fits };
}
