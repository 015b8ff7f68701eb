/* Gmsh's element types, with the order of their nodes. */
import type { CellShape } from "../../element/cell.ts";
import { type ElementKind, kindFromLayout } from "../mesh-file/element-kind.ts";

const QUADRILATERAL_EDGES = "0 1 2 3 01 12 23 30";
const HEXAHEDRON_EDGES = "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67";

const LAYOUTS: ReadonlyMap<number, readonly [CellShape, string]> = new Map([
  [15, ["point", "0"]],
  [1, ["interval", "0 1"]],
  [2, ["triangle", "0 1 2"]],
  [3, ["quadrilateral", "0 1 2 3"]],
  [4, ["tetrahedron", "0 1 2 3"]],
  [5, ["hexahedron", "0 1 2 3 4 5 6 7"]],
  [8, ["interval", "0 1 01"]],
  [9, ["triangle", "0 1 2 01 12 20"]],
  [16, ["quadrilateral", QUADRILATERAL_EDGES]],
  [10, ["quadrilateral", `${QUADRILATERAL_EDGES} 0123`]],
  [11, ["tetrahedron", "0 1 2 3 01 12 20 30 32 31"]],
  [17, ["hexahedron", HEXAHEDRON_EDGES]],
  [12, ["hexahedron", `${HEXAHEDRON_EDGES} 0123 0154 0374 1265 2376 4567 01234567`]],
]);

/** The most nodes that any of these has. */
export const MOST_NODES = 27;

const kinds: ElementKind[] = [];

export function gmshKind(type: number): ElementKind | undefined {
  if (kinds[type] !== undefined) return kinds[type];
  const layout = LAYOUTS.get(type);
  if (layout !== undefined) kinds[type] = kindFromLayout(...layout);
  return kinds[type];
}

const PRISMS = [6, 13, 18];
const PYRAMIDS = [7, 14, 19];
const LAST_TYPE = 140;

/** Why a type that `gmshKind` does not know cannot be read, and what to do. */
export function unsupportedType(type: number): string {
  if (PRISMS.includes(type) || PYRAMIDS.includes(type)) {
    return (
      `the mesh has ${PRISMS.includes(type) ? "prisms" : "pyramids"} (element type ${type}), which ` +
      "are not supported; mesh with tetrahedra only or hexahedra only"
    );
  }
  if (type >= 20 && type <= LAST_TYPE) {
    return (
      `the mesh has elements of order 3 or more (element type ${type}), which are not supported; ` +
      "mesh with `-order 2`"
    );
  }
  return `${type} is not an element type of Gmsh; the file is damaged, so write it again`;
}
