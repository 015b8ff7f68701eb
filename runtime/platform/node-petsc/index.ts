/** Runs over PETSc and MPI, for problems that one process cannot hold. Both are optional. */
import type { Cluster } from "../../assembly/cluster.ts";
import type { Mask, Mesh } from "../../mesh/index.ts";
import { partition } from "./partition.ts";
import { PetscSolver } from "./solver.ts";
import type { World } from "./world.ts";

export { Library, ONE_MACHINE, wasLaunched } from "./library.ts";
export { World } from "./world.ts";

export function clusterOf(world: World): Cluster {
  const partitions = new WeakMap<Mesh, Mask>();
  return {
    rank: world.rank,
    size: world.size,
    sum: (values) => world.reduce(values, "sum"),
    ownCells(mesh: Mesh): Mask {
      const own =
        partitions.get(mesh) ??
        Uint8Array.from(partition(world, mesh), (rank) => Number(rank === world.rank));
      partitions.set(mesh, own);
      return own;
    },
    createSolver(pattern, { fields }, names) {
      return new PetscSolver(world, pattern, (unknown) => names[fields?.[unknown] ?? 0], [
        ...new Set(names),
      ]);
    },
  };
}
