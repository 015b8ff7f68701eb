/* VTK's cell types, and the order in which it lists their equispaced nodes. */
import { type CellShape, referenceCell } from "../element/cell.ts";

/** A node's reference coordinates times the degree. */
type Node = readonly number[];

/** Linear, quadratic, and Lagrange of any degree. */
const TYPES: Readonly<Record<CellShape, readonly number[]>> = {
  point: [1, 1, 1],
  interval: [3, 21, 68],
  triangle: [5, 22, 69],
  quadrilateral: [9, 28, 70],
  tetrahedron: [10, 24, 71],
  hexahedron: [12, 29, 72],
};

/** Entities as VTK lists them, but in our vertex numbers; a box by its origin and axis ends. */
const SIMPLEX_EDGES = ["01", "12", "20", "03", "13", "23"];
const TETRAHEDRON_FACES = ["013", "231", "032", "021"];
const QUADRILATERAL = "0 1 3 2 01 13 23 02 012";
const HEXAHEDRON_START = "0 1 3 2 4 5 7 6 01 13 23 02 45 57 67 46 04 15";
const HEXAHEDRON_END = "024 135 014 236 012 456 0124";

export function vtkCellType(shape: CellShape, degree: number): number {
  return TYPES[shape][Math.min(degree, 3) - 1];
}

export function vtkNodes(shape: CellShape, degree: number): Node[] {
  const { vertices, simplex } = referenceCell(shape);
  const corners = vertices.map((vertex) => vertex.map((value) => value * degree));
  if (simplex) return simplexNodes(corners, degree);
  // Files of version 1.0, the last that meshio reads, swap two edges of a Lagrange hexahedron.
  const lastEdges = degree > 2 ? "26 37" : "37 26";
  const entities =
    shape === "quadrilateral"
      ? QUADRILATERAL
      : `${HEXAHEDRON_START} ${lastEdges} ${HEXAHEDRON_END}`;
  return entities.split(" ").flatMap((entity) => gridNodes(pick(corners, entity), degree));
}

function pick(corners: readonly Node[], digits: string): Node[] {
  return [...digits].map((digit) => corners[Number(digit)]);
}

/** The nodes strictly inside the box from the first corner to the others, first axis fastest. */
function gridNodes([origin, ...ends]: readonly Node[], degree: number): Node[] {
  let nodes = [origin];
  for (const end of ends) {
    const slice = nodes;
    nodes = Array.from({ length: degree - 1 }, (_, step) =>
      slice.map((node) =>
        node.map((value, axis) => value + ((step + 1) * (end[axis] - origin[axis])) / degree),
      ),
    ).flat();
  }
  return nodes;
}

/** Corners, edges and faces, and then the same again for the simplex of nodes inside them. */
function simplexNodes(corners: readonly Node[], degree: number): Node[] {
  if (degree === 0 || corners.length === 1) return [corners[0]];
  if (corners.length === 2) return [...corners, ...gridNodes(corners, degree)];
  const edges = SIMPLEX_EDGES.slice(0, corners.length === 3 ? 3 : 6);
  const faces = corners.length === 4 ? TETRAHEDRON_FACES : [];
  return [
    ...corners,
    ...edges.flatMap((edge) => gridNodes(pick(corners, edge), degree)),
    ...faces.flatMap((face) => innerNodes(pick(corners, face), degree)),
    ...innerNodes(corners, degree),
  ];
}

function innerNodes(corners: readonly Node[], degree: number): Node[] {
  if (degree < corners.length) return [];
  const inner = corners.map((corner) =>
    corner.map((value, axis) =>
      corners.reduce((sum, other) => sum + (other[axis] - value) / degree, value),
    ),
  );
  return simplexNodes(inner, degree - corners.length);
}
