/* How the nodes that a file lists for an element become the nodes of one of our cells. */
import { type CellShape, referenceCell } from "../../element/cell.ts";
import { cornerCount, nodeCorners } from "../../mesh/blocks.ts";

/** One of our nodes, as a weighted sum of the element's nodes in the file. */
export type Recipe = readonly { readonly node: number; readonly weight: number }[];

export interface ElementKind {
  readonly shape: CellShape;
  readonly degree: number;
  /** How many nodes the file lists. */
  readonly size: number;
  /** `[our node]`: its place in the file's list, or -1 if it is to be made by its recipe. */
  readonly order: Int32Array;
  readonly recipes: readonly Recipe[];
}

export function kindFromRecipes(
  shape: CellShape,
  size: number,
  recipes: readonly Recipe[],
): ElementKind {
  const order = Int32Array.from(recipes, (recipe) => (recipe.length === 1 ? recipe[0].node : -1));
  return { shape, degree: recipes.length > cornerCount(shape) ? 2 : 1, size, order, recipes };
}

/**
 * `layout` gives each node in the file's order as the corners that it is the centre of: "0 1 01".
 * Corners go round the perimeter, as in Gmsh and VTK, unless they are in `tensor` order like ours.
 */
export function kindFromLayout(shape: CellShape, layout: string, tensor = false): ElementKind {
  const perimeter = !tensor && !referenceCell(shape).simplex;
  const ours = (corner: number): number => (perimeter && corner & 2 ? corner ^ 1 : corner);
  const listed = layout.split(" ").map((word) => [...word].map(Number).map(ours).sort());
  const degree = listed.length > cornerCount(shape) ? 2 : 1;
  const recipes = nodeCorners(shape, degree).map((corners): Recipe => {
    const node = listed.findIndex((own) => own.join() === corners.join());
    return node >= 0 ? [{ node, weight: 1 }] : serendipityCentre(corners, listed);
  });
  return kindFromRecipes(shape, listed.length, recipes);
}

/** The centre of a face or a cell of an element that has nodes only at corners and on edges. */
function serendipityCentre(corners: readonly number[], listed: readonly number[][]): Recipe {
  const edgeWeight = corners.length === 4 ? 1 / 2 : 1 / 4;
  return listed.flatMap((own, node) =>
    own.every((corner) => corners.includes(corner))
      ? [{ node, weight: own.length === 1 ? -1 / 4 : edgeWeight }]
      : [],
  );
}
