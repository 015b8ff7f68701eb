/** Shares a mesh's cells among the processes, by METIS, which PETSc's package brings along. */
import { InputError, SolveError } from "../../errors.ts";
import { facets, type Mesh } from "../../mesh/index.ts";
import type { World } from "./world.ts";

const METIS_OK = 1;

/** The graph of cells that share a facet, as compressed rows. */
function neighbours(mesh: Mesh): { starts: Int32Array; cells: Int32Array } {
  const pairs = facets(mesh).cells;
  const starts = new Int32Array(mesh.cellCount + 2);
  for (let side = 0; side < pairs.length; side++)
    if (pairs[side | 1] >= 0) starts[pairs[side] + 2]++;
  for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const cells = new Int32Array(Math.max(1, starts[mesh.cellCount + 1]));
  for (let side = 0; side < pairs.length; side++) {
    if (pairs[side | 1] >= 0) cells[starts[pairs[side] + 1]++] = pairs[side ^ 1];
  }
  return { starts, cells };
}

function metis(world: World): (...args: unknown[]) => number {
  try {
    return world.petsc.koffi
      .load("libmetis.so.5")
      .func("METIS_PartGraphKway", "int", new Array<string>(13).fill("void *"));
  } catch {
    throw new InputError("METIS was not found; install it with `apt-get install libmetis5`");
  }
}

/** The rank of each cell's process. */
export function partition(world: World, mesh: Mesh): Int32Array {
  const ranks = new Int32Array(mesh.cellCount);
  if (world.size === 1) return ranks;
  if (mesh.cellCount <= world.size) return ranks.map((_, cell) => cell);
  if (world.rank === 0) {
    const { starts, cells } = neighbours(mesh);
    const [cellCount, constraints, parts, cut] = [mesh.cellCount, 1, world.size, 0].map((value) =>
      Int32Array.of(value),
    );
    const status = metis(world)(
      cellCount,
      constraints,
      starts,
      cells,
      null,
      null,
      null,
      parts,
      null,
      null,
      null,
      cut,
      ranks,
    );
    if (status !== METIS_OK)
      throw new SolveError("METIS could not partition the mesh; use fewer processes");
  }
  world.reduce(ranks, "max");
  return ranks;
}
