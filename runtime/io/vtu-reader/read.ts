/* VTK's unstructured grids in XML, as meshes. Fields in the file are left alone. */
import { InputError } from "../../errors.ts";
import { pointText } from "../../mesh/blocks.ts";
import { straightIfFlat } from "../../mesh/build/curve.ts";
import { findMismatch } from "../../mesh/build/seams.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { assembleMesh } from "../mesh-file/assemble.ts";
import { Contents, type Group } from "../mesh-file/contents.ts";
import type { Scanner } from "../mesh-file/scanner.ts";
import { quoted } from "../text.ts";
import { ArrayReader } from "./arrays.ts";
import { readPiece, type VtuState } from "./piece.ts";
import { cellsShareCorners, weldCorners } from "./weld.ts";
import { childrenNamed, parseXml } from "./xml.ts";

const SEAM_REMEDY = "save the blocks in files of their own, and `join` them";

export function readVtu(scanner: Scanner): Mesh {
  const [root] = parseXml(scanner).children;
  const type = root.attributes.get("type") ?? root.name;
  if (type !== "UnstructuredGrid") {
    const message = `the file is of type ${quoted(type)}; give a .vtu file with an UnstructuredGrid`;
    throw scanner.error(message, root.start);
  }
  const contents = new Contents();
  const arrays = new ArrayReader(scanner, root);
  const state: VtuState = { scanner, arrays, contents, labels: new Map(), kinds: new Map() };
  const pieces = childrenNamed(childrenNamed(root, "UnstructuredGrid").at(0), "Piece");
  const firstCells = [0];
  for (const [k, piece] of pieces.entries())
    firstCells.push(firstCells[k] + readPiece(state, piece, firstCells[k]));
  const apart = pieces.length > 1 || !cellsShareCorners(contents);
  if (apart) weldCorners(contents);

  const mesh = assembleMesh({
    path: scanner.path,
    contents,
    groups: groupsOf(state),
    describe: (cell) => ({
      name: `cell ${cell}`,
      place: scanner.place(pieces[firstCells.findLastIndex((first) => first <= cell)].start),
    }),
    repeatsCells: state.labels.size > 1,
    missingCellsRemedy: () => "save the cells that fill the domain",
    seamRemedy: SEAM_REMEDY,
    emptyGroupRemedy: "check the marks of the cells",
  });
  // Blocks that match in places have just been made one part.
  const mismatch = apart ? findMismatch(mesh) : undefined;
  if (mismatch !== undefined) {
    throw new InputError(
      `the cells of ${scanner.path} do not match near ${pointText(mismatch)}; ${SEAM_REMEDY}`,
    );
  }
  // Higher-order cells are mostly written for the sake of the fields on them.
  return straightIfFlat(mesh);
}

function groupsOf({ contents, labels }: VtuState): Group[] {
  const marks = [...labels.keys()];
  return [0, 1, 2, 3].flatMap((dimension) => {
    const used = new Set<number>();
    for (const list of contents.lists) {
      if (list.dimension === dimension) for (const label of list.labels.view()) used.add(label);
    }
    used.delete(-1);
    return Array.from(used, (label) => ({
      dimension,
      names: [String(marks[label])],
      labels: [label],
    }));
  });
}
