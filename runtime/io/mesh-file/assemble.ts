/* From the contents of a mesh file to a mesh: the elements of highest dimension become its cells. */
import { InputError } from "../../errors.ts";
import { cornerCount, pointText } from "../../mesh/blocks.ts";
import { createCompactMesh } from "../../mesh/build/create.ts";
import { withSharedNodes } from "../../mesh/build/curve.ts";
import { findSeam } from "../../mesh/build/seams.ts";
import { findDefect } from "../../mesh/build/validate.ts";
import { concatenated, lookUp, pickRows } from "../../mesh/int-list.ts";
import { checkCellCount } from "../../mesh/limits.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { arrange } from "./arrange.ts";
import type { Contents, Describe, ElementList, Group } from "./contents.ts";
import { flattened, spannedAxes } from "./flatten.ts";
import { withGroups } from "./groups.ts";

export interface MeshFile {
  readonly path: string;
  readonly contents: Contents;
  readonly groups: readonly Group[];
  readonly describe: Describe;
  /** Whether a cell is listed once for each of its groups. */
  readonly repeatsCells: boolean;
  /** What to do if the file lacks the cells of this dimension. */
  readonly missingCellsRemedy: (dimension: number) => string;
  /** What to do about parts that touch but share no nodes. */
  readonly seamRemedy: string;
  /** Why a named group might have no elements. */
  readonly emptyGroupRemedy: string;
}

export function assembleMesh(file: MeshFile): Mesh {
  const { contents } = file;
  const lists = cellLists(file);
  const { dimension, degree } = lists[0];
  const axes = spannedAxes(contents, lists);
  if (axes === undefined) {
    const figure =
      dimension === 1
        ? "lines that do not lie along an axis"
        : "a surface that does not lie in a coordinate plane";
    throw new InputError(
      `${file.path} holds only ${figure}; ${file.missingCellsRemedy(dimension + 1)}`,
    );
  }
  const coordinates = flattened(contents, axes);
  const arrangements = lists.map((list) => arrange(list, coordinates, file.repeatsCells));
  const blocks = lists.map(({ shape, nodes, labels }, k) => ({
    shape,
    nodes: pickRows(nodes.values, nodes.length / labels.length, arrangements[k].elements),
  }));
  const draft = { dimension, geometryDegree: degree, coordinates, blocks };
  const compact = createCompactMesh(draft, "first use");
  const mesh = degree === 1 ? compact.mesh : withSharedNodes(compact.mesh);

  const defect = findDefect(mesh);
  if (defect !== undefined) {
    const origins = lists.map((list, k) => lookUp(list.origins.values, arrangements[k].elements));
    const { name, place } = file.describe(concatenated(origins)[defect.cell]);
    const remedy =
      degree === 1
        ? "mend it, or mesh the domain again"
        : "mesh more finely, or with Gmsh's `-optimize_ho`";
    throw new InputError(`${name} ${defect.problem}; ${remedy}`, place);
  }
  const seam = findSeam(mesh);
  if (seam !== undefined) {
    throw new InputError(
      `two parts of ${file.path} touch near ${pointText(seam)} but are not connected; ${file.seamRemedy}`,
    );
  }
  const cells = arrangements.map((own, k) =>
    k === 0 ? own.cells : own.cells.map((cell) => mesh.blocks[k].first + cell),
  );
  return withGroups(mesh, file, { lists, cells, coordinates, vertices: compact.numbers });
}

function cellLists({ contents, path, describe, missingCellsRemedy }: MeshFile): ElementList[] {
  const dimension = contents.highestDimension();
  if (dimension < 1) throw new InputError(`${path} holds no cells; ${missingCellsRemedy(2)}`);
  const lists = contents.lists.filter((list) => list.dimension === dimension);
  lists.sort((a, b) => cornerCount(a.shape) - cornerCount(b.shape));
  const [first] = lists;
  for (const list of lists) {
    const otherShape = dimension === 3 && list.shape !== first.shape;
    if (!otherShape && list.degree === first.degree) continue;
    const { name, place } = describe(list.origins.values[0]);
    const problem = otherShape
      ? "is a hexahedron among tetrahedra; mesh the domain with one kind of cell"
      : `is of order ${list.degree} among cells of order ${first.degree}; give all cells one order`;
    throw new InputError(`${name} ${problem}`, place);
  }
  const count = lists.reduce((sum, list) => sum + list.labels.length, 0);
  checkCellCount(count, "use a coarser mesh");
  return lists;
}
