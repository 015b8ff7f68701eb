/** A PETSc matrix that is the sum of each process's part. */
import type { SparsePattern } from "../../linalg/index.ts";
import type { Handle } from "./library.ts";
import type { World } from "./world.ts";

const ADD_VALUES = 2;
const FINAL_ASSEMBLY = 0;

/** A row belongs to a process that has entries in it, so that most entries stay where they are. */
function rowOwners(world: World, { rowCount, rowStarts }: SparsePattern): Int32Array {
  const owners = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++)
    if (rowStarts[row + 1] > rowStarts[row]) owners[row] = world.rank;
  world.reduce(owners, "max");
  return owners;
}

export class DistributedMatrix {
  readonly handle: Handle;
  /** For each unknown, its index in PETSc's numbering, which goes process by process. */
  readonly indices: Int32Array;
  /** This process's unknowns, in that order. */
  readonly own: Int32Array;
  private readonly world: World;
  private readonly pattern: SparsePattern;

  constructor(world: World, pattern: SparsePattern) {
    const { petsc } = world;
    const owners = rowOwners(world, pattern);
    const next = new Int32Array(world.size + 1);
    for (const owner of owners) next[owner + 1]++;
    for (let rank = 0; rank < world.size; rank++) next[rank + 1] += next[rank];
    this.world = world;
    this.pattern = pattern;
    this.indices = owners.map((owner) => next[owner]++);
    this.own = owners.map((_, row) => row).filter((row) => owners[row] === world.rank);
    this.handle = petsc.create("MatCreate", "p", world.communicator);
    const [local, size] = [this.own.length, pattern.rowCount];
    petsc.call("MatSetSizes", "piiii", this.handle, local, local, size, size);
    petsc.call("MatSetType", "ps", this.handle, "aij");
    this.preallocate(owners);
  }

  fill(values: Float64Array): void {
    const { petsc } = this.world;
    const { rowStarts, columns, rowCount } = this.pattern;
    const { handle, indices } = this;
    const addRow = (row: number, at: Int32Array, entries: Float64Array): void =>
      petsc.call(
        "MatSetValues",
        "pipippi",
        handle,
        1,
        indices.subarray(row, row + 1),
        at.length,
        at,
        entries,
        ADD_VALUES,
      );
    petsc.call("MatZeroEntries", "p", handle);
    for (let row = 0; row < rowCount; row++) {
      const [start, end] = [rowStarts[row], rowStarts[row + 1]];
      if (end === start) continue;
      addRow(
        row,
        columns.subarray(start, end).map((column) => indices[column]),
        values.subarray(start, end),
      );
    }
    // Preconditioners expect every diagonal entry to be stored.
    const zero = new Float64Array(1);
    for (const row of this.own) addRow(row, indices.subarray(row, row + 1), zero);
    petsc.call("MatAssemblyBegin", "pi", handle, FINAL_ASSEMBLY);
    petsc.call("MatAssemblyEnd", "pi", handle, FINAL_ASSEMBLY);
  }

  /** An entry that two processes have is counted twice, which only reserves a little more. */
  private preallocate(owners: Int32Array): void {
    const { world, own, handle } = this;
    const { rowStarts, columns, rowCount } = this.pattern;
    const [near, far] = [new Int32Array(rowCount), new Int32Array(rowCount)];
    for (let row = 0; row < rowCount; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        (owners[columns[entry]] === owners[row] ? near : far)[row]++;
      }
    }
    world.reduce(near, "sum");
    world.reduce(far, "sum");
    const diagonal = own.map((row) => Math.min(near[row] + 1, own.length));
    const elsewhere = own.map((row) => Math.min(far[row], rowCount - own.length));
    // The call that does not apply to this number of processes does nothing.
    world.petsc.call("MatSeqAIJSetPreallocation", "pip", handle, 0, diagonal);
    world.petsc.call("MatMPIAIJSetPreallocation", "pipip", handle, 0, diagonal, 0, elsewhere);
  }
}
